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

    /// <summary>The contexts that end a run of the commonest symbol sorted, and the rest derived from them.</summary>
    Runs,

    /// <summary>A suffix array of the reversed text, at a cost that does not depend on the depth.</summary>
    SuffixArray,
}

/// <summary>Positions in the order of their contexts, and how many symbols each shares with the one before.</summary>
/// <param name="Weights">See <see cref="SortedPoints"/>.</param>
internal readonly record struct SortedContexts(int[] Positions, int[] Shared, int Count, int[]? Weights = null);

/// <summary>A trie, and the leaf of each scored position.</summary>
internal readonly record struct BuiltTrie(ContextTrie Trie, int[] LeafAt);

internal static class TrieBuilder
{
    private const string Activity = "Grouping contexts";

    // Beyond so many further keys for each point, a suffix array is quicker than sorting ties.
    private const int TieKeys = 3;

    public static BuiltTrie Build(TrieInput input, Work work)
    {
        if (IsComplete(input, null))
        {
            int[] leafAt = LargeArrays.Of<int>(input.Text.Length);
            return new BuiltTrie(Complete(input, leafAt, work), leafAt);
        }

        (ContextTrie trie, LeafPoints points) = GroupEach(input, work, null);
        return new BuiltTrie(trie, points.LeafAt(work));
    }

    /// <summary>A linked trie to count in, by the path that suits the input or by the one given.</summary>
    public static (ContextTrie Trie, LeafPoints Points) Group(TrieInput input, Work work, BuildPath? path)
    {
        bool runs = path is null ? RunSort.Suits(input) : path == BuildPath.Runs;
        return runs && RunSort.Sort(input, path is null ? input.Points / 2 : long.MaxValue, work) is { } sorted
            ? Linker.Link(input, null, sorted, [], work)
            : GroupEach(input, work, path);
    }

    /// <summary>Refuses a linked trie of so many leaves if it would not fit.</summary>
    public static void RequireMemory(TrieInput input, long leaves)
    {
        const int BytesPerLeaf = 150;

        // A small fit is spared the making of the message.
        const int AlwaysFit = 1 << 16;

        if (leaves > AlwaysFit)
        {
            string what = $"A model of depth {input.Depth} of {input.Points:N0} symbols";
            Limits.RequireMemory(BytesPerLeaf * leaves, what, "Lower -Depth or use less data.");
        }
    }

    public static bool IsComplete(TrieInput input, BuildPath? path) =>
        path is null
            ? CompleteLayout.Suits(input.Symbols, input.Depth, input.Padded, input.Points)
            : path == BuildPath.Complete;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ContextTrie Complete(TrieInput input, int[] leafAt, Work work)
    {
        var layout = new CompleteLayout(input.Symbols, input.Depth);
        int firstLeaf = layout.FirstLeaf;
        foreach (Stretch piece in input.Pieces(work, Activity))
        {
            for (
                int position = piece.Start, index = layout.IndexAt(input.Text, position);
                position < piece.End;
                position++
            )
            {
                leafAt[position] = firstLeaf + index;
                index = layout.Roll(index, input.Text[position]);
            }
        }

        return new ContextTrie(layout);
    }

    /// <summary>A linked trie, and the leaf of every single point.</summary>
    private static (ContextTrie Trie, LeafPoints Points) GroupEach(TrieInput input, Work work, BuildPath? path)
    {
        int[] room = LargeArrays.Of<int>(input.Text.Length);
        int[]? lengths = input.ContextLengths();
        if (
            path is null or BuildPath.Distinct
            && DistinctContexts.Find(input, lengths, room, path is not null, work) is { } examples
        )
        {
            return FromDistinct(input, lengths, room, examples, work);
        }

        RequireMemory(input, input.Points);
        long budget = path is null ? (long)TieKeys * input.Points : long.MaxValue;
        SortedContexts? packed =
            path == BuildPath.SuffixArray && input.Depth > 0
                ? null
                : PackedSort.Sort(input, lengths, input.Positions(), budget, work);
        return Linker.Link(input, lengths, packed ?? SuffixSort.Sort(input, work), room, work);
    }

    /// <summary>Links one example of each context, then turns each position's context number into its leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ContextTrie, LeafPoints) FromDistinct(
        TrieInput input,
        int[]? lengths,
        int[] contextAt,
        int[] examples,
        Work work
    )
    {
        SortedContexts sorted = PackedSort.Sort(input, lengths, examples, long.MaxValue, work)!.Value;
        (ContextTrie trie, SortedPoints points) = Linker.Link(input, lengths, sorted, [], work);
        int[] leafOf = new int[points.Count];
        for (int i = 0; i < points.Count; i++)
        {
            leafOf[contextAt[points.Positions[i]]] = points.Leaves[i];
        }

        foreach (Stretch piece in input.Pieces(work, Activity))
        {
            foreach (ref int entry in contextAt.AsSpan(piece.Start, piece.Length))
            {
                entry = leafOf[entry];
            }
        }

        return (trie, new PlacedPoints(contextAt));
    }
}
