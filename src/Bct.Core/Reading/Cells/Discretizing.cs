using Bct.Data;

namespace Bct.Reading;

internal static class Discretizing
{
    /// <summary>
    /// Turns series into sequences by one rule: bins of equal frequency are those of all the series together.
    /// </summary>
    public static List<Sequence> Apply(string name, IReadOnlyList<Series> series, ReadOptions options, Work work)
    {
        Transform transform = options.Transform == Transform.None ? series[0].Transform : options.Transform;
        series = Transformed(name, series, transform, work);
        double[]? thresholds = options.Threshold is null ? null : Discretizer.Checked(options.Threshold);
        if (options.Bins is { } bins)
        {
            double[] sorted = [.. series.SelectMany(one => one.Values)];
            Array.Sort(sorted);
            thresholds = Discretizer.EqualFrequency(sorted, bins);
            if (thresholds.Length < bins - 1)
            {
                work.Warn(
                    $"{PlainText.Quote(name)} has so many equal values that {bins} bins became {thresholds.Length + 1}."
                );
            }
        }

        var window = new EventWindow(options.Start, options.End, series.Any(one => one.OfCalendar));
        var discretizer = new Discretizer(transform, thresholds, options.BinWidth) { Window = window };
        work.Note($"{name}: discretised by {discretizer}.");
        List<Sequence> sequences = [.. series.Select(one => discretizer.Apply(one, work))];
        Alphabet alphabet = options.Alphabet
            ?? Alphabet.Sorted(sequences.SelectMany(sequence => sequence.Alphabet.Texts));
        if (thresholds is null && options.BinWidth is null && options.Alphabet is null)
        {
            SymbolDoubts.Review(name, alphabet, sequences.Sum(sequence => sequence.SymbolCount), work);
        }

        return sequences.ConvertAll(sequence => sequence.In(alphabet));
    }

    /// <summary>The same by a rule that is settled.</summary>
    public static List<Sequence> Apply(string name, IReadOnlyList<Series> series, Discretizer rule, Work work) =>
        [.. Transformed(name, series, rule.Transform, work).Select(one => rule.Apply(one, work))];

    /// <summary>Among several series, those with no two values in a row are left out.</summary>
    private static Series[] Transformed(string name, IReadOnlyList<Series> series, Transform transform, Work work)
    {
        if (series.Count > 1 && transform != Transform.None)
        {
            series = Arrangement.Filled(
                name,
                series.Select(one =>
                    (one.Name, one.Transform != Transform.None || one.ValueCount > one.RunCount ? one : null)
                ),
                work
            );
        }

        return [.. series.Select(one => one.Transformed(transform))];
    }
}
