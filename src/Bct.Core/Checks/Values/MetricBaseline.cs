using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>The last values that a model of a series learnt, and where later values lie beside them.</summary>
internal sealed class MetricBaseline
{
    // Fewer values with no times are taken to follow on from the baseline.
    private const int FewestApart = 20;

    // Enough for the ranges of a normal law to settle.
    private const int SimulatedValues = 2000;

    // About what the copies, signals and scores of a value take.
    private const int BytesPerValue = 250;

    private readonly bool isSimulated;

    public MetricBaseline(ArModel model, Work work)
    {
        Model = model;
        isSimulated = model.History.Values.Length == 0;
        History history = isSimulated ? Simulated(model, work) : model.History;
        Past = Observation.Of(history.Values, history.Skips);
        RequireValues(Past.Length, NormalRange.FewestValues, $"The baseline {PlainText.Quote(model.Name)}");
        Summary values = default;
        Array.ForEach(history.Values, value => values.Add(value));
        Values = values;
    }

    public ArModel Model { get; }

    public Observation[] Past { get; }

    public Summary Values { get; }

    /// <summary>Whether times can place a value in the season.</summary>
    public bool IsDated => !isSimulated && Model.Ending is { LastTime: not null, Cadence: not null };

    public static void RequireValues(int count, int needed, string owner)
    {
        if (count < needed)
        {
            throw BctException.BadData(
                "TooShort",
                $"{owner} has only {PlainText.Count(count, "value")}, and at least {needed} are needed to learn what "
                    + "is normal for it. Give it more data."
            );
        }
    }

    /// <summary>A series after a transform, if its values are of a size and number that can be checked.</summary>
    public static Series Checked(Series series, Transform transform)
    {
        Limits.RequireMemory(
            BytesPerValue * series.ValueCount,
            $"Checking {series.ValueCount:N0} values",
            "Split the data into parts."
        );
        series = series.Before(transform).Transformed(transform);
        ArModel.RequireInRange(series);
        return series;
    }

    public MetricDetector NewDetector(WatchOptions options, Work work) =>
        new(Past, Model.Ending.Cadence, Model.Season, options, work);

    /// <summary>
    /// The first value of some data that has no times. Within the baseline's range it may be other data.
    /// </summary>
    /// <param name="missing">How many missing values came before it.</param>
    public Observation First(double value, long missing, bool followsOn = false)
    {
        Observation first = Past[^1].Then(value, Model.Ending.Gap + missing);
        bool mayBeApart = isSimulated || (!followsOn && value >= Values.Lowest && value <= Values.Highest);
        return first with { Follows = first.Follows && !mayBeApart };
    }

    /// <summary>The same for one at a time, if the baseline is dated.</summary>
    public Observation First(double value, long time, SeriesEnd end)
    {
        long ahead = (long)Math.Round(end.Cadence!.Between(end.LastTime!.Value, time));
        return ahead > 0
            ? Past[^1].Then(value, end.Gap + ahead - 1)
            : new Observation(value, Past[^1].Step + end.Gap + ahead, Follows: false);
    }

    /// <summary>The values of a series that is transformed as the baseline's was.</summary>
    public Observation[] Placed(Series series)
    {
        Observation[] all = Observation.Of(series.Values, Spacing.Of(series, Model.Ending.Cadence));
        long row = series.Runs[0].Origin;
        Observation first =
            IsDated && series.Times is { } times
                ? First(series.Values[0], times.Ticks[row], Model.EndingSeenFrom(series))
                : First(series.Values[0], row, followsOn: all.Length < FewestApart);
        all[0] = all[0] with { Follows = first.Follows };
        for (int i = 0; i < all.Length && (i == 0 || all[i].Step > 0); i++)
        {
            all[i] = all[i] with { Step = all[i].Step + first.Step };
        }

        return all;
    }

    private static History Simulated(ArModel baseline, Work work)
    {
        work.Warn(
            $"The baseline {PlainText.Quote(baseline.Name)} was saved without its values, "
                + "so its noise is taken to be normal. Fit it again for checks that allow for heavy tails."
        );
        Chain chain = baseline.GetMapTrees(1, work).First().ToChain();
        return History.Of(
            ArPath.Simulate(chain, baseline, SimulatedValues, SimulatedValues, new RandomSource(0), work)
        );
    }
}
