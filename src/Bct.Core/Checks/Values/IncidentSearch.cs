using Bct.Autoregression;
using Bct.Data;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// A series as a baseline followed it, and the experience that the value at each position was judged by.
/// </summary>
internal sealed record Judged(Series Series, Followed Now, Link Link, Func<int, Experience> ExperienceAt);

/// <summary>Finds the incidents in a series of real values.</summary>
internal static class IncidentSearch
{
    // Findings with no more values than this between them are one incident; long ones allow twice their length.
    private const int Lull = 10;

    // With no baseline, each of so many parts is judged by the others, of which this share may be anomalies too.
    private const int Parts = 5;
    private const double Trimmed = 0.08;

    public static IReadOnlyList<Anomaly> Find(Series series, ArModel baseline, AnomalyOptions options, Work work)
    {
        var watch = new Watch(series, baseline, Alternatives.OutlierAlpha(options.Alpha), work);
        if (!watch.Now.Errors.Any(double.IsFinite))
        {
            work.Warn(
                $"No value of {PlainText.Quote(series.Name)} could be predicted: "
                    + $"the first {Math.Max(baseline.Order, 1)} of a run only give context. Give longer runs."
            );
        }

        var alternatives = new Alternatives(watch.Experience, watch.Series.ValueCount, options.Alpha);
        var judged = new Judged(watch.Series, watch.Now, baseline.Link, _ => watch.Experience);
        return Rows(judged, alternatives.Of(watch.Now, options.Window), alternatives.Threshold, options.Window, work);
    }

    /// <summary>Sets a series against a model of itself.</summary>
    public static IReadOnlyList<Anomaly> FindAlone(Series series, AnomalyOptions options, Work work)
    {
        // Regimes would learn the anomalies as regimes of their own.
        var model = ArModel.Fit(series, new ArOptions { Depth = 0 }, work);
        int[] skips = Spacing.Of(series);
        int count = series.Values.Length;
        Followed all = new Follower(model).Follow(series.Values, skips, _ => false, work);
        Watch.RequireErrors(
            all.Errors.Count(double.IsFinite),
            2 * Experience.FewestErrors,
            PlainText.Quote(series.Name)
        );
        int[] periods = PeriodSearch.Plausible(all.Values, skips, series.Times?.Cadence, work);
        int PartOf(int position) => (int)((long)position * Parts / count);

        var experiences = new Experience[Parts];
        double[][] ratios = [.. Enumerable.Range(0, Alternatives.Count).Select(_ => new double[count])];
        double threshold = 0;
        for (int part = 0; part < Parts; part++)
        {
            work.Report(RatioScan.Activity, part, Parts);
            int start = (int)((((long)part * count) + Parts - 1) / Parts);
            int end = (int)((((part + 1L) * count) + Parts - 1) / Parts);
            Range around = Math.Max(start - (History.Kept / 2), 0)..Math.Min(end + (History.Kept / 2), count);
            Followed near = all.Slice(around);
            bool[] usable = [.. near.Values.Select((_, i) => PartOf(around.Start.Value + i) != part)];
            experiences[part] = new Experience(
                near,
                usable,
                new UsualLevel(near, usable, model.Track?.Treatment, periods, Trimmed),
                Trimmed
            );
            var alternatives = new Alternatives(experiences[part], count, options.Alpha);
            threshold = alternatives.Threshold;
            foreach (
                (double[] some, double[] whole) in alternatives.Of(all.Slice(start..end), options.Window).Zip(ratios)
            )
            {
                some.CopyTo(whole, start);
            }
        }

        return Rows(
            new Judged(series, all, model.Link, position => experiences[PartOf(position)]),
            ratios,
            threshold,
            options.Window,
            work
        );
    }

    private static Anomaly[] Rows(Judged judged, double[][] ratios, double threshold, int window, Work work)
    {
        double[][] sums = Array.ConvertAll(ratios, RatioScan.Sums);
        work.Cancellation.ThrowIfCancellationRequested();

        // Each fault is cut to its own best stretch, so that a mild one does not blur the edges of a sharp one.
        var found = sums.SelectMany(
            (sum, fault) =>
                RatioScan
                    .Above([sum], new Stretch(0, sum.Length - 1), window, threshold)
                    .Select(one => (Fault: (Fault)fault, Finding: one))
        );
        var incidents = new List<List<(Fault Fault, Finding Finding)>>();
        (int Start, int End) open = default;
        foreach (var next in found.OrderBy(one => one.Finding.Start))
        {
            (int start, int end, _) = next.Finding;
            int longer = Math.Max(open.End - open.Start, end - start);
            if (incidents.Count == 0 || start - open.End > Math.Max(Lull, Math.Min(2 * longer, window)))
            {
                incidents.Add([]);
                open = (start, end);
            }

            incidents[^1].Add(next);
            open.End = Math.Max(open.End, end);
        }

        return
        [
            .. incidents
                .Select(Summary)
                .Where(one => Matters(judged, one.Fault, one.Whole))
                .OrderByDescending(one => one.Whole.Score)
                .Select(
                    (one, place) =>
                        Row(judged.Series, one.Whole, place + 1, IncidentWords.Of(judged, one.Fault, one.Whole))
                ),
        ];
    }

    /// <summary>
    /// A rough passage that stays where the series often is, is no incident. A spike and a flat line are, wherever they
    /// lie.
    /// </summary>
    private static bool Matters(Judged judged, Fault fault, Finding found)
    {
        bool IsOrdinary(int at) =>
            judged.ExperienceAt(at).Level.IsOrdinary(judged.Now.Values[at], judged.Now.Steps[at]);
        int length = found.End - found.Start;
        return fault == Fault.Flat || length <= 2 || !Enumerable.Range(found.Start, length).All(IsOrdinary);
    }

    /// <summary>
    /// An incident's extent and chief fault. What faults of the errors add at its edges counts only if it is more than
    /// a lull.
    /// </summary>
    private static (Finding Whole, Fault Fault) Summary(List<(Fault Fault, Finding Finding)> parts)
    {
        static Finding Span(IEnumerable<Finding> all) =>
            new(all.Min(one => one.Start), all.Max(one => one.End), all.Max(one => one.Score));
        Finding whole = Span([.. parts.Select(part => part.Finding)]);
        Finding[] sharp =
        [
            .. parts
                .Where(part => part.Fault is not (Fault.Rising or Fault.Falling or Fault.Burst))
                .Select(part => part.Finding),
        ];
        if (sharp.Length > 0 && Span(sharp) is var core)
        {
            whole = new Finding(
                core.Start - whole.Start > Lull ? whole.Start : core.Start,
                whole.End - core.End > Lull ? whole.End : core.End,
                whole.Score
            );
        }

        // A flat line is also a run of like errors, but is better told as what it is.
        bool isFlat = parts.Exists(part =>
            part.Fault == Fault.Flat && 2 * (part.Finding.End - part.Finding.Start) > whole.End - whole.Start
        );
        return (whole, isFlat ? Fault.Flat : parts.MaxBy(part => part.Finding.Score).Fault);
    }

    private static Anomaly Row(Series series, Finding found, int rank, string reason)
    {
        long index = Run.OriginOf(series.Runs, found.Start);
        long endIndex = Run.OriginOf(series.Runs, found.End - 1);
        object[] values = [.. series.Values[found.Start..found.End].Cast<object>()];
        return new Anomaly(series.Name, rank, index, endIndex, found.Score, values, series.RowCount)
        {
            Reason = reason,
            Time = series.Times?.At(index),
            EndTime = series.Times?.At(endIndex),
            Source = series,
        };
    }
}
