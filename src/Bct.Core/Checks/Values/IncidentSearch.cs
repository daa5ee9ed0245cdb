using Bct.Autoregression;
using Bct.Data;

namespace Bct.Checks;

/// <summary>Runs the detector over a whole series, and gives each alarm the extent of its incident.</summary>
internal sealed class IncidentSearch
{
    // Long tails that linger seldom go so many times as far out as a limit.
    private const double SevereReach = 4;

    // An incident's start and end are each fitted to the other, so many times over.
    private const int ExtentTurns = 3;

    private readonly Series series;
    private readonly MetricDetector detector;
    private readonly int window;

    // Of each value: its signals, and how many times as far out as a limit it lay by itself.
    private readonly double[][] signals;
    private readonly double[] reaches;

    // The alarms of the incident at hand.
    private readonly List<Peak> open = [];
    private readonly List<(Finding Found, string Reason, bool IsSevere)> rows = [];

    private IncidentSearch(Series series, MetricDetector detector, int window)
    {
        (this.series, this.detector, this.window) = (series, detector, window);
        reaches = new double[series.Values.Length];
        signals = [.. Enumerable.Range(0, MovingAverages.SignalCount).Select(_ => new double[reaches.Length])];
    }

    /// <param name="series">Transformed as the baseline's data was.</param>
    public static Anomaly[] Find(Series series, MetricBaseline baseline, AnomalyOptions options, Work work)
    {
        WatchOptions over = Over(series, options);
        MetricDetector detector = baseline.NewDetector(over, work);
        Observation[] values = baseline.Placed(series);

        // With all the values at hand, their place in the season shows whatever their level is.
        bool isDated = baseline.IsDated && series.Times is not null;
        int shift = !isDated && detector.Reference.Season is { } season ? PhaseSearch.ShiftOf(values, season) : 0;
        return new IncidentSearch(series, detector, over.Window).Run(values, shift, work);
    }

    /// <summary>Sets a series against most of itself.</summary>
    public static Anomaly[] FindAlone(Series series, AnomalyOptions options, Work work)
    {
        MetricBaseline.Checked(series, series.Transform);
        MetricBaseline.RequireValues(series.Values.Length, 2 * NormalRange.FewestValues, PlainText.Quote(series.Name));
        Observation[] all = Observation.Of(series.Values, Spacing.Of(series));
        var season = Season.Best(all, Season.Periods(all, series.Times?.Cadence, work));
        WatchOptions over = Over(series, options);
        var reference = new ReferenceRanges(all, season, over);
        reference.Trim(all);
        return new IncidentSearch(series, new MetricDetector(reference, over), over.Window).Run(all, shift: 0, work);
    }

    private static WatchOptions Over(Series series, AnomalyOptions options) =>
        new()
        {
            Alpha = options.Alpha,
            Per = series.ValueCount,
            Window = Math.Min(options.Window, WatchOptions.LongestWindow),
        };

    /// <param name="shift">What makes their first steps their places in the season.</param>
    private Anomaly[] Run(Observation[] values, int shift, Work work)
    {
        for (int at = 0; at < values.Length; at++)
        {
            if (at % StepsPerReport.Slow == 0)
            {
                work.Report(RatioScan.Activity, at, values.Length);
            }

            // A pooled series starts its steps again.
            Observation one = values[at];
            if (at > 0 && one.Step <= values[at - 1].Step)
            {
                detector.LosePhase();
            }

            long step = at == 0 ? one.Step + shift : detector.Last.Step + Math.Max(one.Step - values[at - 1].Step, 1);
            Note(at, detector.Judge(one with { Step = step }) >= 0);
            if (open.Count > 0 && (!detector.InIncident || at == values.Length - 1))
            {
                Close(at + 1);
            }
        }

        return [.. rows.OrderByDescending(row => row.Found.Score).Select(Row)];
    }

    private void Note(int at, bool alarms)
    {
        ReferenceRanges reference = detector.Reference;
        for (int signal = 0; signal < signals.Length; signal++)
        {
            signals[signal][at] = reference.Averages.Signals[signal];
        }

        if (alarms)
        {
            open.Add(new Peak(at, at, -1, 0));
        }

        for (int view = 0; open.Count > 0 && view < reference.Ranges.Length; view++)
        {
            double value = reference.Averages.Values[view];
            double reach = reference.Ranges[view].Reach(value);
            if (reach > 1 && Tells(view, reference.Ranges[view].Score(value), open[^1]))
            {
                open[^1] = new Peak(
                    open[^1].Alarm,
                    at,
                    reference.Ranges[view].Score(value),
                    view,
                    reach,
                    reference.Ranges[view].MayBeChance(value)
                );
            }

            if (reference.Averages.Views[view].IsSingleValue)
            {
                reaches[at] = Math.Max(reaches[at], reach);
            }
        }
    }

    /// <summary>
    /// Whether a view tells of a fault better than the best so far. Surprise says least of what it is.
    /// </summary>
    private bool Tells(int view, double score, Peak best)
    {
        bool IsPlain(int one) => detector.Reference.Averages.Views[one].Signal != Signal.Surprise;
        return best.Score < 0 || (IsPlain(view), score).CompareTo((IsPlain(best.View), best.Score)) > 0;
    }

    /// <summary>
    /// The worst fault comes last. It is taken out first, so that it does not draw the others to it.
    /// </summary>
    private void Close(int end)
    {
        foreach (Peak peak in Enumerable.Reverse(open))
        {
            MovingAverage view = detector.Reference.Averages.Views[peak.View];
            double usual = detector.Reference.Centre(peak.View);
            double[] signal = signals[(int)view.Signal];
            (int start, int stop) = Extent(peak, view, usual, end);
            double[] own = [.. signals[(int)Signal.Value][start..stop].Where(double.IsFinite)];
            if (own.Length == 0)
            {
                // It was only the start of the worse fault, whose row covers it.
                continue;
            }

            string reason = IncidentWords.Of(
                $"For {stop - start:N0} values",
                own,
                view.Signal,
                signal[start..stop],
                usual
            );
            bool stays = detector.HasAccepted && end - stop < window;
            reason +=
                stays ? " It was then taken as normal."
                : peak.MayBeChance ? IncidentWords.ByChance
                : "";
            rows.Add((new Finding(start, stop, peak.Score), reason, peak.Reach >= SevereReach));
            Array.ForEach([.. signals, reaches], one => one.AsSpan(start..stop).Fill(double.NaN));
        }

        open.Clear();
    }

    /// <summary>
    /// The stretch over which the chief signal is likeliest to have shifted, with any values that are far out alone.
    /// </summary>
    private (int Start, int End) Extent(Peak peak, MovingAverage view, double usual, int end)
    {
        double[] signal = signals[(int)view.Signal];
        int first = Math.Max(peak.Alarm - window, 0);
        double[] sums = RatioScan.Sums([.. signal[first..end].Select(one => one - usual)]);

        // It meets what the view spanned at its peak.
        int last = peak.At + 1 - first;
        int from = Math.Max(last - view.Width, 0);
        int sign = Math.Sign(sums[last] - sums[from]);
        double Fit(int a, int b) => sign * (sums[b] - sums[a]) / Math.Sqrt(b - a);
        (int start, int stop) = (from, last);
        for (int turn = 0; turn < ExtentTurns; turn++)
        {
            start = Enumerable.Range(0, Math.Min(stop, last)).MaxBy(a => Fit(a, stop));
            int least = Math.Max(start, from) + 1;
            stop = Enumerable.Range(least, sums.Length - least).MaxBy(b => Fit(start, b));
        }

        double far = Math.Max(
            reaches[peak.Alarm..end].Where(double.IsFinite).DefaultIfEmpty().Max() / MetricDetector.Escalation,
            1
        );
        int[] alone = [.. Enumerable.Range(peak.Alarm, end - peak.Alarm).Where(at => reaches[at] > far)];
        return (alone.Append(first + start).Append(peak.Alarm).Min(), alone.Append(first + stop - 1).Max() + 1);
    }

    private Anomaly Row((Finding Found, string Reason, bool IsSevere) row, int place)
    {
        Finding found = row.Found;
        long index = Data.Run.OriginOf(series.Runs, found.Start);
        long endIndex = Data.Run.OriginOf(series.Runs, found.End - 1);
        object[] values = [.. series.Values[found.Start..found.End].Cast<object>()];
        return new Anomaly(series.Name, place + 1, index, endIndex, found.Score, values, series.RowCount)
        {
            Reason = row.Reason,
            IsSevere = row.IsSevere,
            Time = series.Times?.At(index),
            EndTime = series.Times?.At(endIndex),
            Source = series,
        };
    }

    /// <summary>An alarm, and where and in which view its fault was greatest.</summary>
    private readonly record struct Peak(
        int Alarm,
        int At,
        double Score,
        int View,
        double Reach = 0,
        bool MayBeChance = false
    );
}
