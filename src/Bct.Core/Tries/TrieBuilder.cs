using System.Runtime.CompilerServices;

namespace Bct.Tries;

/// <summary>The ways to build a trie in bulk. All give the same contexts.</summary>
internal enum BuildPath
{
    /// <summary>Every possible context, by a rolling index.</summary>
    Complete,

    /// <summary>The distinct contexts found first, then sorted as packed keys.</summary>
    Distinct,

    /// <summary>All contexts sorted as packed keys.</summary>
    Packed,

    /// <summary>A suffix array of the reversed text, at a cost that does not depend on the depth.</summary>
    SuffixArray,
}

/// <summary>Positions in the order of their contexts, and how many symbols each shares with the one before.</summary>
internal readonly record struct SortedContexts(int[] Positions, int[] Shared, int Count);

/// <summary>A trie, and the leaf of each scored position.</summary>
internal readonly record struct BuiltTrie(ContextTrie Trie, int[] LeafAt);

internal static class TrieBuilder
{
    private const string Activity = "Grouping contexts";

    /// <summary>Builds by the path that suits the input, or by the one given.</summary>
    public static BuiltTrie Build(TrieInput input, Work work, BuildPath? path = null)
    {
        int[] leafAt = GC.AllocateUninitializedArray<int>(input.Text.Length);
        if (IsComplete(input, path))
        {
            return new BuiltTrie(Complete(input, leafAt, work), leafAt);
        }

        int[]? lengths = input.ContextLengths();
        if (path is null or BuildPath.Distinct && DistinctContexts.Find(input, lengths, leafAt, path is not null, work) is { } examples)
        {
            return FromDistinct(input, lengths, leafAt, examples, work);
        }

        const int BytesPerPoint = 150;
        Limits.RequireMemory((long)BytesPerPoint * input.Points, $"A model of depth {input.Depth} of {input.Points:N0} symbols", "Lower -Depth or use less data.");
        bool packed = path is null ? PackedSort.Suits(input) : path == BuildPath.Packed;
        SortedContexts sorted = packed ? PackedSort.Sort(input, lengths, input.Positions(), work) : SuffixSort.Sort(input, work);
        return new BuiltTrie(Link(input, lengths, sorted, leafAt, work), leafAt);
    }

    public static bool IsComplete(TrieInput input, BuildPath? path) =>
        path is null ? CompleteLayout.Suits(input.Symbols, input.Depth, input.Padded, input.Points) : path == BuildPath.Complete;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ContextTrie Complete(TrieInput input, int[] leafAt, Work work)
    {
        var layout = new CompleteLayout(input.Symbols, input.Depth);
        int firstLeaf = layout.FirstLeaf;
        foreach (Stretch piece in input.Pieces(work, Activity))
        {
            for (int position = piece.Start, index = layout.IndexAt(input.Text, position); position < piece.End; position++)
            {
                leafAt[position] = firstLeaf + index;
                index = layout.Roll(index, input.Text[position]);
            }
        }

        return new ContextTrie(layout);
    }

    /// <summary>Links one example of each context, then turns each position's context number into its leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BuiltTrie FromDistinct(TrieInput input, int[]? lengths, int[] leafAt, int[] examples, Work work)
    {
        ContextTrie trie = Link(input, lengths, PackedSort.Sort(input, lengths, (int[])examples.Clone(), work), leafAt, work);
        int[] leafOf = new int[examples.Length];
        for (int context = 0; context < examples.Length; context++)
        {
            (leafOf[context], leafAt[examples[context]]) = (leafAt[examples[context]], context);
        }

        foreach (Stretch piece in input.Pieces(work, Activity))
        {
            foreach (ref int entry in leafAt.AsSpan(piece.Start, piece.Length))
            {
                entry = leafOf[entry];
            }
        }

        return new BuiltTrie(trie, leafAt);
    }

    /// <summary>One sweep over sorted contexts, with a stack of the inner nodes that may still gain children.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ContextTrie Link(TrieInput input, int[]? lengths, SortedContexts sorted, int[] leafAt, Work work)
    {
        (int[] positions, int[] shared, int count) = sorted;
        int leaves = 1;
        for (int i = 1; i < count; i++)
        {
            leaves += shared[i] < input.Depth ? 1 : 0;
        }

        TrieNode[] nodes = GC.AllocateUninitializedArray<TrieNode>(2 * leaves);
        var open = new (int Depth, int FirstChild, int LastChild)[Math.Min(leaves, input.Depth) + 1];
        open[0] = (0, -1, -1);
        int top = 0, made = 0;
        for (int i = 0; i < count; i++)
        {
            if ((i & 0xFFFF) == 0)
            {
                work.Report(Activity, i, count);
            }

            // Positions are scattered, so what later ones need is asked for now.
            int later = positions[Math.Min(i + 16, count - 1)];
            Arrays.Prefetch(ref leafAt[later]);
            Arrays.Prefetch(ref (lengths ?? leafAt)[later]);
            int position = positions[i], length = lengths is null ? input.Depth : lengths[position];
            leafAt[position] = made;
            int common = i + 1 < count ? shared[i + 1] : 0;
            if (common >= length)
            {
                continue;
            }

            // The node just made hangs from the deepest open node; those deeper than what the next context shares close.
            nodes[made] = new TrieNode { Depth = length, Label = position, FirstChild = -1, NextSibling = -1 };
            while (true)
            {
                if (open[top].Depth < common)
                {
                    open[++top] = (common, -1, -1);
                }

                ref var parent = ref open[top];
                nodes[made].Top = parent.Depth + 1;
                (parent.LastChild < 0 ? ref parent.FirstChild : ref nodes[parent.LastChild].NextSibling) = made;
                parent.LastChild = made++;
                if (parent.Depth == common)
                {
                    break;
                }

                nodes[made] = new TrieNode { Depth = parent.Depth, Label = position, FirstChild = parent.FirstChild, NextSibling = -1 };
                top--;
            }
        }

        nodes[made] = new TrieNode { FirstChild = open[0].FirstChild, NextSibling = -1 };
        return new ContextTrie(input, nodes, made + 1);
    }
}
