using Bct.Data;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>
/// All the checks of a sequence against a baseline: of its contexts, of a log's lines, and of durations.
/// </summary>
internal static class BaselineCheck
{
    // The rest are in the differences.
    private const int MostReasons = 10;
    private const string TheRest = "more are in the Differences of Test-BctSequence -Detailed.";

    // A shift by half of what there is to shift is about the most that a fault makes, and has this part of the
    // information.
    private const double GrossChange = 1 / 3.0;

    public static (DriftVerdict Drift, Difference[] Differences) Run(
        Sequence data,
        Model baseline,
        CheckOptions options,
        Work work
    )
    {
        if (baseline is ConditionalModel && (options.Timing || options.OpenCases))
        {
            throw GivenValues.Refusal(options.Timing ? "-Timing" : "-OpenCases", baseline.Name);
        }

        LogPair? log = LogCheck.Pair(data, baseline, options.Alpha, work);
        NewSymbolRule rule = Novelty.RuleFor(baseline, options.NewSymbol);

        // A log's new messages are judged with its lines; those of its cases, by case too.
        bool judgesContexts = log is null || LogCheck.IsOrdered(baseline);
        DriftVerdict drift = judgesContexts
            ? DriftCheck.Judge(data, baseline, options, work)
            : DriftCheck.Measure(data, baseline, options, work);
        Difference[] differences = Difference.Ranked([
            .. log is null ? [] : LogCheck.Differences(log, baseline, rule, options.Tolerance, work),
            .. options.Timing ? Timing.Of(data, baseline, log, options.Alpha, work) : [],
        ]);
        Array.ForEach(differences, one => one.Name = data.Name);

        Difference[] failing = Array.FindAll(differences, one => one.Fails);
        drift.Reasons.InsertRange(0, failing.Take(MostReasons).Select(one => one.Reason));
        if (failing.Length > MostReasons)
        {
            drift.Reasons.Insert(MostReasons, $"{failing.Length - MostReasons:N0} {TheRest}");
        }

        if (drift.Reasons.Count == 0)
        {
            if (log is null && data.Shapes is not null)
            {
                work.Warn(
                    $"{PlainText.Quote(data.Name)} passed, but the baseline {PlainText.Quote(baseline.Name)} holds no "
                        + "fields, so a changed code would not show. Fit it again from the log itself."
                );
            }

            LogCheck.WarnOfNewErrors(data.Name, rule == NewSymbolRule.Judge ? differences : [], work);
            WarnIfShort(data, baseline, judgesContexts ? null : log, options.Alpha, work);
        }

        return (drift, differences);
    }

    /// <summary>Whether a reason only counts the differences that have none of their own.</summary>
    public static bool CountsTheRest(string reason) => reason.EndsWith(TheRest, StringComparison.Ordinal);

    /// <summary>
    /// Its units are so few that even a gross change in them would not reach the evidence that a test needs.
    /// </summary>
    private static void WarnIfShort(Sequence data, Model baseline, LogPair? log, double alpha, Work work)
    {
        (double now, double before, string size) =
            log is not null
                ? (
                    (double)log.Now.Lines.Total / LogProfile.ShortestStretch,
                    (double)log.Before.Lines.Total / LogProfile.ShortestStretch,
                    PlainText.Count(data.SymbolCount, "line")
                )
            : baseline.Variants is { } cases ? (data.RunCount, cases.CaseCount, PlainText.Count(data.RunCount, "case"))
            : (data.SymbolCount, baseline.Observations, PlainText.Count(data.SymbolCount, "symbol"));
        if (GrossChange * Contrast.SplitEntropy(now, now + before) < -Math.Log(alpha))
        {
            work.Warn(
                $"{PlainText.Quote(data.Name)} passed, but with {size} against the baseline "
                    + $"{PlainText.Quote(baseline.Name)} there is too little data to show most changes of frequency."
            );
        }
    }
}
