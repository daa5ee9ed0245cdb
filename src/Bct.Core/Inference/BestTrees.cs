using Bct.Tries;

namespace Bct.Inference;

/// <summary>Takes one of a context's options, given the best score that each leads to.</summary>
internal delegate int Chooser(ReadOnlySpan<double> scores);

/// <summary>
/// Lists trees from the best down, by Lawler's partition. Any tree is the best one with some choices changed, and
/// falls short of it by the sum of their regrets. A tree's successors each change one more choice, later than its
/// last, so every tree has one predecessor, no worse than itself. Each costs its own size, whatever the alphabet.
/// </summary>
internal static class BestTrees
{
    public const string WayOut = "Lower -Depth or raise -Beta.";

    // The queue is trimmed only once it has so much to lose, since trimming sorts it.
    private const int QueueSlack = 1024;

    /// <summary>Up to <paramref name="top"/> trees, each with how far its score lies below the best.</summary>
    public static IEnumerable<(GrownTree Tree, double Regret)> List(
        ContextTrie trie,
        Maximiser maximiser,
        int top,
        Work work
    )
    {
        var grower = new TreeGrower(trie, WayOut, work);
        return List(choose => grower.Grow((place, _) => choose([0, maximiser.Advantage(place)]) == 1), top, work);
    }

    /// <summary>The same for any kind of tree, which must ask about its contexts in a fixed order.</summary>
    public static IEnumerable<(TTree Tree, double Regret)> List<TTree>(Func<Chooser, TTree> grow, int top, Work work)
    {
        var queue = new PriorityQueue<Candidate, (double Regret, long Order)>();
        var changed = new Stack<Candidate>();
        double bound = double.PositiveInfinity;
        long made = 0;
        queue.Enqueue(new Candidate(null, -1, 0), (0, made++));
        for (int rank = 1; rank <= top && queue.TryDequeue(out Candidate? candidate, out var key); rank++)
        {
            work.Report("Listing the best trees", rank, top);
            for (Candidate at = candidate; at.Predecessor is not null; at = at.Predecessor)
            {
                changed.Push(at);
            }

            int wanted = top - rank;
            int choice = -1;
            TTree tree = grow(scores =>
            {
                int best = Best(scores);
                choice++;
                for (int option = 0; choice > candidate.Choice && wanted > 0 && option < scores.Length; option++)
                {
                    double regret = key.Regret + (scores[best] - scores[option]);
                    if (option != best && regret < bound)
                    {
                        queue.Enqueue(new Candidate(candidate, choice, option), (regret, made++));
                    }
                }

                return changed.TryPeek(out Candidate? next) && next.Choice == choice ? changed.Pop().Option : best;
            });
            if (queue.Count > (2L * wanted) + QueueSlack)
            {
                bound = KeepBest(queue, wanted);
            }

            yield return (tree, key.Regret);
        }
    }

    /// <summary>Of options that tie, the first.</summary>
    private static int Best(ReadOnlySpan<double> scores)
    {
        int best = 0;
        for (int option = 1; option < scores.Length; option++)
        {
            best = scores[option] > scores[best] ? option : best;
        }

        return best;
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

    private sealed class Candidate(Candidate? predecessor, int choice, int option)
    {
        public Candidate? Predecessor => predecessor;

        public int Choice => choice;

        public int Option => option;
    }
}
