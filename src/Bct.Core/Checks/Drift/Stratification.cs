using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Says which old points each new one is compared with: those of its leaf in the baseline's best tree that have its
/// values of all the columns; or, if there are none, all those of its leaf.
/// </summary>
internal sealed class Stratification
{
    // The law may change within one of the model's bins, so a column that tells is cut finer: to so many points a
    // slice.
    private const int PointsPerSlice = 40;
    private const int MostSlices = 64;

    private readonly ConditionalModel baseline;
    private readonly GivenFit fit;
    private readonly Work work;
    private readonly (int Column, Covariate Slices)[] sliced;
    private readonly KeyNumbers strata = new();
    private readonly KeyNumbers clusters = new();
    private readonly int longestCluster;

    /// <param name="fit">The baseline's, tuned.</param>
    /// <param name="after">The points of the new data.</param>
    public Stratification(
        ConditionalModel baseline,
        GivenFit fit,
        Observed before,
        Sequence data,
        Observed after,
        Work work
    )
    {
        (this.baseline, this.fit, this.work) = (baseline, fit, work);
        int[] telling =
        [
            .. Enumerable
                .Range(0, fit.Covariates.Length)
                .Where(i => fit.Covariates[i].Thresholds is not null && baseline.Given[i].LogBayesFactor > 0),
        ];
        double slices = Math.Min(
            Math.Pow((double)fit.Points.Points / PointsPerSlice, 1.0 / Math.Max(telling.Length, 1)),
            MostSlices
        );
        sliced = Array.ConvertAll(telling, i => (i, Covariate.Sliced(baseline.Data.Given[i], (int)slices)));

        AreRuns = baseline.AsCases || Math.Min(baseline.Data.RunCount, data.RunCount) >= Clusters.FewRuns;
        longestCluster = AreRuns
            ? int.MaxValue
            : Clusters.StretchLength(Math.Min(before.Positions.Length, after.Positions.Length));
        (StratumPoint Exact, int Loose)[] old = [.. Points(baseline.Data, before, isNew: false)];
        HashSet<int> known = [.. old.Select(one => one.Exact.Stratum), .. old.Select(one => one.Loose)];
        var now = Points(data, after, isNew: true).ToLookup(one => known.Contains(one.Exact.Stratum));
        StratumPoint[] exact = [.. old.Concat(now[true]).Select(one => one.Exact)];
        Comparisons = now[false].Any()
            ? [exact, [.. old.Concat(now[false]).Select(one => one.Exact with { Stratum = one.Loose })]]
            : [exact];
        Unmatched = now[false].Count(one => !known.Contains(one.Loose));
    }

    /// <summary>Whether the clusters are whole cases or runs, and not stretches of them.</summary>
    public bool AreRuns { get; }

    /// <summary>Each has all the old points. No new point is in two.</summary>
    public StratumPoint[][] Comparisons { get; }

    /// <summary>The new points that have no old one to be compared with.</summary>
    public int Unmatched { get; }

    /// <summary>Whether a column tells more than its bins do, for all that is known.</summary>
    public bool IsSliced => sliced.Length > 0;

    /// <summary>What the best tree asks in a context, or <see cref="ConditionalPosterior.Stop"/>.</summary>
    public int Asked(int context) => context < 0 ? ConditionalPosterior.Stop : fit.Trees(work).Choice(context);

    private IEnumerable<(StratumPoint Exact, int Loose)> Points(Sequence source, Observed data, bool isNew)
    {
        var cursor = new OriginCursor(source.Runs, baseline.PadStart);
        Codes[] slices = Array.ConvertAll(sliced, one => one.Slices.Encode(source.Given[one.Column]));
        foreach (int position in data.Positions)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (int run, int item) = cursor.Locate(position);
            int leaf = LeafOf(data, position);
            int loose = strata.NumberOf(KeyNumbers.Pair(-1, leaf));
            foreach (Codes column in slices)
            {
                loose = strata.NumberOf(KeyNumbers.Pair(loose, column[item]));
            }

            int exact = loose;
            for (int column = 0; column < fit.Covariates.Length; column++)
            {
                exact = strata.NumberOf(KeyNumbers.Pair(exact, data.Variables[column].At(position)));
            }

            long cluster = KeyNumbers.Pair(isNew ? ~run : run, (item - source.Runs[run].Start) / longestCluster);
            yield return (
                new StratumPoint(position, isNew, data.Target.At(position), leaf, exact, clusters.NumberOf(cluster)),
                loose
            );
        }
    }

    /// <summary>It may be a context that the baseline never had.</summary>
    private int LeafOf(Observed data, int position)
    {
        (int context, int stage) = (fit.Trie.Root, 0);
        while (Asked(context) is var choice and not ConditionalPosterior.Stop)
        {
            Question question = fit.Trie.Questions[stage][choice];
            int answer = data.Variables[question.Variable].At(position);
            (context, stage) = (fit.Trie.Child(context, stage, choice, answer), question.After(answer));
        }

        return context;
    }
}
