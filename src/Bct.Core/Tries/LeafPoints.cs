using System.Runtime.CompilerServices;

namespace Bct.Tries;

/// <summary>Which leaf of a trie each point has, in the form that building it gave.</summary>
internal abstract record LeafPoints
{
    /// <summary>The leaf of each scored position.</summary>
    public abstract int[] LeafAt(Work work);
}

internal sealed record PlacedPoints(int[] Leaves) : LeafPoints
{
    public override int[] LeafAt(Work work) => Leaves;
}

/// <summary>Points in the order of their leaves.</summary>
/// <param name="Weights">
/// For how many points with its context and symbol each one stands; null if each is listed.
/// </param>
/// <param name="Room">An entry for each position of the text.</param>
internal sealed record SortedPoints(int[] Positions, int[] Leaves, int[]? Weights, int Count, int[] Room) : LeafPoints
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Weight(int point) => Weights is null ? 1 : Weights[point];

    /// <summary>The first point, from this one on, that has another leaf than the one before.</summary>
    public int LeafStart(int point)
    {
        if (point == 0)
        {
            return 0;
        }

        int same = Leaves.AsSpan(point..Count).IndexOfAnyExcept(Leaves[point - 1]);
        return same < 0 ? Count : point + same;
    }

    public override int[] LeafAt(Work work)
    {
        Cores.ForRanges(0, Count, StepsPerReport.Quick, (from, to) =>
        {
            work.Report("Grouping contexts", from, Count);
            Scatter(from, to);
        });
        return Room;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            Room[Positions[i]] = Leaves[i];
        }
    }
}
