using Bct.Data;
using Bct.Groups;
using Bct.Inference;
using Bct.Leaves;
using Bct.Selection;

namespace Bct.Storage;

/// <summary>Trees and chains of every kind as bytes.</summary>
internal static class TreeCodec
{
    public static void Write(PackWriter writer, ContextTree tree)
    {
        writer.Text(tree.Name);
        writer.Write(tree.Family);
        (int First, int Count)[] questions = Questions(tree.Family.Contexts);
        int QuestionAt(int node) => tree.Shape.IsLeaf(node) ? 0 : Array.IndexOf(questions, tree.Shape.AnswersAt(node));
        writer.Codes(Codes.Of(tree.Shape.Walk().Select(at => QuestionAt(at.Node))), questions.Length);
        void Leaves(IReadOnlyCollection<Leaf> leaves) => writer.List(leaves, leaf => writer.Write(tree.Family, leaf));
        int[] nodes = [.. Enumerable.Range(0, tree.Shape.NodeCount)];
        switch (tree)
        {
            case Tree best:
                Leaves(best.Leaves);
                Array.ForEach<double?>([best.Rank, best.LogPrior, best.LogPosterior, best.LogOdds], writer.Optional);
                break;
            case Chain chain:
                Leaves(chain.Leaves);
                writer.Numbers(chain.Parameters());
                Array.ForEach<double?>(
                    [
                        chain.Index,
                        chain.LogPosterior,
                        chain.LogPrior,
                        chain.Accepted is { } accepted ? (accepted ? 1 : 0) : null,
                    ],
                    writer.Optional
                );
                break;
            case SelectedTree selected:
                writer.List(nodes, node => Leaves(selected.Kept(node) is { } leaf ? [leaf] : []));
                writer.Count((int)selected.Criterion);
                Array.ForEach([selected.Score, selected.Cutoff], writer.Optional);
                break;
            case GroupTree groups:
                writer.List(groups.GroupNames, writer.Text);
                writer.List(nodes, node => Leaves(groups.ByGroup(node) ?? []));
                break;
        }
    }

    public static ContextTree Read(PackReader reader, Type kind)
    {
        string name = reader.Text();
        LeafFamily family = reader.Family();
        (int First, int Count)[] questions = Questions(family.Contexts);
        Codes asked = reader.Codes(questions.Length);
        int next = 0;
        TreeShape shape = TreeShape.Asking(family.Contexts.Arity, (_, _) =>
            questions[next < asked.Length ? asked[next++] : 0]
        );
        Leaf[] Leaves() => reader.List(() => reader.Leaf(family));
        if (kind == typeof(Tree))
        {
            return new Tree(
                name,
                family,
                shape,
                Leaves(),
                (int?)reader.Optional(),
                reader.Optional() ?? 0,
                reader.Optional() ?? 0,
                reader.Optional() ?? 0
            );
        }

        if (kind == typeof(Chain))
        {
            return new Chain(name, family, shape, Leaves(), reader.List(reader.NumberOrInfinity, sizeof(double)))
            {
                Index = (long?)reader.Optional(),
                LogPosterior = reader.Optional(),
                LogPrior = reader.Optional(),
                Accepted = reader.Optional() is { } accepted ? accepted == 1 : null,
            };
        }

        return kind == typeof(SelectedTree)
            ? new SelectedTree(
                name,
                (SymbolFamily)family,
                shape,
                reader.List(() => Leaves().FirstOrDefault()),
                (SelectionCriterion)reader.Small((int)SelectionCriterion.Context)
            )
            {
                Score = reader.Optional(),
                Cutoff = reader.Optional(),
            }
            : new GroupTree(
                reader.List(reader.Text),
                (SymbolFamily)family,
                shape,
                reader.List(() => Leaves() is { Length: > 0 } leaves ? leaves.Cast<SymbolLeaf>().ToArray() : null)
            );
    }

    /// <summary>The answers of each thing that a node may ask: nothing, the past, and each given column.</summary>
    private static (int First, int Count)[] Questions(ContextAlphabet alphabet) =>
        [default, (0, alphabet.Arity), .. Enumerable.Range(0, alphabet.Given.Length).Select(alphabet.Answers)];
}
