using System.Globalization;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Display;

public enum TreeNotation
{
    /// <summary>Lines and branches for a terminal.</summary>
    Text,

    /// <summary>Graphviz.</summary>
    Dot,

    Mermaid,
}

/// <summary>A tree as text, for people or for a drawing tool.</summary>
public static class TreeText
{
    // Below this level, a node's only inner child continues its column, so that a deep comb does not run off the page.
    private const int DeepLevel = 6;

    // What a terminal shows of a tree of many symbols, unless it is told otherwise.
    private const int UsualTop = 30;

    // Leaves room on the line for the count and the next symbols.
    private const int LongestLabel = 48;

    public static string Of(ContextTree tree, TreeNotation notation = TreeNotation.Text) => Of(tree, notation, null);

    /// <param name="top">
    /// How many of the most seen contexts to show. Null shows all, but for a terminal only some of a large alphabet's.
    /// </param>
    public static string Of(ContextTree tree, TreeNotation notation, int? top)
    {
        if (top < 1)
        {
            throw BctException.Argument("BadTop", $"-Top must be 1 or more; it is {top}.");
        }

        OutlineNode root = TreeOutline.Of(tree);
        bool crowded = notation == TreeNotation.Text && tree.Family.Contexts.Symbols.Count > TreeOutline.FewSymbols;
        TreeOutline.KeepCommonest(root, top ?? (crowded ? UsualTop : int.MaxValue));
        string title = TreeOutline.Title(tree);
        return string.Join(
            Environment.NewLine,
            notation switch
            {
                TreeNotation.Dot => Dot(root, title),
                TreeNotation.Mermaid => Mermaid(root, title),
                _ => Terminal(root, title),
            }
        );
    }

    private static IEnumerable<string> Terminal(OutlineNode root, string title)
    {
        var lines = new List<(string Branch, ContextRow? Row)>();
        var pending = new Stack<(OutlineNode Node, string Lead, string Indent)>([(root, "", "")]);
        while (pending.TryPop(out var at))
        {
            lines.Add((at.Lead + at.Node.Brief(LongestLabel), at.Node.Rows.FirstOrDefault()));
            lines.AddRange(
                at.Node.Rows.Skip(1)
                    .Select(row => (at.Indent + (at.Node.Children.Count > 0 ? "│" : ""), (ContextRow?)row))
            );
            List<OutlineNode> children = at.Node.Children;
            bool comb = at.Indent.Length >= 3 * DeepLevel && children.Count(child => child.Children.Count > 0) == 1;
            children = comb ? [.. children.OrderBy(child => child.Children.Count > 0)] : children;
            for (int i = children.Count - 1; i >= 0; i--)
            {
                bool last = i == children.Count - 1;
                pending.Push(
                    last && comb
                        ? (children[i], at.Indent + "↓  ", at.Indent)
                        : (children[i], at.Indent + (last ? "└─ " : "├─ "), at.Indent + (last ? "   " : "│  "))
                );
            }
        }

        int width = lines.Where(line => line.Row is not null).Max(line => line.Branch.Length);
        int digits = Math.Max(4, lines.Max(line => Count(line.Row).Length));
        yield return title;
        width = Math.Max(width, "context".Length);
        yield return $"{"context".PadRight(width)}  {"seen".PadLeft(digits)}  next";
        foreach ((string branch, ContextRow? row) in lines)
        {
            yield return row is null
                ? branch
                : $"{branch.PadRight(width)}  {Count(row).PadLeft(digits)}  {row.Summary}";
        }
    }

    private static IEnumerable<string> Dot(OutlineNode root, string title)
    {
        // Graphviz reads both backslash escapes and HTML entities in a label.
        static string Escape(string text) => text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
        return
        [
            "digraph tree {",
            $"  label=\"{Escape(title)}\"; labelloc=t; rankdir=LR; node [shape=box, style=rounded];",
            .. Graph(
                root,
                (id, lines) => $"  n{id} [label=\"{string.Join("\\n", lines.Select(Escape))}\"];",
                (from, to) => $"  n{from} -> n{to};"
            ),
            "}",
        ];
    }

    private static IEnumerable<string> Mermaid(OutlineNode root, string title)
    {
        static string Escape(string text) =>
            string.Concat(
                text.Select(c =>
                    !char.IsAscii(c) || char.IsAsciiLetterOrDigit(c) || c is ' ' or ',' ? c.ToString() : $"#{(int)c};"
                )
            );
        return
        [
            "flowchart LR",
            $"  subgraph tree [\"{Escape(title)}\"]",
            "  direction LR",
            .. Graph(
                root,
                (id, lines) => $"  n{id}[\"{string.Join("<br>", lines.Select(Escape))}\"]",
                (from, to) => $"  n{from} --> n{to}"
            ),
            "  end",
        ];
    }

    private static IEnumerable<string> Graph(
        OutlineNode root,
        Func<int, IEnumerable<string>, string> node,
        Func<int, int, string> edge
    )
    {
        var ids = new Dictionary<OutlineNode, int>();
        foreach ((OutlineNode at, OutlineNode? parent) in TreeOutline.Walk(root))
        {
            ids[at] = ids.Count;
            yield return node(ids[at], [at.Label, .. at.Rows.Select(row => $"seen {Count(row)}, {row.Summary}")]);
            if (parent is not null)
            {
                yield return edge(ids[parent], ids[at]);
            }
        }
    }

    private static string Count(ContextRow? row) => row?.Observations.ToString(CultureInfo.InvariantCulture) ?? "";
}
