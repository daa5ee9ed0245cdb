namespace Bct.Reading;

/// <summary>
/// Readings of one input for a model, in order of preference. The first that fits the model stands, and later ones are not
/// made; if none does, the one that fits best. Only the reading that stands gives its warnings.
/// </summary>
/// <param name="mostStrange">The share of its symbols that a reading may have outside the model, and still fit.</param>
internal sealed class ReadingTrials(LaterData data, double mostStrange, Work work)
{
    private readonly HashSet<string> plans = [];
    private (IReadOnlyList<object> Data, double Strange, List<string> Warnings)? best;
    private BctException? firstError;

    /// <summary>Detects some contents, and hands them to a function that reads them.</summary>
    public delegate IReadOnlyList<object>? Trial(Work work, Func<Contents, IReadOnlyList<object>?> read);

    /// <summary>Whether further readings count only if they fit, and not merely because no other could be made.</summary>
    public bool TakesOnlyFitting { get; set; }

    /// <summary>Whether no reading has got past detection only to fail on a value, which other columns would not mend.</summary>
    public bool LacksColumns => plans.Count == 0 || best is not null;

    public void Try(Trial trial)
    {
        if (best?.Strange <= mostStrange)
        {
            return;
        }

        List<string> warnings = [];
        Work heard = work.WarningTo(warnings.Add);
        string? plan = null;
        IReadOnlyList<object>? Read(Contents contents)
        {
            using (contents)
            {
                plan = contents.Plan.ToString();
                return plans.Contains(plan) ? null : data.Read(contents, heard);
            }
        }

        try
        {
            if (trial(heard, Read) is { } read && data.StrangeShare(read) is var strange && IsBetter(strange))
            {
                best = (read, strange, warnings);
            }
        }
        catch (BctException error)
        {
            firstError ??= error;
        }

        if (plan is not null)
        {
            plans.Add(plan);
        }
    }

    /// <summary>If no reading could be made, it throws the error of the first.</summary>
    public IReadOnlyList<object> Best()
    {
        best?.Warnings.ForEach(work.Warn);
        return best?.Data ?? throw firstError!;
    }

    private bool IsBetter(double strange) =>
        !(strange >= best?.Strange) && (!TakesOnlyFitting || strange <= mostStrange);
}
