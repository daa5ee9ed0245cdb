namespace Bct.Reading;

/// <summary>Numbers that are refused as symbols, and the second reading of them as a series.</summary>
internal static class Measurements
{
    private const string Mark = "AreNumbers";

    public static BctException Refusal(string message)
    {
        var error = BctException.BadData("NotSymbols", message);
        error.Data[Mark] = true;
        return error;
    }

    /// <summary>Only the reading that stands gives its warnings.</summary>
    public static IReadOnlyList<object> OrSymbols(
        Func<Work, IReadOnlyList<object>> symbols,
        Func<IReadOnlyList<object>> series,
        Work work
    )
    {
        var warnings = new List<string>();
        try
        {
            return symbols(work.WarningTo(warnings.Add));
        }
        catch (BctException error) when (error.Data.Contains(Mark))
        {
            warnings.Clear();
            return series();
        }
        finally
        {
            warnings.ForEach(work.Warn);
        }
    }
}
