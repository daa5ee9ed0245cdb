using Bct.Data;

namespace Bct.Reading;

/// <summary>Refuses measurements, ids and whole lines given as symbols: any fit of them would be meaningless.</summary>
internal static class SymbolDoubts
{
    // A higher bound would let measurements pass for symbols, and a lower one refuse fine scales.
    private const int MostFractions = 20;

    // With fewer values, even real symbols may not have repeated yet.
    private const int EnoughValues = 100;

    // Texts this long on average are whole lines, and not the names of events.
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

        if (AreTooRareToLearn(distinct, count))
        {
            work.Warn(
                $"{Finding()}, so few repeat often enough to learn from. "
                    + $"{(alphabet.IsNumeric ? Discretise : "A coarser kind of event would tell more.")}"
            );
        }
    }

    /// <summary>A small alphabet is doubted only if most values are distinct, and a short example never.</summary>
    private static bool AreTooRareToLearn(int distinct, long count)
    {
        const int LargeAlphabet = 50;
        const long UsesToLearn = 10;
        const int ShortExample = 20;
        return distinct > LargeAlphabet
            ? UsesToLearn * distinct > count
            : 2L * distinct > count && count >= ShortExample;
    }

    private static bool AreIds(int distinct, long count)
    {
        // A large alphabet in short data also has many distinct values, so only nearly all of them will do.
        const double DistinctShare = 0.9;
        return count >= EnoughValues && distinct > DistinctShare * count;
    }

    private static bool AreLines(Alphabet alphabet, long count)
    {
        bool mostlyOnce = count >= EnoughValues ? 2L * alphabet.Count > count : alphabet.Count == count;
        return mostlyOnce && alphabet.Texts.Average(text => text.Length) >= LineLength;
    }

    private static bool AreMeasurements(Alphabet numbers, long count)
    {
        // Fewer fractions may be levels, such as 0, 0.5 and 1, that have not repeated yet.
        const int FewestFractions = 5;

        // Past so many whole numbers, symbols must come this often on average; before that, twice.
        const int ManyWholeNumbers = 100;
        const long UsesOfSymbol = 3;
        int distinct = numbers.Count;
        if (numbers.Any(symbol => symbol is double))
        {
            return distinct > MostFractions || (distinct >= FewestFractions && 2L * distinct > count);
        }

        bool fewRepeat =
            distinct > ManyWholeNumbers
                ? UsesOfSymbol * distinct > count
                : count >= EnoughValues && 2L * distinct > count;
        return fewRepeat && !AreCodes(numbers);
    }

    /// <summary>Whole numbers that number things leave no gap, or fill most of a large range from 0.</summary>
    private static bool AreCodes(Alphabet numbers)
    {
        // Counts and timings may well fill most of a smaller one.
        const int LargeRange = 1000;
        return numbers[0] is int first
            && numbers[^1] is int last
            && (
                (long)last - first < numbers.Count
                || (first >= 0 && numbers.Count > LargeRange && last < 2L * numbers.Count)
            );
    }
}
