using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// The contexts of a model with given columns, each once, averaged over all trees. What follows one is governed by the
/// shorter context at which the tree stops; or by its own data, if the tree asks what it does not answer.
/// </summary>
internal sealed class GivenContexts(string name, GivenFit fit)
{
    private readonly ConditionalTrie trie = fit.Posterior.Trie;
    private readonly ConditionalLaw law = new(fit.Posterior, fit.Posterior.Trie.Data);

    /// <summary>Contexts of the past alone come first; then those of each set of columns' values.</summary>
    public IEnumerable<ContextRow> List(int maxDepth, long minCount, double tail, Work work)
    {
        var pending = new Stack<(int Context, int Stage, int[] Codes, Leaf? Parent)>([(trie.Root, 0, [], null)]);
        for (long done = 0; pending.TryPop(out var at); done++)
        {
            work.Report("Listing contexts", done, trie.NodeCount);
            SymbolLeaf leaf = LeafOf(at.Context);
            yield return Describe(
                at.Context,
                at.Stage,
                new(name, fit.Family.Contexts, at.Codes, tail) { Parent = () => at.Parent },
                leaf
            );

            int depth = fit.Family.Contexts.Past(at.Codes).Length;
            for (int i = trie.Questions[at.Stage].Length - 1; i >= 0; i--)
            {
                // Of the routes to a context, this is the one that asks its columns in order and then its past.
                Question question = trie.Questions[at.Stage][i];
                bool isNext = fit.Questions.IsColumn(question) ? at.Stage < 1 << question.Variable : depth < maxDepth;
                foreach (
                    ConditionalTrie.Edge edge in isNext ? Enumerable.Reverse(Children(at.Context, i, question)) : []
                )
                {
                    if (trie.Total(edge.Child) >= minCount)
                    {
                        int code = fit.Questions.Answers(question).First + edge.Answer;
                        pending.Push((edge.Child, question.After(edge.Answer), [.. at.Codes, code], leaf));
                    }
                }
            }
        }
    }

    private ConditionalTrie.Edge[] Children(int context, int number, Question question) =>
        context >= 0
            ? trie.Children(context, number).ToArray()
            : [new(trie.Data.Variables[question.Variable].At(~context), context)];

    private SymbolLeaf LeafOf(int context) => new(fit.Family, trie.Row(context).ToArray());

    private SymbolContext Describe(int context, int stage, ContextFacts facts, SymbolLeaf leaf)
    {
        int columns = (1 << fit.Questions.Columns) - 1;
        law.MoveTo(trie.PointOf(context));
        LeafMixture? mixture = null;
        double left = 1;
        foreach (var shorter in law.Contexts.Where(one => one.Stage < stage && (one.Stage & columns & ~stage) == 0))
        {
            mixture = LeafMixture.Add(mixture, shorter.Weight, LeafOf(shorter.Context));
            left -= shorter.Weight;
        }

        double logStop = fit.Posterior.LogChance(context, stage, ConditionalPosterior.Stop);
        facts = facts with
        {
            LogStop = logStop,
            LogLeaf = LogReach(trie.PointOf(context), stage) + logStop,
            Governing = LeafMixture.Add(mixture, left, leaf),
        };
        return fit.Family.Describe(facts, leaf, null);
    }

    /// <summary>
    /// That the tree has the context of the point at hand at a stage, which may be too small for a double.
    /// </summary>
    private double LogReach(int position, int last)
    {
        double[] logs = [0, .. Enumerable.Repeat(double.NegativeInfinity, trie.Questions.Stages - 1)];
        foreach ((int stage, int context, _, _) in law.Contexts.TakeWhile(one => one.Stage < last))
        {
            for (int i = 0; i < trie.Questions[stage].Length; i++)
            {
                Question question = trie.Questions[stage][i];
                int next = question.After(trie.Data.Variables[question.Variable].At(position));
                logs[next] = LogMath.Add(logs[next], logs[stage] + fit.Posterior.LogChance(context, stage, i));
            }
        }

        return logs[last];
    }
}
