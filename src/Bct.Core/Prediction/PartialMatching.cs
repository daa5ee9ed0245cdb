using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Prediction;

/// <summary>
/// Prediction by partial matching, as Bunton (1997) and Pearce and Wiggins (2004) describe it: contexts of bounded
/// length, escape method C, interpolated smoothing, exclusion, update exclusion, and a start from the shortest
/// deterministic context if there is one.
/// </summary>
internal sealed class PartialMatching(int symbols, int orderBound = 10)
{
    // A gram, and its room in the larger array that is about to be made.
    private const long BytesPerGram = 50;

    // The time at which each symbol was last excluded.
    private readonly int[] excludedAt = new int[symbols];

    // The nodes of the last 0, 1, ... symbols, and of the same followed by the current symbol.
    private readonly int[] contexts = new int[orderBound + 2];

    // A trie of all strings seen, in time order. Node 0 is the empty string, and so also means none.
    private Gram[] grams = new Gram[1024];
    private int gramCount = 1;
    private int longest;
    private int time;

    /// <summary>The total surprise of all symbols, in nats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Loss(Sequence sequence, Work work)
    {
        double loss = 0;
        foreach (Run run in sequence.Runs)
        {
            StartRun();
            for (int position = run.Start; position < run.End; position++)
            {
                if (position % StepsPerReport.Slow == 0)
                {
                    work.Report("Matching", position, sequence.SymbolCount);
                }

                loss -= Math.Log(Probability(sequence.Codes[position], []));
                Learn(sequence.Codes[position]);
            }
        }

        return loss;
    }

    public void StartRun() => longest = 0;

    /// <summary>Takes these symbols, the most recent first, for the past, without learning them.</summary>
    public void Recall(ReadOnlySpan<int> past)
    {
        for (longest = 0; longest < Math.Min(past.Length, orderBound); longest++)
        {
            int gram = Child(0, past[longest]);
            for (int lag = longest - 1; lag >= 0 && gram > 0; lag--)
            {
                gram = Child(gram, past[lag]);
            }

            if (gram == 0)
            {
                return;
            }

            contexts[longest + 1] = gram;
        }
    }

    /// <summary>The probability that a symbol comes next; and into the law, unless it is empty, that of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Probability(int symbol, Span<double> law)
    {
        time++;
        law.Clear();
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
        double escape = 1;
        double share = 0;
        double total = 0;
        int excluded = 0;
        for (int order = start; order >= 0; order--)
        {
            double own = 0;
            double all = 0;
            double fresh = 0;
            double distinct = 0;
            for (int child = grams[contexts[order]].FirstChild; child > 0; child = grams[child].NextSibling)
            {
                ref Gram gram = ref grams[child];
                int count = standsIn && order == start ? gram.Count : gram.NovelCount;
                own = gram.Symbol == symbol ? count : own;
                all = all + count;
                distinct = distinct + 1;
                if (excludedAt[gram.Symbol] != time)
                {
                    excludedAt[gram.Symbol] = time;
                    fresh = fresh + count;
                    excluded = excluded + 1;
                }
            }

            if (fresh > 0)
            {
                double weight = escape / (fresh + distinct);
                share = share + (weight * own);
                total = total + (weight * all);
                escape = weight * distinct;
                for (
                    int child = grams[contexts[order]].FirstChild;
                    child > 0 && !law.IsEmpty;
                    child = grams[child].NextSibling
                )
                {
                    law[grams[child].Symbol] +=
                        weight * (standsIn && order == start ? grams[child].Count : grams[child].NovelCount);
                }
            }
        }

        double uniform = escape / (symbols + 1 - excluded);
        total += symbols * uniform;
        foreach (ref double probability in law)
        {
            probability = (probability + uniform) / total;
        }

        return (share + uniform) / total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(int symbol)
    {
        if (gramCount + orderBound >= grams.Length)
        {
            Limits.RequireMemory(BytesPerGram * gramCount, "PPM", "Use less data or a lower -Depth.");
            Arrays.Reserve(ref grams, gramCount + orderBound + 1L);
        }

        bool predicted = false;
        for (int order = longest; order >= 0; order--)
        {
            int child = Child(contexts[order], symbol);
            bool known = child > 0;
            if (!known)
            {
                child = gramCount++;
                grams[child] = new Gram { Symbol = symbol, NextSibling = grams[contexts[order]].FirstChild };
                grams[contexts[order]].FirstChild = child;
            }

            grams[child].Count++;
            grams[child].NovelCount += predicted ? 0 : 1;
            (predicted, contexts[order + 1]) = (predicted || known, child);
        }

        longest = Math.Min(longest + 1, orderBound);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Child(int gram, int symbol)
    {
        int child = grams[gram].FirstChild;
        while (child > 0 && grams[child].Symbol != symbol)
        {
            child = grams[child].NextSibling;
        }

        return child;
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
