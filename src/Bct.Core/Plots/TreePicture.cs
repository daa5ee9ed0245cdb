using System.Globalization;
using Bct.Data;
using Bct.Display;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Plots;

/// <summary>
/// A tree from left to right, with a line for each context: its name, how often it was seen, and what follows it.
/// </summary>
internal sealed class TreePicture
{
    // A line for each, so these bound the height. Of a large alphabet fewer are shown, as in a terminal.
    private const int MostContexts = 110;
    private const int MostOfManySymbols = 30;
    private const int LongestLabel = 44;

    // The condition of a deeper regime is too long for a label, which then gives its bins.
    private const int DeepestCondition = 2;

    private readonly Figure figure = new(0, 0);
    private readonly Dictionary<OutlineNode, int> levels = [];
    private readonly OutlineNode[] nodes;
    private readonly LeafBars bars;

    private TreePicture(ContextTree tree)
    {
        OutlineNode root = TreeOutline.Of(tree);
        Alphabet alphabet = tree.Family.Contexts.Symbols;
        TreeOutline.KeepCommonest(root, alphabet.Count > TreeOutline.FewSymbols ? MostOfManySymbols : MostContexts);
        foreach ((OutlineNode node, OutlineNode? parent) in TreeOutline.Walk(root))
        {
            levels[node] = parent is null ? 0 : levels[parent] + 1;
        }

        nodes = [.. levels.Keys];
        bars = new LeafBars(
            [.. nodes.SelectMany(node => node.Rows)],
            nodes.Max(node => node.Rows.Length),
            new Palette(alphabet, tree.Pooled(0))
        );
    }

    public static Figure Of(ContextTree tree) => new TreePicture(tree).Draw().Titled(TreeOutline.Title(tree));

    private static string LabelOf(OutlineNode node) =>
        node.Rows is [Regime { Depth: <= DeepestCondition } regime]
            ? PlainText.Fitted(regime.Condition, LongestLabel)
            : node.Brief(LongestLabel);

    private static string CountOf(OutlineNode node) =>
        node.Rows.Length == 0 && node.Seen == 0 ? "" : node.Seen.ToString("N0", CultureInfo.InvariantCulture);

    private Figure Draw()
    {
        // An inner node that is itself a context has a line too, above its children's.
        OutlineNode[] lines = [.. nodes.Where(node => node.Children.Count == 0 || node.Rows.Length > 0)];
        int deepest = levels.Values.Max();
        double step = Math.Clamp(260.0 / Math.Max(deepest, 1), 1.5, 28);
        double labels = (step * deepest) + 18;
        double counts =
            labels
            + Math.Max(lines.Max(node => Figure.WidthOf(LabelOf(node))), Figure.WidthOf("context"))
            + Math.Max(lines.Max(node => Figure.WidthOf(CountOf(node))), 28)
            + 14;
        figure.Text(labels, 6, "context", Figure.Faint);
        figure.Text(counts, 6, "seen", Figure.Faint, "end");
        figure.Text(counts + 10, 6, bars.Heading, Figure.Faint);

        var heights = lines.Select((node, line) => (node, 16 + ((line + 0.5) * bars.LineHeight))).ToDictionary();
        double X(OutlineNode node) => 3 + (step * levels[node]);
        foreach (OutlineNode node in lines)
        {
            double y = heights[node];
            figure.Line(Figure.Pale, (X(node), y), (labels - 4, y)).SetAttributeValue("stroke-dasharray", "2 2");
            figure.Text(labels, y, LabelOf(node), node.Rows.Length == 0 ? Figure.Faint : Figure.Ink);
            figure.Text(counts, y, CountOf(node), Figure.Faint, "end");
            bars.Draw(figure, node.Rows, counts + 10, y);
        }

        foreach (OutlineNode node in Enumerable.Reverse(nodes))
        {
            double y = heights.TryGetValue(node, out double own)
                ? own
                : heights[node] = (heights[node.Children[0]] + heights[node.Children[^1]]) / 2;
            foreach (OutlineNode child in node.Children)
            {
                figure.Line(Figure.Faint, (X(node), y), (X(node), heights[child]), (X(child), heights[child]));
                if (child.Children.Count > 0 && child.Edge.Length > 0 && Figure.WidthOf(child.Edge, 9) < step - 8)
                {
                    figure.Text(X(node) + 3, heights[child] - 6, child.Edge, Figure.Faint, size: 9);
                }
            }

            if (node.Rows.Length > 0 || node == nodes[0])
            {
                figure.Dot(X(node), y, Figure.Ink);
            }
        }

        figure.Height = 16 + (lines.Length * bars.LineHeight);
        figure.Place(Figure.Legend(bars.Key, Math.Max(figure.Width, 400)), 0, figure.Height + 8);
        figure.Text(0, figure.Height + 10, bars.Note, Figure.Faint);
        figure.Height += 18;
        return figure;
    }
}
