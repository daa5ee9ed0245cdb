using Bct.Data;
using Bct.Tries;

namespace Bct.Autoregression;

/// <param name="LogEvidence">
/// With innovations that are independent; only differences between treatments mean anything.
/// </param>
internal sealed record TreatmentEvidence(Treatment Treatment, double LogPrior, double LogEvidence)
{
    public double LogWeight => LogPrior + LogEvidence;
}

/// <summary>Weighs a grid of treatments by evidence, on the end of a series.</summary>
internal sealed class TreatmentSearch
{
    // The end that is weighed: so many values, or cycles of the longest season.
    private const int Window = 800;
    private const int WindowCycles = 6;

    // A season or a scale that falls so far behind on the coarse grid is not tried on the fine one.
    private const double Hopeless = 8;

    // Logarithms differ from the values only if these vary by such a factor, and not through one spike alone.
    private const double LeastRatio = 1.2;

    // Two harmonics describe any shorter season, so smoothness would say nothing of it.
    private const int ShortestSmooth = 6;

    // The Hopeless margin grows by as much again with each so many values.
    private const int ValuesPerHopeless = 200;

    // The logarithm holds down to the least value over this, which leaves room for later data.
    private const int FloorDivisor = 10;

    // Weighing one treatment is a short pass, too little for a task of its own.
    private const int TreatmentsPerTask = 16;

    // Keeps the evidence of an exact fit finite.
    private const double LeastSquares = 1e-200;

    // The grids of Treatment's variances. Each runs from next to nothing to far more than the noise, or to its bound.
    private static readonly double[] Levels = [0, 0.01, 0.1, 0.45, 1];
    private static readonly double[] CoarseLevels = [0.015, 0.45];
    private static readonly double[] Seasons = [0.3, 3, 30, 3000];
    private static readonly double[] SeasonSteps = [0, 0.1, 2];

    // No trend, three steady ones from slight to unknown, and four damped ones.
    private static readonly (Treatment Trend, double Prior)[] Trends =
    [
        (new Treatment(), 0.3),
        (new Treatment { Slope = 0.01 }, 0.15),
        (new Treatment { Slope = 0.3 }, 0.15),
        (new Treatment { Slope = 1e6 }, 0.05),
        (Damped(0.95, 0.002), 0.1),
        (Damped(0.9, 0.03), 0.1),
        (Damped(0.85, 0.4), 0.1),
        (Damped(0.9, 5), 0.05),
    ];

    private readonly Series series;
    private readonly int[] skips;
    private readonly int skipped;
    private readonly Stretch[] scored;
    private readonly Work work;

    private TreatmentSearch(Series series, int[] skips, int skipped, Work work)
    {
        this.series = series;
        this.skips = skips;
        this.skipped = skipped;
        this.work = work;
        scored = TrieInput.After(series.Runs, skipped);
    }

    /// <summary>The treatments, best first. Their priors sum to at most 1.</summary>
    /// <param name="given">The periods that its season may have; none to find them.</param>
    public static TreatmentEvidence[] Run(Series series, int[] skips, int skipped, int[] given, Work work)
    {
        (int Period, double LogPrior)[] periods =
            given.Length > 0
                ? [.. given.Select(period => (period, -Math.Log(given.Length)))]
                :
                [
                    (1, -LogMath.Ln2),
                    .. PeriodSearch
                        .Propose(series, skips, work)
                        .Select(one => (one.Period, one.LogPrior - LogMath.Ln2)),
                ];

        // Changes that a user asked for have no trend left, and are no quantity to take logarithms of.
        bool areChanges = series.Transform != Transform.None;
        double least = series.Values.Min();
        bool spansRatio = series.Values.Where(value => value > LeastRatio * least).Skip(1).Any();
        Link[] links = !areChanges && least > 0 && spansRatio ? [default, new Link(least / FloorDivisor)] : [default];

        int kept = Math.Max(Window + skipped, WindowCycles * periods.Max(one => one.Period));
        Series end = series.Last(kept);
        end = end.Runs.Any(run => run.Length > skipped + 1) ? end : series;
        var search = new TreatmentSearch(end, skips[^end.Values.Length..], skipped, work);

        TreatmentEvidence[] frames =
        [
            .. from one in periods
            from link in links
            select search.Frame(one.Period, link, one.LogPrior - Math.Log(links.Length)),
        ];
        double best = frames.Max(frame => frame.LogWeight);
        (Treatment Trend, double Prior)[] trends = areChanges ? [(new Treatment(), 1)] : Trends;
        IEnumerable<(Treatment, double)> grid =
            from frame in frames
            where
                frame.LogWeight > best - Hopeless - (Hopeless * end.Values.Length / ValuesPerHopeless)
                || frame.Treatment.Period == 1
            from trend in trends
            from level in Levels
            select (
                Combined(frame.Treatment, trend.Trend, level),
                frame.LogPrior + Math.Log(trend.Prior / Levels.Length)
            );
        return [.. search.Weigh([.. grid]).OrderByDescending(one => one.LogWeight)];
    }

    private static Treatment Damped(double damping, double step) =>
        new()
        {
            Damping = damping,
            SlopeStep = step,
            Slope = step / (1 - (damping * damping)),
        };

    private static Treatment Combined(Treatment frame, Treatment trend, double level) =>
        frame with
        {
            Level = level,
            Slope = trend.Slope,
            SlopeStep = trend.SlopeStep,
            Damping = trend.Damping,
        };

    /// <summary>
    /// The best seasonal variances for a period and a scale, with the prior mass that they stand for.
    /// </summary>
    private TreatmentEvidence Frame(int period, Link link, double logPrior)
    {
        var frame = new Treatment { Period = period, Link = link };
        Treatment[] choices =
            period == 1
                ? [frame]
                :
                [
                    .. from season in Seasons
                    from step in SeasonSteps
                    where step < season
                    select frame with
                    {
                        Season = season,
                        SeasonStep = step,
                    },
                ];
        if (period is >= ShortestSmooth and <= KalmanFilter.MostJoint)
        {
            choices = [.. choices, .. Seasons[..^1].Select(season => frame with { Season = season, IsSmooth = true })];
        }

        Treatment[] shapes =
        [
            Combined(frame, Trends[2].Trend, CoarseLevels[0]),
            Combined(frame, Trends[6].Trend, CoarseLevels[1]),
        ];
        TreatmentEvidence[] all = Weigh([
            .. from choice in choices from shape in shapes select (Combined(choice, shape, shape.Level), 0.0),
        ]);
        double[] evidences = [.. all.Chunk(shapes.Length).Select(same => same.Max(one => one.LogEvidence))];
        double best = evidences.Max();
        double share = LogMath.Sum(evidences) - Math.Log(choices.Length) - best;
        return new TreatmentEvidence(choices[Array.IndexOf(evidences, best)], logPrior + share, best);
    }

    private TreatmentEvidence[] Weigh((Treatment Treatment, double LogPrior)[] treatments)
    {
        var weighed = new TreatmentEvidence[treatments.Length];
        Cores.ForRanges(0, treatments.Length, TreatmentsPerTask, (from, to) =>
        {
            work.Report("Choosing trend and season", from, treatments.Length);
            for (int i = from; i < to; i++)
            {
                weighed[i] = new TreatmentEvidence(
                    treatments[i].Treatment,
                    treatments[i].LogPrior,
                    LogEvidence(treatments[i].Treatment)
                );
            }
        });
        return weighed;
    }

    private double LogEvidence(Treatment treatment)
    {
        var innovations = Innovations.Of(series, new KalmanFilter(treatment), skips, skipped, work);
        double squares = 0;
        long count = 0;
        foreach (Stretch stretch in scored)
        {
            foreach (double innovation in innovations.Series.Values.AsSpan(stretch.Start, stretch.Length))
            {
                squares += innovation * innovation;
            }

            count += stretch.Length;
        }

        return innovations.LogJacobian - (count * Math.Log(Math.Max(squares, LeastSquares)) / 2);
    }
}
