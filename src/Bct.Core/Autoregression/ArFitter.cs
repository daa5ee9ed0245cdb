using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Autoregression;

/// <summary>Fits a series. One pass for a set of thresholds serves every order, since a factor holds those of fewer lags.</summary>
internal sealed class ArFitter
{
    // The runners-up that forecasts average over: so many at most, each with at least this share of the best's evidence.
    private const int MostRivals = 31;
    private const double LeastRivalShare = 1e-3;

    private readonly Series series;
    private readonly ArOptions options;
    private readonly Work work;
    private readonly Design design;
    private readonly int skipped;
    private readonly Stretch[] scored;

    public ArFitter(Series series, ArOptions options, Work work)
    {
        (this.series, this.options, this.work) = (series, options.Checked(), work);
        int order = options.Order ?? options.MaxOrder;
        skipped = Math.Max(options.Depth, order);
        scored = TrieInput.After(series.Runs, skipped);
        long points = scored.Sum(stretch => (long)stretch.Length), needed = options.FollowsData || options.Chooses ? 3 : 1;
        if (points < needed)
        {
            throw BctException.BadData(
                "TooShort",
                $"{PlainText.Quote(series.Name)} is too short for depth {options.Depth} and order {order}: the first {skipped} values of a run only give context, and at least {needed} must follow. Lower -Depth or the order.");
        }

        ArModel.RequireInRange(series);
        (double mean, double spread) = Moments(series.Values, centred: !options.NoIntercept);
        if (spread is > 0 and < 1e-100)
        {
            throw BctException.BadData("OutOfRange", $"The values of {PlainText.Quote(series.Name)} are too close together to square. Rescale them.");
        }

        design = options.FollowsData ? new Design(order, !options.NoIntercept, mean, spread > 0 ? spread : 1) : new Design(order, !options.NoIntercept, 0, 1);
        if (series.Values.AsSpan().IndexOfAnyExcept(series.Values[0]) < 0)
        {
            work.Warn($"{PlainText.Quote(series.Name)} is constant, so it has one regime and no noise to measure.");
        }
        else if (10 * (series.ValueCount - points) > series.ValueCount && series.RunCount > 1)
        {
            work.Warn($"{series.ValueCount - points:N0} of the {series.ValueCount:N0} values of {PlainText.Quote(series.Name)} only give context, being among the first {skipped} of a run. A lower -Depth scores more.");
        }
    }

    public ArModel Fit()
    {
        if (!options.Chooses)
        {
            return Fit(Discretizer.Checked(options.Threshold!), design.Order, null, [], work);
        }

        ArCandidate[] candidates = ArCandidate.Ranked(options.Threshold is null ? new ThresholdSearch(series.Values, Score, work).Run(options.Bins) : Score(Discretizer.Checked(options.Threshold)));
        ArCandidate[] close = [.. candidates.Skip(1).Take(MostRivals).TakeWhile(candidate => candidate.Posterior > LeastRivalShare * candidates[0].Posterior)];
        var rivals = new ArModel[close.Length];
        Cores.For(close.Length, i => rivals[i] = Fit(close[i].Thresholds, close[i].Order, null, [], work.Quiet));
        return Fit(candidates[0].Thresholds, candidates[0].Order, candidates, rivals, work);
    }

    private ArModel Fit(double[] thresholds, int order, ArCandidate[]? candidates, ArModel[] rivals, Work progress)
    {
        (ContextTrie trie, FactorTable table, Codes codes) = Group(thresholds, design with { Order = order }, progress);
        TreePosterior posterior = Weigh(trie, table, thresholds, order, progress);
        int open = series.EndsInGap ? 0 : series.Runs[^1].Length;
        return new ArModel(series.Name, posterior, trie.KeepEnd(codes, open, skipped), skipped, candidates)
        {
            Rivals = rivals,
            Transform = series.Transform,
            Recent = series.Values[^Math.Min(open, Math.Max(order, ArModel.RecentShown))..],
            LastValue = series.LastOriginal,
        };
    }

    /// <summary>The mean and the root mean square about it, or about 0. Sums run from the first value, which keeps them small.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Mean, double Spread) Moments(double[] values, bool centred)
    {
        double origin = centred ? values[0] : 0, sum = 0, squares = 0;
        foreach (double value in values)
        {
            (sum, squares) = (sum + (value - origin), squares + ((value - origin) * (value - origin)));
        }

        double mean = centred ? sum / values.Length : 0;
        return (origin + mean, Math.Sqrt(Math.Max(0, (squares / values.Length) - (mean * mean))));
    }

    private ArCandidate[] Score(double[] thresholds)
    {
        (ContextTrie trie, FactorTable table, _) = Group(thresholds, design, work.Quiet);
        IEnumerable<int> orders = options.Order is { } given ? [given] : Enumerable.Range(1, options.MaxOrder);
        return [.. orders.Select(order => new ArCandidate(order, thresholds, Weigh(trie, table, thresholds, order, work.Quiet).LogEvidence))];
    }

    private (ContextTrie, FactorTable, Codes) Group(double[] thresholds, Design columns, Work progress)
    {
        var input = new TrieInput(Discretizer.SymbolsOf(thresholds, series.Values), scored, thresholds.Length + 1, options.Depth, false);
        BuiltTrie built = TrieBuilder.Build(input, progress);
        return (built.Trie, FactorTable.Build(built, input, series.Values, columns, progress), input.Text);
    }

    private TreePosterior Weigh(ContextTrie trie, FactorTable table, double[] thresholds, int order, Work progress)
    {
        Design used = table.Design with { Order = order };
        RegressionPrior prior = options.FollowsData
            ? RegressionPrior.Following(table[trie.Root], table.Design, used, options.PriorVariance)
            : new RegressionPrior(options.Tau ?? 1, options.Lambda ?? 1, options.PriorVariance ?? 1, new double[used.Regressors]);
        return new TreePosterior(trie, new RegressionLeaves(new RegressionFamily(thresholds, table.Design, order, prior), table), new TreePrior(trie.Symbols, options.Beta), progress);
    }
}
