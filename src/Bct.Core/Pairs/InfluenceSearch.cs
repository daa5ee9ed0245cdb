using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Pairs;

/// <summary>Sets the trees that may ask a source against those that may not. docs/pairs.md has the model.</summary>
internal static class InfluenceSearch
{
    /// <summary>A log Bayes factor above this is taken for a finding: odds of 20 to 1.</summary>
    public const double StrongEvidence = 3;

    private const int Source = 0;
    private const int Target = 1;

    // The stages of the trees grow as the square of the depth.
    private const int DeepestLag = 100;

    // Enough that each end of a 95% interval has 50 draws beyond it.
    private const int Draws = 2000;

    // The points times the levels that they may pass through.
    private const double MostSteps = 5e9;

    // One old symbol shows only a part of what the whole older past tells, so a tenth of the finding is enough to doubt
    // it.
    private const double LeastExplained = 0.1;

    // A lag that gains under this share of what all the source's do adds too little to be listed.
    private const double LeastLagShare = 0.02;

    // A stated β is cut here, so that the probability of a split does not underflow to 0.
    private const double LeastLogSplit = -600;

    // The grid of priors: from nearly certain laws to even ones, and for bushy trees and sparse ones. Past so many
    // symbols the low concentrations shrink, which keeps their total.
    private const double FewSymbols = 4;
    private const double EvenConcentration = 2;
    private static readonly double[] LowConcentrations = [0.03, 0.15, 0.6];
    private static readonly double[] Splits = [0.5, 0.1];

    // An influence may show in half of the target's contexts, or in few.
    private static readonly double[] Turns = [0.5, 0.05];

    public static Influence Run(Sequence source, Sequence target, InfluenceOptions options, Work work)
    {
        double tail = Quantiles.Tail(options.Level);
        ModelOptions fit = options.Fit.ForVerdict() with { PadStart = options.Fit.GivenPadStart ?? target.AsCases };
        Sequence[] sequences = [source, target, .. options.Given];
        var aligned = new AlignedSequences(sequences, CheckedDepth(fit.Depth), fit.PadStart);
        int[] points = aligned.Points;
        Scoring.Review(target.Name, target.Alphabet, fit.Depth, aligned.Shared, points.Length, work);

        int symbols = target.Alphabet.Count;
        Variable predicted = aligned.Variable(Target, 0);
        (InfluenceTrees trees, double logCost) = Grow(
            aligned,
            predicted,
            symbols,
            sequences.Length,
            fit.Depth,
            options.Simultaneous,
            work
        );
        (InfluencePrior None, InfluencePrior Some, double LogFactor) weighed = Weigh(trees, symbols, fit);

        double logFactor = weighed.LogFactor - logCost;
        Explanation some = null!;
        Explanation none = null!;
        (int Lag, double Gain)? older = null;
        Cores.For(2, side =>
        {
            if (side == 1)
            {
                some = Explanation.Of(trees.Posterior(weighed.Some));
                return;
            }

            none = Explanation.Of(trees.Posterior(weighed.None));
            if (logFactor > StrongEvidence && work.Warning is not null)
            {
                older = LongerMemory.BestLag(predicted, points, none.Leaves, fit.Depth, weighed.None.Concentration);
            }
        });

        double[] gains = some.Gains;
        double rate = (some.LogLikelihood.Mean - none.LogLikelihood.Mean) / points.Length;
        double deviation = Math.Sqrt(some.LogLikelihood.Variance + none.LogLikelihood.Variance) / points.Length;
        double[] draws = Draw(
            rate,
            deviation,
            ConditionalLikelihood.BlockMeans(points.Length, i => some.LogChances[i] - none.LogChances[i]),
            new RandomSource(RandomSource.SeedOr(options.Seed))
        );
        double Shown(double nats) => options.Unit.FromNats(Math.Clamp(nats, 0, Math.Log(symbols)));
        double leastGain = Math.Max(Math.Log(points.Length), LeastLagShare * trees.Source.Sum(i => gains[i]));
        IEnumerable<int> lags = trees
            .Source.Where(i => logFactor > 0 && gains[i] > leastGain)
            .OrderByDescending(i => gains[i]);

        (string from, string to) =
            source.Name == target.Name
                ? ($"{source.Name} (source)", $"{target.Name} (target)")
                : (source.Name, target.Name);
        if (older?.Gain > LeastExplained * logFactor / points.Length)
        {
            work.Warn(
                $"The memory of {PlainText.Quote(to)} passes -Depth {fit.Depth}: "
                    + $"its own symbol {older.Value.Lag:N0} steps back still tells of the next. "
                    + $"So {PlainText.Quote(from)} may only stand in for that older past, "
                    + "and not drive it. Raise -Depth, or put the clock or cycle that they share in -Given."
            );
        }

        return new Influence(from, to, () => Model.Fit(aligned.Joint($"{from}+{to}"), fit).GetMapTrees().First())
        {
            Estimate = Shown(rate),
            Lower = Shown(Quantiles.OfSorted(draws, tail)),
            Upper = Shown(Math.Max(Quantiles.OfSorted(draws, 1 - tail), Quantiles.OfSorted(draws, 1 - tail) - rate)),
            Unit = options.Unit,
            LogBayesFactor = logFactor,
            Lags = new([.. lags.Select(i => trees.Trie.Data.Variables[i].Lag)]),
            Level = options.Level,
            Simultaneous = options.Simultaneous,
            Observations = points.Length,
        };
    }

    private static int CheckedDepth(int depth) =>
        depth is >= 0 and <= DeepestLag
            ? depth
            : throw BctException.Limit(
                "BadDepth",
                $"For influence, -Depth must be from 0 to {DeepestLag}; it is {depth:N0}."
            );

    /// <returns>The trees, and minus the log prior of the order that was chosen for the source's lags.</returns>
    private static (InfluenceTrees, double) Grow(
        AlignedSequences aligned,
        Variable predicted,
        int symbols,
        int count,
        int depth,
        bool simultaneous,
        Work work
    )
    {
        int first = simultaneous ? 0 : 1;
        Variable[] all =
        [
            .. from lag in Enumerable.Range(first, depth + 1 - first)
            from sequence in Enumerable.Range(0, count)
            where lag > 0 || sequence != Target
            select aligned.Variable(sequence, lag),
        ];
        Variable[] own = Array.FindAll(all, variable => variable.Sequence != Source);
        Variable[] source = Array.FindAll(all, variable => variable.Sequence == Source);
        if (source.Length == 0)
        {
            throw BctException.Argument(
                "BadDepth",
                "At -Depth 0 the source has no past. Raise it, or add -Simultaneous."
            );
        }

        if ((double)aligned.Points.Length * own.Length * source.Length > MostSteps)
        {
            throw BctException.Limit(
                "InfluenceTooLarge",
                $"{aligned.Points.Length:N0} symbols at depth {depth} would take too long. Lower -Depth; "
                    + "for event times, raise -BinWidth."
            );
        }

        var order = new VariableOrder(predicted, aligned.Points, work);
        (own, _) = order.Arrange(own);
        (Variable[] arranged, int moved) = order.Arrange(source);

        // The order by lag has half the prior. Each variable that is moved halves the rest, and picks one of all.
        double logCost = arranged.SequenceEqual(source)
            ? LogMath.Ln2
            : LogMath.Ln2 + (moved * Math.Log(2 * source.Length));
        return (new InfluenceTrees(predicted, symbols, own, arranged, aligned.Points, work), logCost);
    }

    /// <summary>
    /// The likeliest prior of each hypothesis, and the log Bayes factor with all priors averaged over.
    /// </summary>
    private static (InfluencePrior, InfluencePrior, double) Weigh(InfluenceTrees trees, int symbols, ModelOptions fit)
    {
        double sparse = Math.Min(1, FewSymbols / symbols);
        double[] concentrations = fit.TunesConcentration
            ? [.. LowConcentrations.Select(low => low * sparse), EvenConcentration]
            : [fit.Concentration];
        double[] splits = fit.TunesBeta
            ? Splits
            : [Math.Exp(Math.Max(new TreePrior(Math.Max(symbols, 2), fit.Beta).LogSplit, LeastLogSplit))];
        SymbolFamily.CheckedConcentration(fit.Concentration);
        InfluencePrior[] grid =
        [
            .. from concentration in concentrations
            from split in splits
            select new InfluencePrior(concentration, split, 0),
        ];
        var none = new (InfluencePrior Prior, double Log)[grid.Length];
        var some = new (InfluencePrior Prior, double Log)[grid.Length * Turns.Length];
        Cores.For(grid.Length, i =>
        {
            (double without, double[] with) = trees.LogEvidences(grid[i], Turns);
            none[i] = (grid[i], without);
            for (int j = 0; j < Turns.Length; j++)
            {
                // A target that cannot be split is the same under both.
                InfluencePrior turning = grid[i] with { Turn = Turns[j] };
                some[(i * Turns.Length) + j] = (turning, double.IsNaN(with[j]) ? without : with[j]);
            }
        });

        static double Mean((InfluencePrior, double Log)[] all) =>
            LogMath.Sum(Array.ConvertAll(all, one => one.Log)) - Math.Log(all.Length);
        return (none.MaxBy(one => one.Log).Prior, some.MaxBy(one => one.Log).Prior, Mean(some) - Mean(none));
    }

    /// <summary>
    /// The rate's posterior, sorted: normal for the trees and laws, and a Bayesian bootstrap of the blocks for the
    /// data.
    /// </summary>
    private static double[] Draw(double rate, double deviation, double[] blocks, RandomSource random)
    {
        double mean = blocks.Average();
        double[] draws = new double[Draws];
        for (int draw = 0; draw < Draws; draw++)
        {
            double sum = 0;
            double total = 0;
            foreach (double gain in blocks)
            {
                double weight = -Math.Log(random.Uniform());
                sum += weight * gain;
                total += weight;
            }

            draws[draw] = rate + (sum / total) - mean + (deviation * random.Normal());
        }

        Array.Sort(draws);
        return draws;
    }

    /// <summary>
    /// The target as one hypothesis explains it, in the terms of <see cref="ConditionalLikelihood"/>.
    /// </summary>
    private sealed record Explanation(MeanVariance LogLikelihood, double[] LogChances, double[] Gains, int[] Leaves)
    {
        public static Explanation Of(ConditionalPosterior posterior)
        {
            var likelihood = new ConditionalLikelihood(posterior);
            int[] points = posterior.Trie.Data.Positions;
            int[] leaves = Array.ConvertAll(points, likelihood.LeafOf);
            double[] logChances = [.. leaves.Zip(points, likelihood.LogChance)];
            return new Explanation(likelihood.Total(), logChances, likelihood.Gains, leaves);
        }
    }
}
