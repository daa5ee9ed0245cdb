namespace Bct.Autoregression;

/// <summary>
/// Tries thresholds between the 10th and 90th percentiles, on every core: all choices of one or two on a coarse grid,
/// and then one threshold at a time on a fine grid, from the best so far.
/// </summary>
internal sealed class ThresholdSearch
{
    // The fine grid is in fortieths of the data, and the coarse one takes every fourth of its points.
    private const int Steps = 40;
    private const int Coarse = 4;

    // Values closer than this share of their range differ only by rounding.
    private const double TieShare = 1e-7;

    private readonly double[] grid;
    private readonly Func<double[], ArCandidate[]> score;
    private readonly Work work;
    private readonly HashSet<string> tried = [];
    private readonly List<ArCandidate> candidates = [];

    public ThresholdSearch(double[] values, Func<double[], ArCandidate[]> score, Work work)
    {
        this.score = score;
        this.work = work;
        double[] sorted = (double[])values.Clone();
        Array.Sort(sorted);
        grid =
        [
            .. Enumerable
                .Range(Coarse, Steps + 1 - (2 * Coarse))
                .Select(step => GapNear(sorted, (int)((long)step * (sorted.Length - 1) / Steps)))
                .OfType<double>(),
        ];
    }

    public List<ArCandidate> Run(IEnumerable<int> bins)
    {
        double[] fine = [.. grid.Distinct()];
        double[] coarse = [.. grid.Where((_, step) => step % Coarse == 0).Distinct()];
        foreach (int count in bins.Select(number => Math.Min(number - 1, fine.Length)).Distinct().Order())
        {
            Try(
                count == 2 && coarse.Length > 1
                    ? coarse.SelectMany((low, i) => coarse.Skip(i + 1).Select(high => (double[])[low, high]))
                    :
                    [
                        [.. Enumerable.Range(0, count).Select(i => fine[((2 * i) + 1) * fine.Length / (2 * count)])],
                    ]
            );
            for (int moved = 0, rested = 0; rested < count; moved = (moved + 1) % count)
            {
                double[] best = Best(count);
                Try(
                    fine.Where(value => !best.Contains(value))
                        .Select(value => (double[])[.. best.Where((_, i) => i != moved).Append(value).Order()])
                );
                rested = Best(count).SequenceEqual(best) ? rested + 1 : 0;
            }
        }

        return candidates;
    }

    /// <summary>
    /// Starts from the best that a search of fewer points found with each number of thresholds, and moves one threshold
    /// by one step while that does better.
    /// </summary>
    public List<ArCandidate> Near(IEnumerable<ArCandidate> rough)
    {
        const int Starts = 3;
        double[] fine = [.. grid.Distinct()];
        IEnumerable<double[]> Beside(double[] thresholds) =>
            from moved in Enumerable.Range(0, thresholds.Length)
            from step in (int[])[-1, 1]
            let place = Array.IndexOf(fine, thresholds[moved]) + step
            where place >= 0 && place < fine.Length && !thresholds.Contains(fine[place])
            select (double[])[.. thresholds[..moved], fine[place], .. thresholds[(moved + 1)..]];
        foreach (var same in ArCandidate.Ranked(rough).Select(one => one.Thresholds).GroupBy(one => one.Length))
        {
            Try(same.DistinctBy(Key).Take(Starts));
            for (double[]? best = null; best?.SequenceEqual(Best(same.Key)) != true; )
            {
                Try(Beside(best = Best(same.Key)));
            }
        }

        return candidates;
    }

    private static string Key(double[] thresholds) => new ValueList<double>(thresholds).ToString();

    /// <summary>
    /// The middle of the first gap above a rank, or else the last below it. Values that differ only by rounding count
    /// as tied, so the split is the same in any units.
    /// </summary>
    private static double? GapNear(double[] sorted, int rank)
    {
        double tie = TieShare * (sorted[^1] - sorted[0]);
        IEnumerable<int> ranks = Enumerable
            .Range(rank, sorted.Length - 1 - rank)
            .Concat(Enumerable.Range(1, rank).Select(back => rank - back));
        return ranks
            .Where(below => sorted[below + 1] - sorted[below] > tie)
            .Select(below => (double?)((sorted[below] + sorted[below + 1]) / 2))
            .FirstOrDefault();
    }

    private double[] Best(int count) =>
        ArCandidate.Ranked(candidates.Where(candidate => candidate.Thresholds.Length == count))[0].Thresholds;

    private void Try(IEnumerable<double[]> choices)
    {
        double[][] fresh = [.. choices.Where(choice => tried.Add(Key(choice)))];
        var scores = new ArCandidate[fresh.Length][];
        Cores.For(fresh.Length, i =>
        {
            work.Report("Choosing thresholds and order", i, fresh.Length);
            scores[i] = score(fresh[i]);
        });
        candidates.AddRange(scores.SelectMany(orders => orders));
    }
}
