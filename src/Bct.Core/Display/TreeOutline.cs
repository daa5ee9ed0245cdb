using System.Text;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Display;

/// <summary>One drawn node: a context, a folded path to one, or several unseen leaves together.</summary>
internal sealed class OutlineNode(string label, string edge, int depth)
{
    /// <summary>Its context, with long repeats shortened.</summary>
    public string Label => label;

    /// <summary>The symbols from its drawn parent down to it.</summary>
    public string Edge => edge;

    public int Depth => depth;

    /// <summary>What follows the context, if the tree has it as one.</summary>
    public ContextRow[] Rows { get; init; } = [];

    public List<OutlineNode> Children { get; } = [];
}

/// <summary>A tree as it is drawn, in any medium. In a large tree, unseen leaves and the unary paths among them are folded.</summary>
internal static class TreeOutline
{
    private const int MostUnfolded = 32;
    private const int LongRepeat = 6;

    public static string Title(ContextTree tree)
    {
        int contexts = tree.ContextCount;
        return $"{PlainText.Visible(tree.Name)}: {tree.Caption}, depth {tree.Shape.Depth}, {contexts:N0} context{(contexts == 1 ? "" : "s")}";
    }

    public static OutlineNode Of(ContextTree tree)
    {
        TreeShape shape = tree.Shape;
        bool fold = shape.LeafCount > MostUnfolded && Array.Exists(tree.Leaves, leaf => leaf.Observations > 0);
        bool IsAbsent(int node) => shape.IsLeaf(node) && tree.LeafOf(node) is null;
        bool IsFolded(int node) => fold && shape.IsLeaf(node) && tree.LeafOf(node)?.Observations == 0;

        OutlineNode? root = null;

        // For each depth on the current path: the drawn node that children attach to, and unseen leaves passed on the way.
        var path = new List<(OutlineNode Drawn, int Passed)>();
        var groups = new List<(OutlineNode Parent, int Unseen)>();
        foreach ((int node, List<int> context) in shape.Walk().Where(at => !IsAbsent(at.Node) && !IsFolded(at.Node)))
        {
            int depth = context.Count;
            path.RemoveRange(depth, path.Count - depth);
            int[] children = shape.IsLeaf(node) ? [] : [.. Enumerable.Range(shape.Child(node, 0), shape.Arity).Where(child => !IsAbsent(child))];
            int unseen = children.Count(IsFolded), passed = (depth == 0 ? 0 : path[^1].Passed) + unseen;
            if (depth > 0 && unseen > 0 && children.Length - unseen == 1 && !shape.IsLeaf(children.First(child => !IsFolded(child))))
            {
                path.Add((path[^1].Drawn, passed));
                continue;
            }

            ContextAlphabet alphabet = tree.Family.Contexts;
            var drawn = new OutlineNode(Shortened(alphabet, context, 0), depth == 0 ? "" : Shortened(alphabet, context, path[^1].Drawn.Depth), depth)
            {
                Rows = tree.LeafOf(node) is null ? [] : [.. tree.Describe(node, [.. context], Quantiles.Tail(Quantiles.DefaultLevel))],
            };
            root ??= drawn;
            (depth == 0 ? null : path[^1].Drawn)?.Children.Add(drawn);
            path.Add((drawn, 0));
            groups.Add((drawn, passed));
        }

        foreach ((OutlineNode parent, int unseen) in groups.Where(group => group.Unseen > 0))
        {
            parent.Children.Add(new OutlineNode($"({unseen:N0} unseen)", "", parent.Depth + 1));
        }

        return root!;
    }

    /// <summary>Folds the least seen subtrees, each node's into one line, until the tree has at most so many lines.</summary>
    public static void FoldRare(OutlineNode root, int mostLines)
    {
        OutlineNode[] nodes = [.. Walk(root).Select(at => at.Node)];
        var sizes = new Dictionary<OutlineNode, (long Seen, int Contexts)>();
        foreach (OutlineNode node in Enumerable.Reverse(nodes))
        {
            long seen = Math.Max(node.Rows.Sum(row => row.Observations), node.Children.Sum(child => sizes[child].Seen));
            sizes[node] = (seen, Math.Min(node.Rows.Length, 1) + node.Children.Sum(child => sizes[child].Contexts));
        }

        if (nodes.Count(node => node.Children.Count == 0 || node.Rows.Length > 0) <= mostLines)
        {
            return;
        }

        // Showing a node costs a line at most, and a parent is seen no less than its children and comes before them.
        HashSet<OutlineNode> shown = [.. nodes.OrderByDescending(node => sizes[node].Seen).Take(mostLines)];
        foreach (OutlineNode node in shown)
        {
            int hidden = node.Children.Where(child => !shown.Contains(child)).Sum(child => sizes[child].Contexts);
            if (hidden > 1 || node.Children.Exists(child => !shown.Contains(child) && child.Children.Count > 0))
            {
                node.Children.RemoveAll(child => !shown.Contains(child) && child.Rows.Length + child.Children.Count > 0);
                node.Children.Add(new OutlineNode($"({hidden:N0} rarer)", "", node.Depth + 1));
            }
        }
    }

    /// <summary>Every node, parents first, with its parent.</summary>
    public static IEnumerable<(OutlineNode Node, OutlineNode? Parent)> Walk(OutlineNode root)
    {
        var pending = new Stack<(OutlineNode, OutlineNode?)>([(root, null)]);
        while (pending.TryPop(out (OutlineNode Node, OutlineNode? Parent) at))
        {
            yield return at;
            foreach (OutlineNode child in Enumerable.Reverse(at.Node.Children))
            {
                pending.Push((child, at.Node));
            }
        }
    }

    /// <summary>A context from some depth on, with a long repeat written as 0{40}.</summary>
    private static string Shortened(ContextAlphabet alphabet, List<int> context, int from)
    {
        var text = new StringBuilder();
        for (int i = from, repeat; i < context.Count; i += repeat)
        {
            for (repeat = 1; i + repeat < context.Count && context[i + repeat] == context[i];)
            {
                repeat++;
            }

            repeat = repeat < LongRepeat ? 1 : repeat;
            text.Append(i > from ? alphabet.Separator : "").Append(alphabet.Format(context[i])).Append(repeat > 1 ? $"{{{repeat}}}" : "");
        }

        return ContextAlphabet.Shown(text.ToString());
    }
}
