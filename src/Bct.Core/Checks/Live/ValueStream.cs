using Bct.Autoregression;
using Bct.Data;

namespace Bct.Checks;

/// <summary>Gives each value of a stream its step after the baseline's, and has the detector judge it.</summary>
internal sealed class ValueStream
{
    // So many steps in a row that are unlike the baseline's are another cadence, and not gaps.
    private const int FewestUnlike = 10;

    private readonly MetricBaseline baseline;
    private readonly MetricDetector detector;
    private readonly Work work;
    private readonly int window;
    private bool isApart = true;
    private long missing;
    private long? lastTime;
    private int unlike;

    public ValueStream(ArModel model, WatchOptions options, Work work)
    {
        (this.work, window) = (work, Math.Max(options.Window, AnomalyOptions.DefaultWindow));
        baseline = new MetricBaseline(model, work);
        detector = baseline.NewDetector(options, work);
    }

    /// <summary>After a restart: values with no times may have been missed.</summary>
    public void Resume()
    {
        if (!isApart && lastTime is null)
        {
            detector.LosePhase();
            missing = Observation.LongestBridged + 1;
        }
    }

    /// <param name="value">After the baseline's transform; NaN if it is missing.</param>
    /// <param name="time">On the baseline's clock.</param>
    public Alert? Judge(double value, long? time)
    {
        if (double.IsNaN(value))
        {
            if (++missing == window)
            {
                work.Warn($"{window:N0} values in a row are missing, and nothing can be judged until they come again.");
            }

            return null;
        }

        time = baseline.IsDated ? time : null;
        int view = detector.Judge(Placed(value, time));
        (isApart, missing, lastTime) = (false, 0, time);
        return view < 0 ? null : Describe(view);
    }

    private Observation Placed(double value, long? time)
    {
        SeriesEnd end = baseline.Model.Ending;
        if (time is null)
        {
            if (isApart)
            {
                detector.LosePhase();
            }

            return isApart ? baseline.First(value, missing) : detector.Last.Then(value, missing);
        }

        if (lastTime is not { } last)
        {
            return isApart ? baseline.First(value, time.Value, end) : detector.Last.Then(value, missing);
        }

        unlike =
            unlike >= FewestUnlike ? int.MaxValue
            : end.Cadence!.IsOneStep(last, time.Value) ? 0
            : unlike + 1;
        if (unlike == FewestUnlike)
        {
            work.Warn(
                $"The rows do not come every {end.Cadence}, as those of the baseline "
                    + $"{PlainText.Quote(baseline.Model.Name)} do, so their changes from row to row may raise "
                    + "false alarms."
            );
        }

        // Both are rounded from the baseline's end, so that uneven times do not add up to a wrong place in the season.
        long StepAt(long ticks) => (long)Math.Round(end.Cadence!.Between(end.LastTime!.Value, ticks));
        long ahead = StepAt(time.Value) - StepAt(last);
        return new Observation(value, detector.Last.Step + ahead, ahead is >= 0 and <= Observation.LongestBridged + 1);
    }

    private Alert Describe(int view)
    {
        ReferenceRanges reference = detector.Reference;
        (Signal signal, int width) = reference.Averages.Views[view];
        double value = reference.Averages.Values[view];
        string reason = IncidentWords.Of(
            $"For the last {width:N0} values",
            detector.Latest(width),
            signal,
            [reference.Averages.SignalAt(view, value)],
            reference.Centre(view)
        );
        return new Alert(
            reference.Ranges[view].Score(value),
            reference.Ranges[view].MayBeChance(value) ? reason + IncidentWords.ByChance : reason
        );
    }
}
