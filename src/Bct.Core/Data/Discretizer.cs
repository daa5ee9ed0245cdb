using System.Globalization;
using System.Runtime.CompilerServices;

namespace Bct.Data;

/// <summary>How numbers became symbols. A sequence and its model keep it, so that later data is treated the same.</summary>
internal sealed class Discretizer(Transform transform, double[]? thresholds, double? binWidth)
{
    public Transform Transform => transform;

    /// <summary>Increasing. A value's symbol is the number of them strictly below it.</summary>
    public double[]? Thresholds => thresholds;

    /// <summary>When given, the values are event times, and a symbol says whether a bin of this width holds one.</summary>
    public double? BinWidth => binWidth;

    public static bool Same(Discretizer? a, Discretizer? b) => a is null || b is null
        ? a == b
        : a.Transform == b.Transform && a.BinWidth == b.BinWidth && (a.Thresholds is null) == (b.Thresholds is null) && a.Thresholds.AsSpan().SequenceEqual(b.Thresholds);

    /// <summary>Thresholds that a user gave, in order.</summary>
    public static double[] Checked(IEnumerable<double> thresholds)
    {
        double[] sorted = [.. thresholds.Order()];
        return Array.TrueForAll(sorted, double.IsFinite) && sorted.Distinct().Count() == sorted.Length && sorted.Length > 0
            ? sorted
            : throw BctException.Argument("BadThreshold", "-Threshold takes one or more finite numbers, each once.");
    }

    /// <summary>The thresholds of bins of equal frequency; fewer when ties would leave a bin empty.</summary>
    public static double[] EqualFrequency(double[] sorted, int bins)
    {
        // Nothing lies above the largest value, so a cut among its ties moves to just below them.
        int belowLargest = Array.FindLastIndex(sorted, value => value < sorted[^1]);
        return belowLargest < 0 ? [] : [.. Enumerable.Range(1, bins - 1).Select(bin => sorted[Math.Min(belowLargest, (((long)bin * sorted.Length) - 1) / bins)]).Distinct()];
    }

    public static int SymbolOf(ReadOnlySpan<double> thresholds, double value)
    {
        int low = 0;
        for (int high = thresholds.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = thresholds[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Codes SymbolsOf(double[] thresholds, ReadOnlySpan<double> values)
    {
        // A few comparisons with no branch beat a search.
        if (thresholds.Length <= 8)
        {
            byte[] symbols = new byte[values.Length];
            foreach (double threshold in thresholds)
            {
                for (int i = 0; i < symbols.Length; i++)
                {
                    symbols[i] += Unsafe.BitCast<bool, byte>(values[i] > threshold);
                }
            }

            return new Codes(symbols, symbols.Length);
        }

        var codes = new Codes(values.Length);
        foreach (double value in values)
        {
            codes.Add(SymbolOf(thresholds, value));
        }

        return codes;
    }

    public Sequence Apply(Series series, Work work)
    {
        _ = series.Before(transform);
        if (binWidth is { } width)
        {
            return Bin(series, width, work);
        }

        series = series.Transformed(transform);
        (Alphabet alphabet, Codes codes) = thresholds is null ? Exact(series.Values) : (Alphabet.Numbered(thresholds.Length + 1), SymbolsOf(thresholds, series.Values));
        return new Sequence(series.Name, alphabet, codes, series.Runs, series.MissingCount) { Discretizer = this, LastValue = series.LastOriginal, EndsInGap = series.EndsInGap };
    }

    /// <summary>The parameters that say the same.</summary>
    public override string ToString() => string.Join(' ', new[]
    {
        transform == Transform.None ? null : $"-Transform {transform}",
        thresholds is null ? null : thresholds is [] ? "-Bins 1" : $"-Threshold {string.Join(',', thresholds.Select(SymbolText.Of))}",
        binWidth is null ? null : $"-BinWidth {SymbolText.Of(binWidth.Value)}",
    }.OfType<string>());

    /// <summary>Each value as its own symbol, rounded to hide the noise that a subtraction leaves.</summary>
    private static (Alphabet, Codes) Exact(double[] values)
    {
        string[] texts = Array.ConvertAll(values, value => SymbolText.Canonical(value.ToString("G10", CultureInfo.InvariantCulture))!);
        var alphabet = Alphabet.Sorted(texts);
        return (alphabet, Codes.Of(texts.Select(alphabet.CodeOf)));
    }

    /// <summary>The bin of a time. A quotient within rounding of a whole number is on the edge: 0.3 / 0.001 is 300.</summary>
    private static double BinOf(double time, double width)
    {
        double quotient = time / width, nearest = Math.Round(quotient);
        return Math.Abs(quotient - nearest) <= 1e-15 * nearest ? nearest : Math.Floor(quotient);
    }

    /// <summary>Each run of times is a recording of its own, from time 0.</summary>
    private Sequence Bin(Series series, double width, Work work)
    {
        string name = PlainText.Quote(series.Name);
        if (series.MissingCount > 0 || series.Values.Min() < 0)
        {
            throw BctException.BadData("BadEventTime", $"-BinWidth reads event times from 0 on, but {name} has a {(series.MissingCount > 0 ? "missing" : "negative")} one. Remove or correct it.");
        }

        double[] lengths = Array.ConvertAll(series.Runs, run => BinOf(new ArraySegment<double>(series.Values, run.Start, run.Length).Max(), width) + 1);
        double total = lengths.Sum();
        if (!(total <= Limits.SequenceLength))
        {
            throw BctException.Limit("SequenceTooLong", $"-BinWidth {SymbolText.Of(width)} cuts {name} into {total:G3} bins, above the limit of {Limits.SequenceLength:N0}. Raise -BinWidth, which is in the times' own unit.");
        }

        Limits.RequireMemory((long)total, $"A sequence of {total:N0} bins", "Raise -BinWidth.");
        byte[] bins = new byte[(int)total];
        var runs = new Run[lengths.Length];
        int start = 0, shared = 0;
        for (int i = 0; i < runs.Length; start = runs[i++].End)
        {
            runs[i] = new Run(start, (int)lengths[i], start);
            foreach (double time in series.Values.AsSpan(series.Runs[i].Start, series.Runs[i].Length))
            {
                ref byte bin = ref bins[start + (int)BinOf(time, width)];
                (shared, bin) = (shared + bin, 1);
            }
        }

        if (shared > 0)
        {
            work.Warn($"{shared:N0} of the {series.ValueCount:N0} events of {name} share a bin with an earlier one. A smaller -BinWidth would keep them apart.");
        }

        return new Sequence(series.Name, Alphabet.Numbered(2), new Codes(bins, bins.Length), runs, 0) { Discretizer = this };
    }
}
