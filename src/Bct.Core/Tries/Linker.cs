using System.Runtime.CompilerServices;

namespace Bct.Tries;

/// <summary>Makes a linked trie of sorted contexts.</summary>
internal static class Linker
{
    /// <summary>
    /// One sweep over the contexts, with a stack of the inner nodes that may still gain children. What each shares
    /// with the one before is overwritten by its leaf.
    /// </summary>
    /// <param name="room">See <see cref="SortedPoints"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (ContextTrie Trie, SortedPoints Points) Link(
        TrieInput input,
        int[]? lengths,
        SortedContexts sorted,
        int[] room,
        Work work
    )
    {
        (int[] positions, int[] shared, int count, int[]? weights) = sorted;
        int depth = input.Depth;
        int leaves = Math.Max(count, 1) - shared.AsSpan(Math.Min(1, count)..count).Count(depth);
        TrieBuilder.RequireMemory(input, leaves);
        TrieNode[] nodes = LargeArrays.Touched<TrieNode>(2 * leaves);
        var open = new (int Depth, int FirstChild, int LastChild)[Math.Min(leaves, depth) + 1];
        open[0] = (0, -1, -1);
        int top = 0;
        int made = 0;
        for (int i = 0; i < count; i++)
        {
            if (i % StepsPerReport.Quick == 0)
            {
                work.Report("Grouping contexts", i, count);
            }

            // Positions are scattered, so what a later one needs is asked for now.
            if (lengths is not null)
            {
                Arrays.Prefetch(ref lengths[positions[Math.Min(i + Arrays.NearAhead, count - 1)]]);
            }

            int position = positions[i];
            int length = lengths is null ? depth : lengths[position];
            int common = i + 1 < count ? shared[i + 1] : 0;
            shared[i] = made;
            if (common >= length)
            {
                continue;
            }

            // The node just made hangs from the deepest open node; those deeper than what the next context shares
            // close.
            nodes[made] = new TrieNode
            {
                Depth = length,
                Label = position,
                FirstChild = -1,
                NextSibling = -1,
            };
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

                nodes[made] = new TrieNode
                {
                    Depth = parent.Depth,
                    Label = position,
                    FirstChild = parent.FirstChild,
                    NextSibling = -1,
                };
                top--;
            }
        }

        nodes[made] = new TrieNode { FirstChild = open[0].FirstChild, NextSibling = -1 };
        return (new ContextTrie(input, nodes, made + 1), new SortedPoints(positions, shared, weights, count, room));
    }
}
