using Bct.Data;

namespace Bct.Tries;

internal sealed partial class ContextTrie
{
    // The text is cut only once it has grown so much, so that updates seldom copy it.
    private const int SpareText = 4096;

    /// <summary>
    /// Makes sure that the trie's text ends with up to <paramref name="most"/> of the last <paramref name="length"/>
    /// symbols of the text it was built from, and returns where they start. A complete trie has no labels and keeps no
    /// more.
    /// </summary>
    public int KeepEnd(Codes source, int length, int most)
    {
        length = Math.Min(length, most);
        if (Complete is not null && (source != Text || Text.Length > SpareText + (2 * length)))
        {
            Text = new Codes();
            Text.AddRange(source, source.Length - length, length);
        }

        return Text.Length - length;
    }

    /// <summary>
    /// Lists the nodes from the root to the leaf of the context at a position of the trie's text, making those that are
    /// missing. A new node is reported with the node whose points it starts with, or -1.
    /// </summary>
    public void Reach(int position, int length, List<int> path, Action<int, int> made)
    {
        path.Clear();
        path.Add(Root);
        for (int node = Root, depth = 0; depth < length; path.Add(node))
        {
            int child = Child(node, depth, Text[position - depth - 1]);
            if (child < 0)
            {
                node = AddLeaf(node, position, length);
                depth = length;
                made(node, -1);
                continue;
            }

            (node, depth) = (child, AgreesTo(child, depth + 1, Text, position, length));
            if (Complete is null && depth < nodes[node].Depth)
            {
                made(Split(node, depth), node);
            }
        }
    }

    private int AddLeaf(int parent, int position, int length)
    {
        int elder = nodes[parent].FirstChild;
        int top = nodes[parent].Depth + 1;
        int leaf = AddNode(
            new TrieNode
            {
                Top = top,
                Depth = length,
                Label = position,
                FirstChild = -1,
                NextSibling = elder,
            }
        );
        nodes[parent].FirstChild = leaf;
        if (childIndex is not null && IsWide(parent))
        {
            if (childIndex.ContainsKey(Key(parent, SymbolAt(elder, top))))
            {
                childIndex[Key(parent, SymbolAt(leaf, top))] = leaf;
            }
            else
            {
                IndexChildren(parent, childIndex);
            }
        }

        return leaf;
    }

    /// <summary>
    /// Cuts a node's edge below a depth. The upper part keeps the number, so its parent's links stand; returns the
    /// lower.
    /// </summary>
    private int Split(int node, int depth)
    {
        int lower = AddNode(nodes[node] with { Top = depth + 1, NextSibling = -1 });
        (nodes[node].Depth, nodes[node].FirstChild) = (depth, lower);
        if (childIndex is not null && IsWide(lower))
        {
            foreach (int child in Children(lower))
            {
                childIndex.Remove(Key(node, SymbolAt(child, nodes[child].Top)));
            }

            IndexChildren(lower, childIndex);
        }

        return lower;
    }

    private int AddNode(TrieNode node)
    {
        Arrays.Reserve(ref nodes, NodeCount + 1L);
        nodes[NodeCount] = node;
        return NodeCount++;
    }
}
