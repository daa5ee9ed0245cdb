using System.Runtime.CompilerServices;

namespace Bct.Checks;

/// <summary>One point of a baseline or of new data.</summary>
/// <param name="Leaf">Its context in the baseline's best tree.</param>
/// <param name="Stratum">With no drift, the points of a stratum have one law.</param>
/// <param name="Cluster">Its case, run or stretch.</param>
internal readonly record struct StratumPoint(int Position, bool IsNew, int Symbol, int Leaf, int Stratum, int Cluster);

/// <summary>
/// Some old and new points, compared within each stratum and then summed, as Mantel and Haenszel (1959) do. How many
/// fall in each stratum then makes no difference.
/// </summary>
internal sealed class Strata
{
    private readonly StratumPoint[] points;
    private readonly KeyNumbers numbers = new();

    // By the number of a stratum, and of a symbol in one.
    private (int Old, int New)[] sizes = new (int, int)[8];
    private (int Stratum, int Symbol, int Old, int New)[] cells = new (int, int, int, int)[8];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Strata(StratumPoint[] points)
    {
        this.points = points;
        var cellNumbers = new KeyNumbers();
        foreach (StratumPoint point in points)
        {
            int stratum = numbers.NumberOf(point.Stratum);
            int cell = cellNumbers.NumberOf(KeyNumbers.Pair(stratum, point.Symbol));
            Arrays.Reserve(ref sizes, stratum + 1);
            Arrays.Reserve(ref cells, cell + 1);
            (cells[cell].Stratum, cells[cell].Symbol) = (stratum, point.Symbol);
            (point.IsNew ? ref sizes[stratum].New : ref sizes[stratum].Old)++;
            (point.IsNew ? ref cells[cell].New : ref cells[cell].Old)++;
        }

        cells = [.. cells.Take(cellNumbers.Count).Where(cell => IsShared(cell.Stratum))];
        Compared = sizes.Sum(size => size.Old > 0 ? size.New : 0);
    }

    /// <summary>The new points whose stratum has old ones.</summary>
    public int Compared { get; }

    /// <summary>Those of each stratum.</summary>
    public IEnumerable<Contrast[]> Contrasts =>
        cells.GroupBy(
            cell => cell.Stratum,
            (stratum, same) =>
                same.Select(cell => new Contrast(
                        cell.Symbol,
                        cell.Old,
                        sizes[stratum].Old,
                        cell.New,
                        sizes[stratum].New
                    ))
                    .ToArray()
        );

    /// <summary>Those of all strata together, the old points being weighed to the new mix.</summary>
    public Contrast[] Pooled()
    {
        long before = sizes.Sum(size => size.New > 0 ? size.Old : 0);
        return
        [
            .. Totals()
                .Select(one => new Contrast(
                    one.Symbol,
                    (long)Math.Round(one.Expected * before),
                    before,
                    (long)Math.Round(one.Observed * Compared),
                    Compared
                )),
        ];
    }

    /// <summary>
    /// For each symbol: its share of the new points that are compared, the share that the old ones lead one to expect,
    /// and the square of its standard score if the points are independent.
    /// </summary>
    public (int Symbol, double Observed, double Expected, double Square)[] Totals() =>
        [
            .. cells.GroupBy(
                cell => cell.Symbol,
                (symbol, same) =>
                {
                    (double hits, double expected, double excess, double variance) = (0, 0, 0, 0);
                    foreach ((int stratum, _, double old, double now) in same)
                    {
                        (double before, double after) = sizes[stratum];
                        (double size, double all) = (before + after, old + now);
                        hits += now;
                        expected += after * old / before;
                        excess += now - (all * after / size);
                        variance += all * (size - all) * before * after / (size * size * (size - 1));
                    }

                    return (
                        symbol,
                        hits / Compared,
                        expected / Compared,
                        variance > 0 ? excess * excess / variance : 0
                    );
                }
            ),
        ];

    /// <summary>
    /// The evidence that a symbol's frequency has changed, allowing for events that come in clusters.
    /// </summary>
    /// <param name="areExchangeable">
    /// Whether the clusters are cases or runs. Stretches are not, since an outage fills a few of them. Their points are
    /// taken one by one, and discounted as in <see cref="Clusters"/>.
    /// </param>
    public double Information(int symbol, bool areExchangeable)
    {
        StratumPoint[] shared = Array.FindAll(points, point => IsShared(numbers.IndexOf(point.Stratum)));
        return areExchangeable
            ? Exchanged(shared, symbol)
            : Exchanged([.. shared.Select((point, i) => point with { Cluster = i })], symbol)
                / Math.Max(1, Dispersion(Array.FindAll(shared, point => point.IsNew), symbol));
    }

    /// <summary>By how much the clusters of some points differ more than independent events would.</summary>
    private static double Dispersion(StratumPoint[] points, int symbol)
    {
        double Hit(StratumPoint point) => point.Symbol == symbol ? 1 : 0;
        Dictionary<int, double> shares = points
            .GroupBy(point => point.Stratum)
            .ToDictionary(same => same.Key, same => same.Average(Hit));
        double Excess(StratumPoint point) => Hit(point) - shares[point.Stratum];
        double squares = points.GroupBy(point => point.Cluster).Sum(same => Math.Pow(same.Sum(Excess), 2));
        return squares == 0 ? 1 : squares / points.Sum(point => Math.Pow(Excess(point), 2));
    }

    private double Exchanged(StratumPoint[] shared, int symbol)
    {
        Dictionary<int, int> visits = shared
            .GroupBy(point => point.Cluster)
            .ToDictionary(same => same.Key, same => same.Count());

        // A cluster's excess is scaled by the root of its visits, so that the longest do not drown the rest.
        double Weight(StratumPoint point) => 1 / Math.Sqrt(visits[point.Cluster]);
        var sums = new (double All, double Hits, double New)[numbers.Count];
        foreach (StratumPoint point in shared)
        {
            ref var sum = ref sums[numbers.IndexOf(point.Stratum)];
            sum.All += Weight(point);
            sum.Hits += point.Symbol == symbol ? Weight(point) : 0;
            sum.New += point.IsNew ? Weight(point) : 0;
        }

        double observed = 0;
        var clusters = new Dictionary<int, ClusterKind>();
        foreach (StratumPoint point in shared)
        {
            int stratum = numbers.IndexOf(point.Stratum);
            double excess =
                Weight(point) * ((point.Symbol == symbol ? 1 : 0) - (sums[stratum].Hits / sums[stratum].All));
            observed += point.IsNew ? excess : 0;

            // Bessel's correction, since the frequency comes from these same points.
            double size = sizes[stratum].Old + sizes[stratum].New;
            ClusterKind cluster = clusters.GetValueOrDefault(point.Cluster);
            clusters[point.Cluster] = new ClusterKind(
                cluster.Excess + (excess * Math.Sqrt(size / (size - 1))),
                cluster.Share + (sums[stratum].New / sums[stratum].All / visits[point.Cluster]),
                1
            );
        }

        return PermutationTest.Information(clusters.Values, observed);
    }

    private bool IsShared(int stratum) => sizes[stratum] is { Old: > 0, New: > 0 };
}
