namespace Bct;

/// <summary>What kind of thing a <see cref="BctException"/> objects to.</summary>
public enum ErrorKind
{
    InvalidArgument,
    InvalidData,
    NotFound,
    LimitsExceeded,
    InvalidOperation,
}

/// <summary>Bad input or a limit reached. The message gives the cause, the place and the way out.</summary>
public sealed class BctException : Exception
{
    internal BctException(string id, ErrorKind kind, string message, Exception? inner = null)
        : base(message, inner)
    {
        Id = id;
        Kind = kind;
    }

    /// <summary>A name for the fault that stays the same across releases.</summary>
    public string Id { get; }

    public ErrorKind Kind { get; }

    internal static BctException Argument(string id, string message) => new(id, ErrorKind.InvalidArgument, message);

    internal static BctException BadData(string id, string message, Exception? inner = null) =>
        new(id, ErrorKind.InvalidData, message, inner);

    internal static BctException Limit(string id, string message) => new(id, ErrorKind.LimitsExceeded, message);
}
