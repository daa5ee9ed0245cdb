using Bct.Inference;

namespace Bct.Entropy;

/// <summary>
/// A tree refined until a leaf and the next symbol determine the next leaf: whatever is left of an inner node without
/// its most recent symbol is inner too. Its leaves are then the states of a first-order chain, far fewer than m^depth.
/// Start markers play no part, unless a symbol ends a case: as a context it is then the marker of the next.
/// </summary>
internal sealed class ClosedTree
{
    /// <summary>The most transitions (states times symbols) that are worked out.</summary>
    public const int MostTransitions = 1 << 24;

    private readonly List<Node> nodes;
    private readonly int[] nodeOf;

    private ClosedTree(List<Node> nodes, TreeShape shape, int symbols)
    {
        this.nodes = nodes;
        Symbols = symbols;
        nodeOf = [.. Enumerable.Range(0, nodes.Count).Where(node => nodes[node].FirstChild < 0)];
        LeafOf = Array.ConvertAll(nodeOf, node => shape.LeafNumber(nodes[node].Covering));
        int[] stateOf = new int[nodes.Count];
        for (int state = 0; state < nodeOf.Length; state++)
        {
            stateOf[nodeOf[state]] = state;
        }

        // The deepest node on the path of each symbol followed by each node's context; parents come first.
        int[] after = new int[nodes.Count * symbols];
        Next = new int[nodeOf.Length * symbols];
        for (int node = 0; node < nodes.Count; node++)
        {
            int parent = nodes[node].Parent;
            int last = (node - 1) % symbols;
            for (int symbol = 0; symbol < symbols; symbol++)
            {
                int above = node == 0 ? 0 : after[(parent * symbols) + symbol];
                int first = nodes[above].FirstChild;
                int reached = after[(node * symbols) + symbol] =
                    first < 0 ? above : first + (node == 0 ? symbol : last);
                if (nodes[node].FirstChild < 0)
                {
                    Next[(stateOf[node] * symbols) + symbol] = stateOf[reached];
                }
            }
        }
    }

    public int Symbols { get; }

    public int StateCount => LeafOf.Length;

    /// <summary>For each state, the number of the original leaf that covers it.</summary>
    public int[] LeafOf { get; }

    /// <summary>The state after state s and symbol a, at s m + a.</summary>
    public int[] Next { get; }

    /// <summary>Null when it would have more than <paramref name="mostTransitions"/>.</summary>
    public static ClosedTree? Of(TreeShape shape, int symbols, int mostTransitions = MostTransitions, int restart = -1)
    {
        var nodes = new List<Node> { new(-1, 0, 0, -1) };
        var pending = new Stack<int>(shape.IsLeaf(0) ? [] : [0]);
        var waiting = new Stack<int>();
        while (pending.TryPop(out int inner))
        {
            for (int node = inner; nodes[node].FirstChild < 0; node = nodes[node].Older)
            {
                waiting.Push(node);
                if (node == 0)
                {
                    break;
                }
            }

            while (waiting.TryPop(out int node))
            {
                if ((long)(nodes.Count + symbols) * symbols > mostTransitions)
                {
                    return null;
                }

                Node split = nodes[node] = nodes[node] with { FirstChild = nodes.Count };
                for (int symbol = 0; symbol < symbols; symbol++)
                {
                    int covering = shape.IsLeaf(split.Covering)
                        ? split.Covering
                        : shape.Child(split.Covering, symbol == restart ? symbols : symbol);
                    if (!shape.IsLeaf(covering))
                    {
                        pending.Push(nodes.Count);
                    }

                    nodes.Add(new Node(node, node == 0 ? 0 : nodes[split.Older].FirstChild + symbol, covering, -1));
                }
            }
        }

        return new ClosedTree(nodes, shape, symbols);
    }

    /// <summary>A state's context, most recent symbol first.</summary>
    public int[] ContextOf(int state)
    {
        var context = new Stack<int>();
        for (int node = nodeOf[state]; node > 0; node = nodes[node].Parent)
        {
            context.Push((node - 1) % Symbols);
        }

        return [.. context];
    }

    /// <param name="Older">The node of the same context without its most recent symbol.</param>
    /// <param name="Covering">The deepest node of the original tree on its path.</param>
    private readonly record struct Node(int Parent, int Older, int Covering, int FirstChild);
}
