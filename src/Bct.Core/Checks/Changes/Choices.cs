namespace Bct.Checks;

/// <summary>
/// Data as choices: each point makes a few, each in some cell. A value picks a half of each cell of a tree of
/// quantiles, and a case picks its next event in each context.
/// </summary>
internal sealed class Choices
{
    private readonly KeyNumbers cells = new();
    private readonly KeyNumbers outcomes = new();
    private readonly List<long> cellTotals = [];
    private readonly List<long> outcomeTotals = [];

    /// <summary>Where the choices of each point start, and where the last end.</summary>
    public List<int> Starts { get; } = [0];

    /// <summary>Each choice, as the number of its outcome.</summary>
    public List<int> Made { get; } = [];

    public List<int> CellOf { get; } = [];

    public int Cells => cellTotals.Count;

    /// <summary>The share that each outcome has of its cell, in all the data.</summary>
    public double[] Shares =>
        field ??= [.. outcomeTotals.Select((total, outcome) => (double)total / cellTotals[CellOf[outcome]])];

    public void Add(int cell, int option)
    {
        cell = cells.NumberOf(cell);
        if (cell == cellTotals.Count)
        {
            cellTotals.Add(0);
        }

        int outcome = outcomes.NumberOf(KeyNumbers.Pair(cell, option));
        if (outcome == CellOf.Count)
        {
            CellOf.Add(cell);
            outcomeTotals.Add(0);
        }

        cellTotals[cell]++;
        outcomeTotals[outcome]++;
        Made.Add(outcome);
    }

    public void EndPoint() => Starts.Add(Made.Count);
}
