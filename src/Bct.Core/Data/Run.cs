namespace Bct.Data;

/// <summary>A stretch of data with no gap. No context reaches across two runs.</summary>
/// <param name="Start">Where its first item is stored.</param>
/// <param name="Length">How many items it has; at least one.</param>
/// <param name="Origin">The index of its first item in the input, where missing values count too.</param>
internal readonly record struct Run(int Start, int Length, long Origin)
{
    public int End => Start + Length;
}
