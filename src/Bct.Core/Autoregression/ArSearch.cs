using Bct.Data;

namespace Bct.Autoregression;

/// <summary>
/// Fits a series with no settings. It weighs the values as they are against treatments of their trend and season, each
/// with its own autoregressions and regimes, by evidence on the same scored values, and keeps all that are plausible.
/// </summary>
internal sealed class ArSearch
{
    // The prior of the values as they are; the treatments share the rest. Half of each one's goes to plain noise.
    private const double UntreatedPrior = 0.3;

    // Regimes are sought only where one autoregression is within so much log evidence of the best, and so much more for
    // each value.
    private const double Reach = 8;
    private const double ReachPerValue = 0.15;

    // Each treatment that is kept with plain noise costs a pass, so their number and their values in all are bounded.
    private const int MostPlain = 8;
    private const int PlainValues = 100_000;

    // A treatment with a smaller share of the weight changes no forecast.
    private const double LeastShare = 1e-3;

    // With coefficients that sum to this, the values wander off as a trend does, and are the treatments' to model.
    private const double UnitRoot = 0.995;

    // A treatment's reach grows by a nat for so many values. A longer reach misses fewer regimes, and takes longer.
    private const double ValuesPerNat = 100;

    private readonly Series series;
    private readonly ArOptions options;
    private readonly Work work;
    private readonly int[] skips;
    private readonly ArFitter untreated;

    public ArSearch(Series series, ArOptions options, Work work)
    {
        this.series = series;
        this.options = options.Checked().For(series);
        this.work = work;
        untreated = new ArFitter(series, null, this.options, work);
        skips = this.options.Treats ? Spacing.Of(series) : [];
        if (options.Seasons is [.., var longest] && longest > series.ValueCount)
        {
            throw BctException.BadData(
                "TooShort",
                $"{PlainText.Quote(series.Name)} has {series.ValueCount:N0} values, "
                    + $"which is less than one season of {longest:N0}. Lower -Season."
            );
        }
    }

    public ArModel Fit()
    {
        untreated.Review();
        bool varies = series.Values.AsSpan().ContainsAnyExcept(series.Values[0]);
        Group[] groups =
            options.Treats && varies ? Groups() : [new Group(untreated.Candidates(regimes: true), 0, untreated)];
        double total = LogMath.Sum(Array.ConvertAll(groups, group => group.LogWeight));
        groups =
        [
            .. groups
                .Where(group => group.LogWeight > total + Math.Log(LeastShare))
                .OrderByDescending(group => group.LogWeight),
        ];

        // The many treatments that differ only in degree speak as one when the model is named.
        Group first = groups
            .GroupBy(group => group.Fitter.Treatment?.ToString())
            .MaxBy(same => LogMath.Sum([.. same.Select(group => group.LogWeight)]))!
            .First();
        ArModel[] models =
        [
            .. groups
                .OrderBy(group => group != first)
                .SelectMany(group => group.Fitter.Fit(group.Candidates, group.LogWeight)),
        ];
        ArModel model = models[0];
        model.Rivals = models[1..];
        model.Ending = SeriesEnd.None.Then(series, newRun: true);
        model.History = History.Of(series);
        model.LastValue = series.LastOriginal;
        model.Transform = series.Transform;
        model.Plan = series.Plan;
        model.StatedSeasons = options.Seasons;
        work.Note($"{series.Name}: {model.Treatment}; order {model.Order}, depth {model.Depth}.");
        return model;
    }

    private Group[] Groups()
    {
        TreatmentEvidence[] treatments = TreatmentSearch.Run(series, skips, untreated.Skipped, options.Seasons, work);
        double logShare = Math.Log((1 - UntreatedPrior) / 2);
        List<Group> linear =
        [
            .. Leading(treatments).Select(one => Grouped(one.Best, one.LogPrior + logShare, plain: false)),
        ];
        List<Group> groups =
            options.Order > 0
                ? []
                : [.. Plain(treatments).Select(one => Grouped(one, one.LogPrior + logShare, plain: true))];

        Group? own = options.Seasons is [.., > 1]
            ? null
            : new Group(untreated.Candidates(regimes: false), Math.Log(UntreatedPrior), untreated);
        own = own is not null && untreated.Persistence(own.Candidates[0].Order) < UnitRoot ? own : null;
        double best = groups.Concat(linear).Append(own).Max(group => group?.LogWeight ?? double.NegativeInfinity);
        if (own?.LogWeight > best - Reach - (ReachPerValue * series.ValueCount))
        {
            own = own with { Candidates = untreated.Candidates(regimes: true) };
            groups.Add(own);
        }

        // Seeking regimes is most of the cost, so only the best treatment gets it.
        Group? leader = linear.MaxBy(group => group.LogWeight);
        if (
            leader?.LogWeight > Math.Max(best, own?.LogWeight ?? best) - Reach - (series.ValueCount / ValuesPerNat)
            && !leader.Fitter.IsExact
        )
        {
            linear[linear.IndexOf(leader)] = leader with { Candidates = leader.Fitter.Candidates(regimes: true) };
        }

        return [.. groups, .. linear];
    }

    /// <summary>
    /// The best treatment with a fixed level, with a moving one, and of differences. Each gets autoregressions, and the
    /// prior mass of all those of its kind that it stands for.
    /// </summary>
    private IEnumerable<(TreatmentEvidence Best, double LogPrior)> Leading(TreatmentEvidence[] treatments)
    {
        if (options.Order == 0 || (options.Order ?? options.MaxOrder) == 0)
        {
            return [];
        }

        return treatments
            .Where(one => one.Treatment != new Treatment())
            .GroupBy(one => Math.Ceiling(one.Treatment.Level) + Math.Floor(one.Treatment.Level))
            .Select(kind =>
                (kind.First(), LogMath.Sum([.. kind.Select(one => one.LogWeight)]) - kind.First().LogEvidence)
            );
    }

    private IEnumerable<TreatmentEvidence> Plain(TreatmentEvidence[] treatments)
    {
        int most = (int)Math.Clamp(PlainValues / series.ValueCount, 2, MostPlain);
        TreatmentEvidence[] kept =
        [
            .. treatments.Take(most).TakeWhile(one => one.LogWeight > treatments[0].LogWeight + Math.Log(LeastShare)),
        ];

        // Those that are kept carry the weight of those that are not.
        double dropped =
            LogMath.Sum([.. treatments.Select(one => one.LogWeight)])
            - LogMath.Sum([.. kept.Select(one => one.LogWeight)]);
        return kept.Select(one => one with { LogPrior = one.LogPrior + dropped });
    }

    private Group Grouped(TreatmentEvidence weighed, double logPrior, bool plain)
    {
        var innovations = Innovations.Of(series, new KalmanFilter(weighed.Treatment), skips, untreated.Skipped, work);
        var fitter = new ArFitter(innovations.Series, innovations, options, work.Quiet);
        return new Group(plain ? fitter.Noise() : fitter.Candidates(regimes: false), logPrior, fitter);
    }

    /// <summary>The candidates of one treatment, which share its prior evenly.</summary>
    private sealed record Group(ArCandidate[] Candidates, double LogPrior, ArFitter Fitter)
    {
        public double LogWeight =>
            LogPrior + Candidates[0].LogEvidence - Candidates[0].LogPosterior - Math.Log(Candidates.Length);
    }
}
