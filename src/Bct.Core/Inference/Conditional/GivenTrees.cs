using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>The most probable trees of a model with given columns.</summary>
internal sealed class GivenTrees
{
    private readonly GivenQuestions questions;
    private readonly ConditionalPosterior posterior;
    private readonly ConditionalTrie trie;

    // The log posterior of the best subtree: of each node, and by stage of a context whose points tell no trees apart.
    private readonly double[] best;
    private readonly double[] bestUnseen;
    private readonly sbyte[] choices;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GivenTrees(GivenQuestions questions, ConditionalPosterior posterior, Work work)
    {
        this.questions = questions;
        this.posterior = posterior;
        trie = posterior.Trie;
        best = new double[trie.NodeCount];
        choices = new sbyte[trie.NodeCount];
        bestUnseen = new double[trie.Questions.Stages];
        Answers = Array.ConvertAll(trie.Questions.ByStage, all => Array.ConvertAll(all, questions.Answers));
        for (int stage = bestUnseen.Length - 1; stage >= 0; stage--)
        {
            (bestUnseen[stage], _) = Best(ConditionalTrie.Unseen, stage);
        }

        for (int node = 0; node < best.Length; node++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (best[node], choices[node]) = Best(node, trie[node].Stage);
        }
    }

    /// <summary>By stage and question.</summary>
    private (int First, int Count)[][] Answers { get; }

    public IEnumerable<Tree> List(string name, SymbolFamily family, int top, Work work)
    {
        var leaves = new Dictionary<int, Leaf>();
        Leaf LeafOf(int context) =>
            leaves.TryGetValue(context, out Leaf? leaf)
                ? leaf
                : leaves[context] = new SymbolLeaf(family, trie.Row(context).ToArray());
        return BestTrees
            .List(choose => Grow(choose, work), top, work)
            .Select(
                (found, place) =>
                    new Tree(
                        name,
                        family,
                        found.Tree.Shape,
                        [.. found.Tree.Leaves.Select(LeafOf)],
                        place + 1,
                        found.Tree.LogPrior,
                        Subtree(trie.Root, 0) - found.Regret,
                        found.Regret
                    )
            );
    }

    /// <summary>The question that the best tree asks at a node, or <see cref="ConditionalPosterior.Stop"/>.</summary>
    public int Choice(int node) => choices[node];

    private IEnumerable<int> Options(int stage) =>
        Enumerable.Range(ConditionalPosterior.Stop, trie.Questions[stage].Length + 1);

    private double Subtree(int context, int stage) => context >= 0 ? best[context] : bestUnseen[stage];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Score, sbyte Choice) Best(int context, int stage)
    {
        (double Score, sbyte Choice) most = (double.NegativeInfinity, ConditionalPosterior.Stop);
        for (sbyte choice = ConditionalPosterior.Stop; choice < trie.Questions[stage].Length; choice++)
        {
            double score = Score(context, stage, choice);
            most = score > most.Score ? (score, choice) : most;
        }

        return most;
    }

    /// <summary>The log posterior of the best subtree that starts with a choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Score(int context, int stage, int choice)
    {
        double score = posterior.LogChance(context, stage, choice);
        if (choice == ConditionalPosterior.Stop)
        {
            return score;
        }

        Question question = trie.Questions[stage][choice];
        int answers = Answers[stage][choice].Count;
        score += ((answers - 1) * bestUnseen[question.Next]) + bestUnseen[question.After(answers - 1)];
        foreach (ConditionalTrie.Edge edge in context >= 0 ? trie.Children(context, choice) : [])
        {
            score += edge.Child >= 0 ? best[edge.Child] - bestUnseen[question.After(edge.Answer)] : 0;
        }

        return score;
    }

    private (TreeShape Shape, List<int> Leaves, double LogPrior) Grow(Chooser choose, Work work)
    {
        List<(int Context, int Stage)> nodes = [(trie.Root, 0)];
        List<int> leaves = [];
        double logPrior = 0;
        TreeShape shape = TreeShape.Asking(questions.Alphabet.Arity, (node, _) =>
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (int context, int stage) = nodes[node];
            int choice = choose([.. Options(stage).Select(one => Score(context, stage, one))]) - 1;
            logPrior += posterior.LogChance(ConditionalTrie.Unseen, stage, choice);
            if (choice == ConditionalPosterior.Stop)
            {
                leaves.Add(context);
                return default;
            }

            for (int answer = 0; answer < Answers[stage][choice].Count; answer++)
            {
                nodes.Add((trie.Child(context, stage, choice, answer), trie.Questions[stage][choice].After(answer)));
            }

            return Answers[stage][choice];
        });
        return (shape, leaves, logPrior);
    }
}
