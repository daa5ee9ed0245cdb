using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Checks;

/// <summary>
/// The sums of p^(3/4), p^(1/2) and p^(1/4) over the symbols of a law. Among many symbols, those with the same counts
/// at a node and all its ancestors are taken together. Threads may share it.
/// </summary>
internal sealed class FlatTotals(int symbols)
{
    // A shorter row is not worth keeping, and a lighter part changes no sum.
    private const int LongRow = 8;
    private const double Negligible = 1e-18;

    private readonly ConcurrentDictionary<int, Alike[]> known = new();

    /// <summary>Their logarithms, and that of the number of symbols.</summary>
    /// <param name="law">Its parts must start at the root and leave out no node.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Logs(CountMixture law)
    {
        Sums sums = symbols > CountMixture.FewSymbols ? ByClass(law) : BySymbol(law);
        return [Math.Log(sums.ThreeQuarters), Math.Log(sums.Half), Math.Log(sums.Quarter), Math.Log(symbols)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums BySymbol(CountMixture law)
    {
        Span<double> probabilities = stackalloc double[symbols];
        law.CopyTo(probabilities);
        Sums sums = default;
        foreach (double probability in probabilities)
        {
            sums.Add(probability, 1);
        }

        return sums;
    }

    /// <summary>All symbols start at the floor, and each node raises those that it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums ByClass(CountMixture law)
    {
        Sums sums = default;
        sums.Add(law.Floor, symbols);
        for (int level = 0; level < law.Parts.Count; level++)
        {
            (int node, double weight) = law.Parts[level];
            if (weight * law.Counts.Total(node) < Negligible * law.Floor)
            {
                continue;
            }

            foreach ((long[] counts, int size) in ClassesAt(law, level))
            {
                double before = law.Floor;
                for (int above = 0; above < level; above++)
                {
                    before += law.Parts[above].Weight * counts[above];
                }

                sums.Add(before + (weight * counts[level]), size);
                sums.Add(before, -size);
            }
        }

        return sums;
    }

    private Alike[] ClassesAt(CountMixture law, int level)
    {
        int node = law.Parts[level].Node;
        if (known.TryGetValue(node, out Alike[]? kept))
        {
            return kept;
        }

        SymbolCount[] row = law.Counts.Row(node);
        long[][] paths = Array.ConvertAll(row, entry => CountsOf(law, level, entry.Symbol));
        Array.Sort(paths, (one, other) => one.AsSpan().SequenceCompareTo(other));
        var classes = new List<Alike>();
        foreach (long[] counts in paths)
        {
            if (classes.Count > 0 && counts.AsSpan().SequenceEqual(classes[^1].Counts))
            {
                classes[^1] = classes[^1] with { Size = classes[^1].Size + 1 };
            }
            else
            {
                classes.Add(new Alike(counts, 1));
            }
        }

        return row.Length < LongRow ? [.. classes] : known[node] = [.. classes];
    }

    private static long[] CountsOf(CountMixture law, int level, int symbol)
    {
        long[] counts = new long[level + 1];
        for (int above = 0; above <= level; above++)
        {
            counts[above] = law.Counts.Find(law.Parts[above].Node, symbol).Count;
        }

        return counts;
    }

    /// <summary>So many symbols with these counts, from the root down.</summary>
    private readonly record struct Alike(long[] Counts, int Size);

    private struct Sums
    {
        public double ThreeQuarters;
        public double Half;
        public double Quarter;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double probability, int times)
        {
            double root = Math.Sqrt(probability);
            double fourth = Math.Sqrt(root);
            ThreeQuarters += times * (root * fourth);
            Half += times * root;
            Quarter += times * fourth;
        }
    }
}
