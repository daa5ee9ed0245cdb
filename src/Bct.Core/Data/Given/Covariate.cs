using System.Globalization;

namespace Bct.Data;

/// <summary>A given column as a model asks about it: its values, or the bins of its numbers.</summary>
internal sealed class Covariate
{
    /// <summary>With more distinct numbers than the hours of a day, a column is a measurement.</summary>
    public const int MostLevels = 24;

    // A bin needs enough values to learn its own contexts from.
    private const int ValuesPerBin = 250;
    private const int MostBins = 8;

    // More whole numbers may still be labels, such as those of shops, if each has enough rows to stand alone.
    private const int RowsPerLabel = 100;
    private const int MostLabels = 1000;

    // A law is trusted for this share of its range beyond each end.
    private const double Margin = 0.25;

    private const string Missing = "NA";

    private readonly Dictionary<string, int> codes;

    /// <param name="values">
    /// The texts that are values of their own. They follow the bins, and the empty one is a missing value.
    /// </param>
    public Covariate(string name, string[] values, double[]? thresholds)
    {
        Name = name;
        Values = values;
        Thresholds = thresholds;
        codes = values.Select((value, i) => (value, Bins + i)).ToDictionary();
    }

    public string Name { get; }

    public string[] Values { get; }

    /// <summary>Null unless its numbers are binned.</summary>
    public double[]? Thresholds { get; }

    /// <summary>How many answers it has. It is also the code of any value that it lacks.</summary>
    public int Count => Bins + Values.Length;

    /// <summary>The numbers that its bins speak for.</summary>
    private (double Least, double Most) Range { get; init; }

    private int Bins => Thresholds?.Length + 1 ?? 0;

    /// <summary>Many distinct numbers go into bins of equal frequency.</summary>
    public static Covariate Of(GivenValues column)
    {
        var levels = Of(column, null);
        double[] numbers = [.. levels.Values.Where(text => text != "").Select(NumberOf)];
        bool areLabels =
            numbers.Length <= Math.Min(column.Codes.Length / RowsPerLabel, MostLabels) && numbers.All(double.IsInteger);
        int bins = Math.Clamp(column.Codes.Length / ValuesPerBin, 2, MostBins);
        return numbers.Length <= MostLevels || areLabels || numbers.Any(double.IsNaN)
            ? levels
            : Of(column, Discretizer.EqualFrequency(Sorted(column), bins));
    }

    /// <summary>A column of numbers in so many bins, and two more for what lies beyond them all.</summary>
    public static Covariate Sliced(GivenValues column, int slices)
    {
        double[] sorted = Sorted(column);
        (double least, double most) = Widened((sorted[0], sorted[^1]));
        return Of(column, [least, .. Discretizer.EqualFrequency(sorted, Math.Max(slices, 2)), most]);
    }

    /// <summary>With its margins.</summary>
    public static (double Least, double Most) Widened((double Least, double Most) range) =>
        (range.Least - (Margin * (range.Most - range.Least)), range.Most + (Margin * (range.Most - range.Least)));

    /// <summary>The same with bins that are settled, or with none.</summary>
    public static Covariate Of(GivenValues column, double[]? thresholds)
    {
        int[] counts = column.Counts();
        string[] seen = thresholds is null ? [.. column.Texts.Where((_, code) => code > 0 && counts[code] > 0)] : [];
        string[] sorted = [.. seen.OrderBy(NumberOf).ThenBy(text => text, StringComparer.Ordinal)];
        double[] numbers = thresholds is null
            ? [0]
            : [.. column.Texts.Where((_, code) => code > 0 && counts[code] > 0).Select(NumberOf).DefaultIfEmpty()];
        return new Covariate(column.Name, counts[0] > 0 ? [.. sorted, ""] : sorted, thresholds)
        {
            Range = Widened((numbers.Min(), numbers.Max())),
        };
    }

    /// <summary>NaN for a text that is no number.</summary>
    public static double NumberOf(string text) =>
        SymbolText.Canonical(text) is { } number ? double.Parse(number, CultureInfo.InvariantCulture) : double.NaN;

    public static BctException NotANumber(string column, string text) =>
        BctException.BadData(
            "NotANumber",
            $"The given column {PlainText.Quote(column)} holds measurements, but {PlainText.Quote(text)} is not a "
                + "number. Correct it, or if it stands for a missing value, list it in -Missing."
        );

    public int CodeOf(string text)
    {
        if (Thresholds is null || text == "")
        {
            return codes.TryGetValue(text, out int code) ? code
                : SymbolText.Canonical(text) is { } number ? codes.GetValueOrDefault(number, Count)
                : Count;
        }

        double value = NumberOf(text);
        return double.IsNaN(value) ? throw NotANumber(Name, text) : Discretizer.SymbolOf(Thresholds, value);
    }

    /// <summary>Whether a value is none of its own, or lies far beyond all its numbers.</summary>
    public bool IsStrange(string text) =>
        CodeOf(text) == Count
        || (Thresholds is not null && NumberOf(text) is var number && (number < Range.Least || number > Range.Most));

    public Codes Encode(GivenValues column)
    {
        int[] counts = column.Counts();
        return column.Codes.Map([.. column.Texts.Select((text, code) => counts[code] > 0 ? CodeOf(text) : 0)]);
    }

    /// <summary>Warns of a column that is empty, or in which no value comes often enough to learn from.</summary>
    public void Review(string data, long rows, Work work)
    {
        if (Thresholds is null && Values is [""])
        {
            work.Warn($"The given column {PlainText.Quote(Name)} of {PlainText.Quote(data)} is empty in every row.");
        }
        else if (Count > MostLevels && 2L * Count > rows)
        {
            work.Warn(
                $"The given column {PlainText.Quote(Name)} of {PlainText.Quote(data)} has {Count:N0} different values "
                    + $"in {rows:N0} rows, so nothing can be learnt of any. "
                    + "Give what they share, such as the hour of a time."
            );
        }
    }

    /// <summary>Warns of the values in later data that it lacks.</summary>
    public void ReviewLater(GivenValues column, string data, string model, Work work)
    {
        int[] counts = column.Counts();
        int[] strange = [.. Enumerable.Range(0, counts.Length).Where(i => counts[i] > 0 && IsStrange(column.Texts[i]))];
        if (strange.Length > 0)
        {
            work.Warn(
                $"In {PlainText.Quote(data)}, {strange.Sum(i => counts[i]):N0} of "
                    + $"{PlainText.Count(column.Codes.Length, "symbol")} "
                    + $"came with a value that the model {PlainText.Quote(model)} never had: "
                    + $"{PlainText.Some([.. strange.Select(i => Label(Name, column.Texts[i]))], 5)}."
            );
        }
    }

    /// <summary>An answer as a context shows it, such as mode=flip or 12&lt;heat&lt;=20.</summary>
    public string Label(int code) =>
        code >= Bins ? Label(Name, Values[code - Bins])
        : code == 0 ? $"{Word(Name)}<={SymbolText.Of(Thresholds![0])}"
        : code == Thresholds!.Length ? $"{Word(Name)}>{SymbolText.Of(Thresholds[^1])}"
        : $"{SymbolText.Of(Thresholds[code - 1])}<{Word(Name)}<={SymbolText.Of(Thresholds[code])}";

    public static string Label(string name, string value) => $"{Word(name)}={(value == "" ? Missing : Word(value))}";

    private static double[] Sorted(GivenValues column)
    {
        int[] counts = column.Counts();
        double[] numbers =
        [
            .. Enumerable
                .Range(1, counts.Length - 1)
                .SelectMany(code => Enumerable.Repeat(NumberOf(column.Texts[code]), counts[code])),
        ];
        Array.Sort(numbers);
        return numbers;
    }

    private static string Word(string text) => text.AsSpan().ContainsAny(" \"=") ? SymbolText.InQuotes(text) : text;
}
