namespace Bct.Data;

/// <summary>What -Ignore and -Mask do to the lines of a log, before anything else is masked.</summary>
internal sealed class LineFilter(ReadingPlan plan)
{
    private readonly UserPattern[] ignored = [.. plan.IgnorePatterns.Select(text => new UserPattern(text, "-Ignore"))];
    private readonly UserPattern[] masks = [.. plan.MaskPatterns.Select(text => new UserPattern(text, "-Mask"))];

    public bool HasMasks => masks.Length > 0;

    /// <summary>Null if the plan has neither.</summary>
    public static LineFilter? For(ReadingPlan plan) => plan.FiltersLines ? new LineFilter(plan) : null;

    public bool Ignores(ReadOnlySpan<char> line) => ignored.Length > 0 && Ignores(new string(line));

    public bool Ignores(string line) => Array.Exists(ignored, pattern => pattern.IsMatch(line));

    public string Masked(string line) =>
        masks.Aggregate(line, (text, mask) => mask.Replace(text, match => match.Length == 0 ? "" : LogShape.UserMask));
}
