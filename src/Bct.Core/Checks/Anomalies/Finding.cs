namespace Bct.Checks;

/// <summary>Positions [Start, End) that are surprising, and their log likelihood ratio against the baseline.</summary>
internal readonly record struct Finding(int Start, int End, double Score)
{
    public Finding Shifted(int by) => this with { Start = Start + by, End = End + by };

    /// <summary>Joins those that overlap, or that touch one of infinite score.</summary>
    /// <param name="touching">Whether finite ones that only touch are joined too.</param>
    public static List<Finding> Merged(IEnumerable<Finding> findings, bool touching)
    {
        var merged = new List<Finding>();
        foreach (Finding next in findings.OrderBy(finding => finding.Start))
        {
            if (merged is [.., var last] && last.Joins(next, touching))
            {
                merged[^1] = new Finding(last.Start, Math.Max(last.End, next.End), Math.Max(last.Score, next.Score));
            }
            else
            {
                merged.Add(next);
            }
        }

        return merged;
    }

    private bool Joins(Finding next, bool touching) =>
        next.Start < End || (next.Start == End && (touching || double.IsInfinity(Score + next.Score)));
}
