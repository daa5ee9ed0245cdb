using Bct.Data;

namespace Bct.Checks;

/// <summary>A log beside its baseline, with what the tests of them share.</summary>
internal sealed class LogPair
{
    /// <summary>The rule of three: what never failed in 30 lines or cases fails in under a tenth of them.</summary>
    public const int Settled = 30;

    private const double MostExceptions = 3.0 / Settled;

    // Fewer lines could be one request or one retry.
    private const int FewestReplacing = 10;

    public LogPair(Sequence log, LogProfile before, LogProfile now, double alpha)
    {
        (Log, Before, Now, Alpha) = (log, before, now, alpha);
        Shared =
        [
            .. now
                .Messages.Where(message => before.Messages.ContainsKey(message.Key))
                .Select(message => (message.Key, before.Messages[message.Key], message.Value)),
        ];
    }

    public Sequence Log { get; }

    public LogProfile Before { get; }

    public LogProfile Now { get; }

    /// <summary>For each of the families of tests, which share the check's own.</summary>
    public double Alpha { get; }

    public (string Template, MessageSummary Before, MessageSummary Now)[] Shared { get; }

    /// <summary>
    /// Whether something that never varied in the baseline now often does. This rule is outside Alpha.
    /// </summary>
    public static bool IsReplaced(LineCounts settled, long kept, LineCounts replacing) =>
        IsSettled(settled) && AreSeveral(replacing) && replacing.Total > MostExceptions * (kept + replacing.Total);

    public static bool IsSettled(LineCounts lines) => lines.Total >= Settled;

    public static bool AreSeveral(LineCounts lines) => lines.Total >= FewestReplacing;

    /// <summary>The information that one of so many tests needs, on either side.</summary>
    public double Needed(int tests) => Math.Log(2 * Math.Max(tests, 1) / Alpha);

    public LogPlace? PlaceOf(LineCounts lines) =>
        lines.First == int.MaxValue ? null : Log.Shapes!.Excerpt!.PlaceOf(lines.First);

    public StretchContrast AmongAll(LineCounts before, LineCounts now) => new(before, Before.Lines, now, Now.Lines);
}
