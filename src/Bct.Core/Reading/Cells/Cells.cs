using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>The values that a reader found, in the order found, missing ones included.</summary>
internal abstract class Cells
{
    public abstract int Count { get; }

    /// <param name="place">The line, row or index to name if the value is bad.</param>
    public abstract void Add(ReadOnlySpan<char> text, long place);

    /// <summary>Whether the row with this value is to be left out.</summary>
    public virtual bool Ignores(ReadOnlySpan<char> text) => false;
}

/// <summary>A record, group or row: cells Start to Start + Length, counted through the order if there is one.</summary>
internal readonly record struct CellGroup(string Name, int Start, int Length)
{
    // With the sequence that it becomes.
    private const int BytesEach = 400;

    /// <summary>Adds a group to a list, if there is memory for so many sequences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(List<CellGroup> groups, string name, int start, int length)
    {
        if (groups.Count == groups.Capacity)
        {
            RequireRoom(groups.Count);
        }

        groups.Add(new CellGroup(name, start, length));
    }

    public static void RequireRoom(long groups) =>
        Limits.RequireMemory(BytesEach * groups, $"Holding over {groups:N0} records", "Split the data into parts.");
}

/// <summary>What a reader returns: cells, and how they make up sequences.</summary>
/// <param name="Order">The cells' numbers after grouping and sorting; null when they keep their order.</param>
internal sealed record Arrangement(IReadOnlyList<CellGroup> Groups, int[]? Order = null)
{
    /// <summary>The time of each cell, if the cells are a series and a column gave them.</summary>
    public RowTimes? Times { get; init; }

    /// <summary>How the rows told the time, if they did.</summary>
    public Clock? Clock { get; init; }

    /// <summary>The instant of each cell, if the rows were sorted by their times.</summary>
    public Func<int, long>? TicksOf { get; init; }

    /// <summary>The given columns, with a value for each cell.</summary>
    public GivenValues[] Given { get; init; } = [];

    /// <summary>The cells of some groups, in their order.</summary>
    public IEnumerable<int> CellsOf(IEnumerable<CellGroup> groups) =>
        groups.SelectMany(group => Enumerable.Range(group.Start, group.Length)).Select(i => Order?[i] ?? i);

    public static Arrangement Whole(string name, Cells cells) => new([new CellGroup(name, 0, cells.Count)]);

    /// <summary>Each sequence's name and groups.</summary>
    public IEnumerable<(string Name, IReadOnlyList<CellGroup> Groups)> Sequences(string name, bool pool) =>
        pool ? [(name, Groups)] : Groups.Select(group => (group.Name, (IReadOnlyList<CellGroup>)[group]));

    /// <summary>The sequences that hold anything; an error if none does.</summary>
    public static List<T> Filled<T>(string name, IEnumerable<(string Name, T? Data)> sequences, Work work)
        where T : class
    {
        List<(string Name, T? Data)> all = [.. sequences];
        string[] empty = [.. all.Where(sequence => sequence.Data is null).Select(sequence => sequence.Name)];
        if (empty.Length == all.Count)
        {
            throw NoData(name);
        }

        if (empty.Length > 0)
        {
            work.Warn(
                $"In {PlainText.Quote(name)}, these hold no values and are left out: {PlainText.Some(empty, 5)}."
            );
        }

        return [.. all.Select(sequence => sequence.Data).OfType<T>()];
    }

    public static BctException NoData(string name) =>
        BctException.BadData(
            "NoData",
            $"{PlainText.Quote(name)} holds no data: it is empty, or all its values are missing."
        );
}
