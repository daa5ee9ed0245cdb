using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Entropy;

/// <summary>
/// Prediction by partial matching, as Bunton (1997) and Pearce and Wiggins (2004) describe it: contexts of up to 10
/// symbols, escape method C, interpolated smoothing, exclusion, update exclusion, and a start from the shortest
/// deterministic context if there is one.
/// </summary>
internal sealed class PartialMatching(int symbols)
{
    private const int OrderBound = 10;

    // The time at which each symbol was last excluded.
    private readonly int[] excludedAt = new int[symbols];

    // The nodes of the last 0, 1, ... symbols, and of the same followed by the current symbol.
    private readonly int[] contexts = new int[OrderBound + 2];

    // A trie of all strings seen, in time order. Node 0 is the empty string, and so also means none.
    private Gram[] grams = new Gram[1024];
    private int gramCount = 1;

    /// <summary>The total surprise of all symbols, in nats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Loss(Sequence sequence, Work work)
    {
        double loss = 0;
        foreach (Run run in sequence.Runs)
        {
            for (int position = run.Start; position < run.End; position++)
            {
                if ((position & 0x3FF) == 0)
                {
                    work.Report("Matching", position, sequence.SymbolCount);
                }

                int order = Math.Min(OrderBound, position - run.Start);
                loss -= Math.Log(Probability(sequence.Codes[position], order, position + 1));
                Learn(sequence.Codes[position], order);
            }
        }

        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Probability(int symbol, int longest, int time)
    {
        int start = -1;
        bool deterministic = false;
        while (!deterministic && start < longest && grams[contexts[start + 1]].FirstChild is > 0 and int first)
        {
            start++;
            deterministic = grams[first].NextSibling == 0;
        }

        // A deterministic context that stands in for longer ones has the counts that they would have kept from it.
        bool standsIn = deterministic && start < longest && grams[contexts[start + 1]].FirstChild > 0;

        // Exclusion leaves the shares of all symbols short of 1 or over it, so their total is kept to divide by.
        double escape = 1, share = 0, total = 0;
        int excluded = 0;
        for (int order = start; order >= 0; order--)
        {
            double own = 0, all = 0, fresh = 0, distinct = 0;
            for (int child = grams[contexts[order]].FirstChild; child > 0; child = grams[child].NextSibling)
            {
                ref Gram gram = ref grams[child];
                int count = standsIn && order == start ? gram.Count : gram.NovelCount;
                own = gram.Symbol == symbol ? count : own;
                (all, distinct) = (all + count, distinct + 1);
                if (excludedAt[gram.Symbol] != time)
                {
                    (excludedAt[gram.Symbol], fresh, excluded) = (time, fresh + count, excluded + 1);
                }
            }

            if (fresh > 0)
            {
                double weight = escape / (fresh + distinct);
                (share, total, escape) = (share + (weight * own), total + (weight * all), weight * distinct);
            }
        }

        double uniform = escape / (symbols + 1 - excluded);
        return (share + uniform) / (total + (symbols * uniform));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(int symbol, int longest)
    {
        if (gramCount + OrderBound >= grams.Length)
        {
            Limits.RequireMemory(50L * gramCount, "The PPM estimate", "Use less data.");
            Arrays.Reserve(ref grams, gramCount + OrderBound + 1L);
        }

        bool predicted = false;
        for (int order = longest; order >= 0; order--)
        {
            int child = grams[contexts[order]].FirstChild;
            while (child > 0 && grams[child].Symbol != symbol)
            {
                child = grams[child].NextSibling;
            }

            bool known = child > 0;
            if (!known)
            {
                grams[child = gramCount++] = new Gram { Symbol = symbol, NextSibling = grams[contexts[order]].FirstChild };
                grams[contexts[order]].FirstChild = child;
            }

            grams[child].Count++;
            grams[child].NovelCount += predicted ? 0 : 1;
            (predicted, contexts[order + 1]) = (predicted || known, child);
        }
    }

    private struct Gram
    {
        public int Symbol;
        public int FirstChild;
        public int NextSibling;
        public int Count;

        /// <summary>The occurrences that no longer context had already predicted.</summary>
        public int NovelCount;
    }
}
