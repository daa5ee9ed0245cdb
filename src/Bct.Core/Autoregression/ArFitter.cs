using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Autoregression;

/// <summary>
/// Fits the regimes of a series, or of its innovations under one treatment. One pass for a set of thresholds serves
/// every order, since a factor holds those of fewer lags.
/// </summary>
internal sealed class ArFitter
{
    // The runners-up that forecasts average over: so many at most, each with at least this share of the best's
    // evidence.
    private const int MostRivals = 31;
    private const double LeastRivalShare = 1e-3;

    // Trying every threshold on so many points, which can fill no deeper tree, brings the best within a step or two.
    private const int SampledPoints = 15_000;
    private const int SampledDepth = 6;

    // Below this, squares could underflow.
    private const double LeastSpread = 1e-100;

    // Late innovations under this share of the largest show that a treatment has learnt the series exactly.
    private const double ExactShare = 1e-3;

    private readonly Series series;
    private readonly Innovations? innovations;
    private readonly ArOptions options;
    private readonly Work work;
    private readonly Design design;
    private readonly Stretch[] scored;

    /// <param name="sample">The points to score, if not all.</param>
    public ArFitter(Series series, Innovations? innovations, ArOptions options, Work work, Stretch[]? sample = null)
    {
        this.series = series;
        this.innovations = innovations;
        this.options = options;
        this.work = work;
        int order = options.Order ?? options.MaxOrder;
        Skipped = Math.Max(Math.Max(options.Depth, order), options.Treats ? 1 : 0);
        scored = sample ?? TrieInput.After(series.Runs, Skipped);
        // A spread takes two values, and a choice or a prior for a stated model one more.
        int needed =
            !options.IsStated ? 2
            : options.FollowsData || options.Chooses ? 3
            : 1;
        if (Points < needed)
        {
            string wayOut = Skipped > 1 ? "Lower -Depth or the order." : "At least three values in a row are needed.";
            throw BctException.BadData(
                "TooShort",
                $"{PlainText.Quote(series.Name)} is too short for depth {options.Depth} and order {order}: "
                    + $"the first {Skipped} "
                    + $"values of a run only give context, and at least {needed} must follow. {wayOut}"
            );
        }

        // Innovations have no level of their own.
        ArModel.RequireInRange(series);
        bool intercept = !options.NoIntercept && innovations is null;
        (double mean, double spread) = Moments(series.Values, centred: intercept);
        if (spread is > 0 and < LeastSpread && innovations is null)
        {
            throw BctException.BadData(
                "OutOfRange",
                $"The values of {PlainText.Quote(series.Name)} are too close together to square. Rescale them."
            );
        }

        design = options.FollowsData
            ? new Design(order, intercept, mean, spread > 0 ? spread : 1)
            : new Design(order, intercept, 0, 1);
    }

    /// <summary>How many values at the start of a run only give context.</summary>
    public int Skipped { get; }

    public Treatment? Treatment => innovations?.Filter.Treatment;

    /// <summary>Whether its treatment leaves only rounding errors, in which no regimes should be sought.</summary>
    public bool IsExact
    {
        get
        {
            double largest = series.Values.Max(Math.Abs);
            return series
                .Values.Skip(series.Values.Length / 2)
                .All(innovation => Math.Abs(innovation) <= ExactShare * largest);
        }
    }

    private long Points => scored.Sum(stretch => (long)stretch.Length);

    private double LogJacobian => innovations?.LogJacobian ?? 0;

    /// <summary>Warns of a fit that means less than it seems to.</summary>
    public void Review()
    {
        long unscored = series.ValueCount - Points;
        if (series.Values.AsSpan().IndexOfAnyExcept(series.Values[0]) < 0)
        {
            work.Warn($"{PlainText.Quote(series.Name)} is constant, so it has one regime and no noise to measure.");
        }
        else if (Scoring.LeavesMuchUnscored(series.ValueCount, Points) && series.RunCount > 1 && Skipped > 1)
        {
            work.Warn(
                $"{unscored:N0} of the {series.ValueCount:N0} values of {PlainText.Quote(series.Name)} only "
                    + $"give context, being among the first {Skipped} of a run. A lower -Depth scores more."
            );
        }
    }

    /// <summary>
    /// The orders and thresholds, best first. One that is stated is not scored, as there is nothing to compare.
    /// </summary>
    /// <param name="regimes">Whether to seek thresholds, if none are given.</param>
    public ArCandidate[] Candidates(bool regimes)
    {
        double[]? given = options.Threshold is null ? null : Discretizer.Checked(options.Threshold);
        if (!options.Chooses)
        {
            return ArCandidate.Ranked([new ArCandidate(design.Order, given!, 0)]);
        }

        bool seeks = given is null && (options.IsStated || (regimes && options.Depth > 0));
        if (!seeks)
        {
            return ArCandidate.Ranked(Score(given ?? []));
        }

        var search = new ThresholdSearch(series.Values, Score, work);
        return ArCandidate.Ranked(
            Points > SampledPoints && !options.IsStated
                ? search.Near(new ThresholdSearch(series.Values, Sampled().Score, work).Run(options.Bins))
                : search.Run(options.Bins)
        );
    }

    /// <summary>The one candidate with no lags and no regimes.</summary>
    public ArCandidate[] Noise()
    {
        (ContextTrie trie, FactorTable table, _) = Group([], design with { Order = 0 }, work.Quiet);
        return ArCandidate.Ranked([
            new ArCandidate(0, [], Weigh(trie, table, [], 0, work.Quiet).LogEvidence + LogJacobian),
        ]);
    }

    /// <summary>The sum of the coefficients of the single autoregression of an order.</summary>
    public double Persistence(int order)
    {
        Design used = design with { Order = order };
        (ContextTrie trie, FactorTable table, _) = Group([], used, work.Quiet);
        return RegressionPrior.Following(table[trie.Root], used, used, null).Mean[^order..].Sum();
    }

    /// <summary>The models of the best candidate and its close runners-up, which together carry a weight.</summary>
    public ArModel[] Fit(ArCandidate[] candidates, double logWeight)
    {
        ArCandidate[] close =
        [
            .. candidates
                .Take(1 + MostRivals)
                .TakeWhile(candidate => candidate.Posterior > LeastRivalShare * candidates[0].Posterior),
        ];
        double logPrior = options.IsStated
            ? 0
            : logWeight - LogMath.Sum([.. close.Select(candidate => candidate.LogEvidence)]);
        var models = new ArModel[close.Length];
        models[0] = Fit(close[0], options.Chooses ? candidates : null, logPrior, work);
        Cores.For(close.Length - 1, i => models[i + 1] = Fit(close[i + 1], null, logPrior, work.Quiet));
        return models;
    }

    private ArModel Fit(ArCandidate candidate, ArCandidate[]? candidates, double logPrior, Work progress)
    {
        (ContextTrie trie, FactorTable table, Codes codes) = Group(
            candidate.Thresholds,
            design with
            {
                Order = candidate.Order,
            },
            progress
        );
        TreePosterior posterior = Weigh(trie, table, candidate.Thresholds, candidate.Order, progress);
        int open = series.EndsInGap ? 0 : series.Runs[^1].Length;
        var model = new ArModel(series.Name, posterior, trie.KeepEnd(codes, open, Skipped), Skipped, candidates)
        {
            Recent = series.Values[^Math.Min(open, Math.Max(candidate.Order, ArModel.RecentKept))..],
            Filter = innovations?.Filter.Clone(),
            LogJacobian = LogJacobian,
            LogPrior = logPrior,
            Bounds = options.IsStated ? ForecastBounds.None : ForecastBounds.Of(series.Values),
        };
        model.Trace(series, afterGap: false);
        return model;
    }

    /// <summary>
    /// The mean and the root mean square about it, or about 0. Sums run from the first value, which keeps them small.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Mean, double Spread) Moments(double[] values, bool centred)
    {
        double origin = centred ? values[0] : 0;
        double sum = 0;
        double squares = 0;
        foreach (double value in values)
        {
            sum = sum + (value - origin);
            squares = squares + ((value - origin) * (value - origin));
        }

        double mean = centred ? sum / values.Length : 0;
        return (origin + mean, Math.Sqrt(Math.Max(0, (squares / values.Length) - (mean * mean))));
    }

    /// <summary>A fitter of shallow trees to blocks of the scored points, spread evenly among them.</summary>
    private ArFitter Sampled()
    {
        const int Blocks = 20;
        var all = new TrieInput(new Codes(), scored, 0, 0, false);
        long total = Points;
        Stretch[] sample =
        [
            .. Enumerable
                .Range(0, Blocks)
                .Select(block => block * total / Blocks)
                .SelectMany(first => all.Slice(first, first + (SampledPoints / Blocks)).Scored),
        ];
        return new ArFitter(
            series,
            innovations,
            options with
            {
                Depth = Math.Min(options.Depth, SampledDepth),
            },
            work,
            sample
        );
    }

    private ArCandidate[] Score(double[] thresholds)
    {
        (ContextTrie trie, FactorTable table, _) = Group(thresholds, design, work.Quiet);

        // A treatment with no lags has a candidate of its own.
        int lowest = options.IsStated || innovations is not null ? 1 : 0;
        IEnumerable<int> orders = options.Order is { } given
            ? [given]
            : Enumerable.Range(lowest, options.MaxOrder + 1 - lowest);
        return
        [
            .. orders.Select(order => new ArCandidate(
                order,
                thresholds,
                Weigh(trie, table, thresholds, order, work.Quiet).LogEvidence + LogJacobian
            )),
        ];
    }

    private (ContextTrie, FactorTable, Codes) Group(double[] thresholds, Design columns, Work progress)
    {
        var input = new TrieInput(
            Discretizer.SymbolsOf(thresholds, series.Values),
            scored,
            thresholds.Length + 1,
            options.Depth,
            false
        );
        BuiltTrie built = TrieBuilder.Build(input, progress);
        return (built.Trie, FactorTable.Build(built, input, series.Values, columns, progress), input.Text);
    }

    private TreePosterior Weigh(ContextTrie trie, FactorTable table, double[] thresholds, int order, Work progress)
    {
        Design used = table.Design with { Order = order };
        RegressionPrior prior = options.FollowsData
            ? RegressionPrior.Following(table[trie.Root], table.Design, used, options.PriorVariance)
            : new RegressionPrior(
                options.Tau ?? 1,
                options.Lambda ?? 1,
                options.PriorVariance ?? 1,
                new double[used.Regressors]
            );
        prior = options.IsStated ? prior : prior.Stationary(order);
        var family = new RegressionFamily(thresholds, table.Design, order, prior)
        {
            OfSurprises = innovations is not null,
        };
        return new TreePosterior(
            trie,
            new RegressionLeaves(family, table),
            new TreePrior(trie.Symbols, options.Beta),
            progress
        );
    }
}
