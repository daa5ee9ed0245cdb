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

    /// <summary>The edge's first symbol, which tells the node from its siblings; null if it starts with none.</summary>
    public (ContextAlphabet Alphabet, int Code)? First { get; init; }

    /// <summary>What follows the context, if the tree has it as one.</summary>
    public ContextRow[] Rows { get; init; } = [];

    public List<OutlineNode> Children { get; } = [];

    /// <summary>How often it was seen, and how many contexts lie at or below it.</summary>
    public long Seen { get; set; }

    public int Contexts { get; set; }

    /// <summary>The label; or, if that is long, the edge after dots for the parent's context.</summary>
    public string Brief(int most) =>
        label.Length <= most || edge.Length == 0 ? PlainText.Fitted(label, most)
        : edge == label ? BriefEdge(most)
        : "… " + BriefEdge(most - 2);

    /// <summary>A cut in the middle could hide how a long first symbol differs from a sibling's.</summary>
    private string BriefEdge(int most)
    {
        if (edge.Length <= most || First is not var (alphabet, code))
        {
            return PlainText.Fitted(edge, most);
        }

        string whole = PlainText.Visible(alphabet.Format(code));
        if (whole.Length < most / 2 || !edge.StartsWith(whole, StringComparison.Ordinal))
        {
            return PlainText.Fitted(edge, most);
        }

        string rest = edge[whole.Length..];
        int restRoom = Math.Min(rest.Length, most / 2);
        string quote = whole.StartsWith('"') ? "\"" : "";
        string name = alphabet.Symbols.ShortText(code, most - restRoom - (2 * quote.Length));
        return quote + name.Replace("\"", "\"\"", StringComparison.Ordinal) + quote + PlainText.Fitted(rest, restRoom);
    }
}

/// <summary>
/// A tree as it is drawn, in any medium. In a large tree, unseen leaves and the unary paths among them are folded.
/// </summary>
internal static class TreeOutline
{
    /// <summary>With more symbols than this, branches go commonest first and not in the alphabet's order.</summary>
    public const int FewSymbols = 8;

    // A tree of so many leaves fits a screen, so its unseen ones are shown too.
    private const int MostUnfolded = 32;

    // From here on a repeat is hard to count by eye, and is written as 0{6}.
    private const int LongRepeat = 6;

    public static string Title(ContextTree tree)
    {
        int contexts = tree.ContextCount;
        return $"{PlainText.Visible(tree.Name)}: {tree.Caption}, depth {tree.Shape.Depth}, "
            + $"{contexts:N0} context{(contexts == 1 ? "" : "s")}";
    }

    public static OutlineNode Of(ContextTree tree)
    {
        TreeShape shape = tree.Shape;
        bool fold = shape.LeafCount > MostUnfolded && Array.Exists(tree.Leaves, leaf => leaf.Observations > 0);
        bool IsAbsent(int node) => shape.IsLeaf(node) && tree.LeafOf(node) is null;
        bool IsFolded(int node) => fold && shape.IsLeaf(node) && tree.LeafOf(node)?.Observations == 0;

        OutlineNode? root = null;

        // For each depth on the current path: the drawn node that children attach to, and unseen leaves passed on the
        // way.
        var path = new List<(OutlineNode Drawn, int Passed)>();
        var groups = new List<(OutlineNode Parent, int Unseen)>();
        foreach ((int node, List<int> context) in shape.Walk().Where(at => !IsAbsent(at.Node) && !IsFolded(at.Node)))
        {
            int depth = context.Count;
            path.RemoveRange(depth, path.Count - depth);
            int[] children = [.. shape.Children(node).Where(child => !IsAbsent(child))];
            int unseen = children.Count(IsFolded);
            int passed = (depth == 0 ? 0 : path[^1].Passed) + unseen;
            if (
                depth > 0
                && unseen > 0
                && children.Length - unseen == 1
                && !shape.IsLeaf(children.First(child => !IsFolded(child)))
            )
            {
                path.Add((path[^1].Drawn, passed));
                continue;
            }

            ContextAlphabet alphabet = tree.Family.Contexts;
            var drawn = new OutlineNode(
                Shortened(alphabet, context, 0),
                depth == 0 ? "" : Shortened(alphabet, context, path[^1].Drawn.Depth),
                depth
            )
            {
                First =
                    depth > 0 && context[path[^1].Drawn.Depth] is var first && first < alphabet.Symbols.Count
                        ? (alphabet, first)
                        : null,
                Rows = tree.LeafOf(node) is null
                    ? []
                    : [.. tree.Describe(node, [.. context], Quantiles.Tail(Quantiles.DefaultLevel))],
            };
            root ??= drawn;
            (depth == 0 ? null : path[^1].Drawn)?.Children.Add(drawn);
            path.Add((drawn, 0));
            groups.Add((drawn, passed));
        }

        SumUp(root!, sort: tree.Family.Contexts.Symbols.Count > FewSymbols);
        foreach ((OutlineNode parent, int unseen) in groups.Where(group => group.Unseen > 0))
        {
            parent.Children.Add(new OutlineNode($"({unseen:N0} unseen)", "", parent.Depth + 1));
        }

        return root!;
    }

    /// <summary>Keeps so many of the most seen contexts. Each node's other branches are folded into one line.</summary>
    public static void KeepCommonest(OutlineNode root, int top)
    {
        (OutlineNode Node, OutlineNode? Parent)[] nodes = [.. Walk(root)];
        if (root.Contexts <= top)
        {
            return;
        }

        HashSet<OutlineNode> shown =
        [
            .. nodes
                .Select(at => at.Node)
                .Where(node => node.Rows.Length > 0)
                .OrderByDescending(node => node.Seen)
                .Take(top),
        ];
        foreach ((OutlineNode node, OutlineNode? parent) in Enumerable.Reverse(nodes))
        {
            if (!shown.Contains(node))
            {
                continue;
            }

            shown.Add(parent ?? node);
            OutlineNode[] hidden = [.. node.Children.Where(child => !shown.Contains(child))];
            int contexts = hidden.Sum(child => child.Contexts);
            if (contexts > 0)
            {
                node.Children.RemoveAll(child => !shown.Contains(child));
                string label = $"({contexts:N0} rarer)";
                node.Children.Add(
                    new OutlineNode(label, "", node.Depth + 1) { Seen = hidden.Sum(child => child.Seen) }
                );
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

    private static void SumUp(OutlineNode root, bool sort)
    {
        foreach ((OutlineNode node, _) in Walk(root).Reverse())
        {
            node.Seen = Math.Max(node.Rows.Sum(row => row.Observations), node.Children.Sum(child => child.Seen));
            node.Contexts = Math.Min(node.Rows.Length, 1) + node.Children.Sum(child => child.Contexts);
            if (sort)
            {
                OutlineNode[] sorted = [.. node.Children.OrderByDescending(child => child.Seen)];
                node.Children.Clear();
                node.Children.AddRange(sorted);
            }
        }
    }

    /// <summary>A context from some depth on, with a long repeat written as 0{40}.</summary>
    private static string Shortened(ContextAlphabet alphabet, List<int> context, int from) =>
        ContextAlphabet.Shown(alphabet.Format([.. context.Skip(from)], past => Shortened(alphabet, past)));

    private static string Shortened(ContextAlphabet alphabet, int[] context)
    {
        var text = new StringBuilder();
        for (int i = 0, repeat; i < context.Length; i += repeat)
        {
            for (repeat = 1; i + repeat < context.Length && context[i + repeat] == context[i]; )
            {
                repeat++;
            }

            repeat = repeat < LongRepeat ? 1 : repeat;
            text.Append(i > 0 ? alphabet.Separator : "")
                .Append(alphabet.Format(context[i]))
                .Append(repeat > 1 ? $"{{{repeat}}}" : "");
        }

        return text.ToString();
    }
}
