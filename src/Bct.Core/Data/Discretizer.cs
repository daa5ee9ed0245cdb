using System.Globalization;
using System.Runtime.CompilerServices;

namespace Bct.Data;

/// <summary>
/// How numbers became symbols. A sequence and its model keep it, so that later data is treated the same.
/// </summary>
internal sealed class Discretizer(Transform transform, double[]? thresholds, double? binWidth)
{
    public Transform Transform => transform;

    /// <summary>Increasing. A value's symbol is the number of them strictly below it.</summary>
    public double[]? Thresholds => thresholds;

    /// <summary>
    /// When given, the values are event times, and a symbol says whether a bin of this width holds one.
    /// </summary>
    public double? BinWidth => binWidth;

    /// <summary>Which times are binned. It does not change what a symbol means.</summary>
    public EventWindow Window { get; init; }

    /// <summary>The rule for later data.</summary>
    public Discretizer Later => new(transform, thresholds, binWidth) { Window = Window.Later };

    public static bool Same(Discretizer? a, Discretizer? b) =>
        a is null || b is null
            ? a == b
            : a.Transform == b.Transform
                && a.BinWidth == b.BinWidth
                && (a.Thresholds is null) == (b.Thresholds is null)
                && a.Thresholds.AsSpan().SequenceEqual(b.Thresholds);

    /// <summary>Thresholds that a user gave, in order.</summary>
    public static double[] Checked(IEnumerable<double> thresholds)
    {
        double[] sorted = [.. thresholds.Order()];
        return
            Array.TrueForAll(sorted, double.IsFinite) && sorted.Distinct().Count() == sorted.Length && sorted.Length > 0
            ? sorted
            : throw BctException.Argument("BadThreshold", "-Threshold takes one or more finite numbers, each once.");
    }

    /// <summary>The thresholds of bins of equal frequency; fewer when ties would leave a bin empty.</summary>
    public static double[] EqualFrequency(double[] sorted, int bins)
    {
        // Nothing lies above the largest value, so a cut among its ties moves to just below them.
        int belowLargest = Array.FindLastIndex(sorted, value => value < sorted[^1]);
        return belowLargest < 0
            ? []
            :
            [
                .. Enumerable
                    .Range(1, bins - 1)
                    .Select(bin => sorted[Math.Min(belowLargest, (((long)bin * sorted.Length) - 1) / bins)])
                    .Distinct(),
            ];
    }

    /// <summary>A value to ten digits, which hides the noise that a subtraction leaves.</summary>
    public static string Rounded(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    public static int SymbolOf(ReadOnlySpan<double> thresholds, double value)
    {
        int low = 0;
        for (int high = thresholds.Length; low < high; )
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
        const int FewThresholds = 8;
        if (thresholds.Length <= FewThresholds)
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
            return new EventBins(series, width, Window, work).ToSequence(this);
        }

        series = series.Transformed(transform);
        (Alphabet alphabet, Codes codes) = thresholds is null
            ? Exact(series.Values)
            : (Alphabet.Numbered(thresholds.Length + 1), SymbolsOf(thresholds, series.Values));
        return new Sequence(series.Name, alphabet, codes, series.Runs, series.MissingCount)
        {
            Plan = series.Plan with { Discretizer = this },
            Given = GivenValues.At(series.Given, series.Rows()),
            LastValue = series.LastOriginal,
            EndsInGap = series.EndsInGap,
        };
    }

    /// <summary>The parameters that say the same.</summary>
    public override string ToString() =>
        string.Join(
            ' ',
            new[]
            {
                transform == Transform.None ? null : $"-Transform {transform}",
                thresholds is null ? null
                : thresholds is [] ? "-Bins 1"
                : $"-Threshold {string.Join(',', thresholds.Select(SymbolText.Of))}",
                binWidth is null ? null : $"-BinWidth {SymbolText.Of(binWidth.Value)}",
                Window.Start is { } start ? $"-Start {SymbolText.Of(start)}" : null,
                Window.End is { } end ? $"-End {SymbolText.Of(end)}" : null,
            }.OfType<string>()
        );

    /// <summary>Each value as its own symbol.</summary>
    private static (Alphabet, Codes) Exact(double[] values)
    {
        string[] texts = Array.ConvertAll(values, value => SymbolText.Canonical(Rounded(value))!);
        var alphabet = Alphabet.Sorted(texts);
        return (alphabet, Codes.Of(texts.Select(alphabet.CodeOf)));
    }
}
