using Bct.Data;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>Where a sequence changes from one process to another.</summary>
public sealed class Segmentation
{
    private readonly double[] logCounts;

    internal Segmentation(
        string name,
        ChangePoint[] changePoints,
        double[] logCounts,
        Segment[] segments,
        bool isExact,
        (long Index, double Density)[] profile
    )
    {
        Name = name;
        ChangePoints = new ValueList<ChangePoint>(changePoints);
        this.logCounts = logCounts;
        Segments = new ValueList<Segment>(segments);
        IsExact = isExact;
        Profile = profile;
    }

    public string Name { get; }

    /// <summary>The most probable number of changes, or the number asked for.</summary>
    public int ChangeCount => ChangePoints.Count;

    public double NoChangeProbability => Math.Exp(LogNoChangeProbability);

    public double LogNoChangeProbability => logCounts[0];

    /// <summary>False when the sum over places ran on a grid, made finer where the posterior lies.</summary>
    public bool IsExact { get; }

    /// <summary>The most probable placement of that many changes.</summary>
    public ValueList<ChangePoint> ChangePoints { get; }

    /// <summary>The probability of 0, 1, 2 and more changes.</summary>
    public ValueList<double> CountPosterior => new(Array.ConvertAll(logCounts, Math.Exp));

    public ValueList<double> LogCountPosterior => new(logCounts);

    public ValueList<Segment> Segments { get; }

    /// <summary>At the places that were weighed, the probability of a change just there.</summary>
    internal (long Index, double Density)[] Profile { get; }

    /// <summary>Its data, if that is real values.</summary>
    internal Series? Source { get; set; }
}

/// <summary>The first symbol of a new segment, as an index in the input, with its credible interval.</summary>
public sealed class ChangePoint
{
    internal ChangePoint(string name, long index, long lower, long upper)
    {
        Name = name;
        Index = index;
        Lower = lower;
        Upper = upper;
    }

    public string Name { get; }

    public long Index { get; }

    public long Lower { get; }

    public long Upper { get; }

    /// <summary>The time at the index, if the data has times.</summary>
    public DateTime? Time { get; internal init; }

    /// <summary>The id of the first case after it, if the data is of cases.</summary>
    public string? Case { get; internal init; }

    /// <summary>What changed, for a series or for cases.</summary>
    public string? Reason { get; internal init; }

    /// <summary>For a sentence: its case and time, or else its index.</summary>
    internal string Place =>
        (Case, Time) switch
        {
            ({ } id, { } time) => $"case {PlainText.Visible(id)}, {TimeAxis.Shown(time)}",
            ({ } id, _) => $"case {PlainText.Visible(id)}",
            (_, { } time) => TimeAxis.Shown(time),
            _ => SymbolText.Of(Index),
        };

    public override string ToString() =>
        $"{Index} [{Lower}..{Upper}]" + (Time is null && Case is null ? "" : $" at {Place}");
}

/// <summary>A stretch between changes, and its most probable tree.</summary>
public sealed class Segment
{
    private readonly Tree tree;

    internal Segment(long index, long endIndex, Tree tree)
    {
        Index = index;
        EndIndex = endIndex;
        this.tree = tree;
    }

    public string Name => tree.Name;

    public long Index { get; }

    /// <summary>Of its last symbol.</summary>
    public long EndIndex { get; }

    /// <summary>The id of its first case, if the data is of cases.</summary>
    public string? Case { get; internal init; }

    /// <summary>Of its first value, or of the start of its first case.</summary>
    public DateTime? Time { get; internal init; }

    public DateTime? EndTime { get; internal init; }

    /// <summary>Of its values, if they are real.</summary>
    public double? Mean { get; internal init; }

    /// <summary>Of the least-squares line through them, for each step.</summary>
    public double? Slope { get; internal init; }

    /// <summary>Their standard deviation about that line.</summary>
    public double? Spread { get; internal init; }

    public int Depth => tree.Depth;

    public int LeafCount => tree.LeafCount;

    /// <summary>Of its tree.</summary>
    public double Posterior => tree.Posterior;

    public double LogPosterior => tree.LogPosterior;

    public Tree GetTree() => tree;

    public override string ToString() =>
        (Mean, Slope, Spread) is ({ } mean, { } slope, { } spread)
            ? $"{Index}..{EndIndex} mean {PlainText.Amount(mean)}, slope {PlainText.Amount(slope, 2)}, "
                + $"spread {PlainText.Amount(spread, 3)}"
            : $"{Index}..{EndIndex} depth {Depth}";
}
