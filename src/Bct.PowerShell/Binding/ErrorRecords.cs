namespace Bct.PowerShell.Binding;

internal static class ErrorRecords
{
    /// <summary>The record for an exception that input can cause, or null for one that must go on up.</summary>
    public static ErrorRecord? For(Exception error, object? input) =>
        error switch
        {
            BctException ours => new ErrorRecord(ours, ours.Id, Category(ours.Kind), input),
            UnauthorizedAccessException => new ErrorRecord(
                error,
                "AccessDenied",
                ErrorCategory.PermissionDenied,
                input
            ),
            IOException => new ErrorRecord(error, "FileError", ErrorCategory.OpenError, input),
            OutOfMemoryException => For(
                BctException.Limit(
                    "NotEnoughMemory",
                    "The work does not fit in memory. Use less data, or lower -Depth, -Top or -Count."
                ),
                input
            ),
            _ => null,
        };

    private static ErrorCategory Category(ErrorKind kind) =>
        kind switch
        {
            ErrorKind.InvalidArgument => ErrorCategory.InvalidArgument,
            ErrorKind.InvalidData => ErrorCategory.InvalidData,
            ErrorKind.NotFound => ErrorCategory.ObjectNotFound,
            ErrorKind.LimitsExceeded => ErrorCategory.LimitsExceeded,
            _ => ErrorCategory.InvalidOperation,
        };
}
