using Bct.Data;

namespace Bct.Reading;

/// <summary>Refuses measurements, ids and whole lines given as symbols: any fit of them would be meaningless.</summary>
internal static class SymbolDoubts
{
    private const int MostFractions = 20;

    // With fewer values, even real symbols may not have repeated yet.
    private const int EnoughValues = 100;
    private const int LineLength = 30;

    private const string Discretise =
        "Discretise numbers with -Threshold, -Bins or -BinWidth of Import-BctSequence or "
        + "ConvertTo-BctSequence, or model them as they are with New-BctArModel.";
    private const string Insist = "If they really are symbols, list them in -Alphabet.";

    public static void Review(string name, Alphabet alphabet, long count, Work work)
    {
        int distinct = alphabet.Count;
        if (distinct < 2)
        {
            return;
        }

        string Finding() =>
            $"{PlainText.Quote(name)} has {distinct:N0} distinct values among {count:N0} "
            + $"({PlainText.Some(alphabet.Texts, 3)})";
        if (AreLines(alphabet, count) || (!alphabet.IsNumeric && AreIds(distinct, count)))
        {
            throw BctException.BadData(
                "NotSymbols",
                $"{Finding()}: they look like ids or whole lines, not symbols. Take the kind of event with "
                    + "-Column or -Property, read a log's file with -Format Log, "
                    + $"or join lines of characters with -Format Characters or Get-Content -Raw. {Insist}"
            );
        }

        if (alphabet.IsNumeric && (AreMeasurements(alphabet, count) || AreIds(distinct, count)))
        {
            throw Measurements.Refusal(
                $"{Finding()}: they look like measurements or ids, not symbols. {Discretise} {Insist}"
            );
        }

        bool fewRepeat = distinct > 50 ? 10L * distinct > count : 2L * distinct > count && count >= 20;
        if (fewRepeat)
        {
            work.Warn(
                $"{Finding()}, so few repeat often enough to learn from. "
                    + $"{(alphabet.IsNumeric ? Discretise : "A coarser kind of event would tell more.")}"
            );
        }
    }

    private static bool AreIds(int distinct, long count) => count >= EnoughValues && distinct > 0.9 * count;

    private static bool AreLines(Alphabet alphabet, long count)
    {
        bool mostlyOnce = count >= EnoughValues ? 2L * alphabet.Count > count : alphabet.Count == count;
        return mostlyOnce && alphabet.Texts.Average(text => text.Length) >= LineLength;
    }

    private static bool AreMeasurements(Alphabet numbers, long count)
    {
        int distinct = numbers.Count;
        if (numbers.Any(symbol => symbol is double))
        {
            return distinct > MostFractions || (distinct >= 5 && 2L * distinct > count);
        }

        bool fewRepeat = distinct > 100 ? 3L * distinct > count : count >= EnoughValues && 2L * distinct > count;
        return fewRepeat && !AreCodes(numbers);
    }

    /// <summary>Whole numbers that number things leave no gap, or fill most of a large range from 0.</summary>
    private static bool AreCodes(Alphabet numbers) =>
        numbers[0] is int first
        && numbers[^1] is int last
        && ((long)last - first < numbers.Count || (first >= 0 && numbers.Count > 1000 && last < 2L * numbers.Count));
}
