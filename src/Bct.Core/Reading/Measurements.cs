using Bct.Data;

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
    /// <param name="doubts">
    /// Whether numbers that repeat may still be measurements, as those of a coarse timer are.
    /// </param>
    public static IReadOnlyList<object> OrSymbols(
        Func<Work, IReadOnlyList<object>> symbols,
        Func<IReadOnlyList<object>> series,
        bool doubts,
        Work work
    )
    {
        var warnings = new List<string>();
        try
        {
            IReadOnlyList<object> read = symbols(work.WarningTo(warnings.Add));
            if (doubts && read is [Sequence { Alphabet.IsNumeric: true } first, ..])
            {
                Review(first, warnings);
            }

            return read;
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

    /// <summary>Fractions are measurements. Small whole numbers are symbols, and larger ones may be either.</summary>
    private static void Review(Sequence numbers, List<string> warnings)
    {
        object[] values = [.. numbers.Alphabet.OwnTexts.Select(SymbolText.ToNumber)];
        if (values.Any(value => value is double))
        {
            throw Refusal("Fractions are no symbols.");
        }

        if (values.Any(value => value is not int whole || Math.Abs((long)whole) > values.Length + 1))
        {
            warnings.Insert(
                0,
                $"The numbers of {PlainText.Quote(numbers.Name)} repeat, and were read as symbols, whose size does not "
                    + "count. If they are measurements, such as timings, add -AsSeries."
            );
        }
    }
}
