namespace Bct;

/// <summary>
/// How many steps a loop takes between calls of <see cref="Work.Report"/>, by what a step costs: few enough to stop
/// soon when asked, and enough that reporting costs nothing. They are powers of two, so a test for one is a mask.
/// </summary>
internal static class StepsPerReport
{
    /// <summary>A step is a whole prediction.</summary>
    public const int Slow = 1 << 10;

    /// <summary>A step allocates, or takes some logarithms.</summary>
    public const int Medium = 1 << 12;

    /// <summary>A step is a few look-ups.</summary>
    public const int Quick = 1 << 16;

    /// <summary>A step is a read and a write.</summary>
    public const int Quickest = 1 << 20;
}
