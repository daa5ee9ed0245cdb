using Bct.Data;

namespace Bct.Tries;

/// <summary>
/// A trie reduced to what defines it, whatever its layout: a text, and for each leaf with data a position in the text
/// that has its context. Saving and merging go through it, and the bulk builder makes a trie of it again.
/// </summary>
/// <param name="Nodes">The leaves in the trie that it came from, in the order of their positions.</param>
internal sealed record LeafList(Codes Text, int[] Positions, int[] Nodes)
{
    /// <summary>Keeps only the stretches of the trie's text that some leaf needs.</summary>
    public static LeafList Of(ContextTrie trie, Func<int, bool> hasData, Work work)
    {
        int[] nodes =
        [
            .. Enumerable.Range(0, trie.NodeCount).Where(node => !trie.Children(node).MoveNext() && hasData(node)),
        ];
        int[] positions = trie.Complete is null ? Array.ConvertAll(nodes, trie.Label) : new int[nodes.Length];
        if (trie.Complete is null)
        {
            Array.Sort(positions, nodes);
        }

        var text = new Codes();
        for (int i = 0, copied = 0; i < nodes.Length; i++)
        {
            if (i % StepsPerReport.Quick == 0)
            {
                work.Report("Listing contexts", i, nodes.Length);
            }

            if (trie.Complete is null)
            {
                int from = Math.Max(copied, positions[i] - trie.Depth(nodes[i]));
                copied = positions[i];
                text.AddRange(trie.Text, from, copied - from);
            }

            for (int node = nodes[i]; trie.Complete is not null && node > 0; node = (node - 1) / trie.Symbols)
            {
                text.Add((node - 1) % trie.Symbols);
            }

            positions[i] = text.Length;
        }

        // A position must lie inside the text.
        text.Add(0);
        return new LeafList(text, positions, nodes);
    }

    /// <summary>The trie of the contexts at some positions of a text, and the leaf of each.</summary>
    public static (ContextTrie Trie, int[] Leaves) Build(
        Codes text,
        int[] positions,
        int symbols,
        int depth,
        bool padded,
        Work work
    )
    {
        BuiltTrie built = TrieBuilder.Build(
            new TrieInput(
                text,
                Array.ConvertAll(positions, position => new Stretch(position, position + 1)),
                symbols,
                depth,
                padded
            ),
            work
        );
        return (built.Trie, Array.ConvertAll(positions, position => built.LeafAt[position]));
    }
}
