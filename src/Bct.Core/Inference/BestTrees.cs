using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// Lists trees from the best down, by Lawler's partition. Any tree is the best one with some choices reversed, and
/// falls short of it by the sum of their regrets. A tree's successors each reverse one more choice, later than its
/// last, so every tree has one predecessor, no worse than itself. Each costs its own size, whatever the alphabet.
/// </summary>
internal static class BestTrees
{
    public const string WayOut = "Lower -Depth or raise -Beta.";

    /// <summary>Up to <paramref name="top"/> trees, each with how far its score lies below the best.</summary>
    public static IEnumerable<(GrownTree Tree, double Regret)> List(
        ContextTrie trie,
        Maximiser maximiser,
        int top,
        Work work
    )
    {
        var grower = new TreeGrower(trie, WayOut, work);
        var queue = new PriorityQueue<Candidate, (double Regret, long Order)>();
        var reversed = new Stack<int>();
        double bound = double.PositiveInfinity;
        long made = 0;
        queue.Enqueue(new Candidate(null, -1), (0, made++));
        for (int rank = 1; rank <= top && queue.TryDequeue(out Candidate? candidate, out var key); rank++)
        {
            work.Report("Listing the best trees", rank, top);
            for (Candidate at = candidate; at.Predecessor is not null; at = at.Predecessor)
            {
                reversed.Push(at.Choice);
            }

            int wanted = top - rank;
            GrownTree tree = grower.Grow(
                (place, choice) =>
                {
                    double advantage = maximiser.Advantage(place);
                    double regret = key.Regret + Math.Abs(advantage);
                    if (choice > candidate.Choice && wanted > 0 && regret < bound)
                    {
                        queue.Enqueue(new Candidate(candidate, choice), (regret, made++));
                    }

                    bool reverse = reversed.TryPeek(out int next) && next == choice && reversed.TryPop(out _);
                    return advantage > 0 != reverse;
                }
            );
            if (queue.Count > (2L * wanted) + 1024)
            {
                bound = KeepBest(queue, wanted);
            }

            yield return (tree, key.Regret);
        }
    }

    /// <summary>
    /// Drops the candidates that can no longer be listed, and returns the regret that a new one must beat.
    /// </summary>
    private static double KeepBest(PriorityQueue<Candidate, (double Regret, long Order)> queue, int wanted)
    {
        var kept = new (Candidate, (double Regret, long))[wanted];
        for (int i = 0; i < wanted; i++)
        {
            queue.TryDequeue(out Candidate? candidate, out var key);
            kept[i] = (candidate!, key);
        }

        queue.Clear();
        queue.EnqueueRange(kept);
        return wanted == 0 ? 0 : kept[^1].Item2.Regret;
    }

    private sealed class Candidate(Candidate? predecessor, int choice)
    {
        public Candidate? Predecessor => predecessor;

        public int Choice => choice;
    }
}
