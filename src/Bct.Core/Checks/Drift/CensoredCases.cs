using Bct.Data;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>With -OpenCases, tells whether more cases stop early than the end of an export can explain.</summary>
internal static class CensoredCases
{
    // The baseline's cases may be cut too, and work is not spread evenly, so the share that is cut has this much room.
    private const double Leeway = 3;

    // With no times, nothing is known but that some cases should finish.
    private const double MostCut = 0.9;

    // A share that is worth a warning.
    private const double Notable = 0.2;

    /// <summary>The reason to fail, if there is one. Of a span T, cases that last d are cut in d / (T + d).</summary>
    public static string? Review(Sequence data, Model baseline, Work work)
    {
        double early = EarlyEnds(data, baseline);
        double? duration =
            baseline.Waits?.Steps.Values.Sum(step => step.Bins.Values.Sum(bin => bin.Seconds))
            / baseline.Variants!.CaseCount;
        double? span = (double?)(data.Plan.Clock?.Span?.Last - data.Plan.Clock?.Span?.First) / TimeSpan.TicksPerSecond;
        double allowed =
            data.RunCount * (duration > 0 && span > 0 ? Leeway * duration / (span + duration) : MostCut).Value;
        string finding =
            $"About {PlainText.Percent(early / data.RunCount)} of the cases stop earlier than the baseline's do";
        if (early > Math.Min(allowed + (Leeway * Math.Sqrt(data.RunCount)), Math.Max(allowed, data.RunCount - 1)))
        {
            return $"{finding}, which is more than the end of an export explains.";
        }

        if (early > Notable * data.RunCount)
        {
            work.Warn($"{finding}. -OpenCases takes them all for cases that the export cut.");
        }

        return null;
    }

    /// <summary>The ends after each event, beyond what the baseline has for as many of that event.</summary>
    private static double EarlyEnds(Sequence data, Model baseline)
    {
        static Dictionary<string, (double Events, double Ends)> Counted(
            IEnumerable<CaseVariants.Variant> cases,
            Alphabet alphabet
        ) =>
            cases
                .SelectMany(one =>
                    one.Codes.Zip(one.Codes.Skip(1), (code, next) => (code, Ends: next == alphabet.End, one.Count))
                )
                .GroupBy(step => step.code)
                .ToDictionary(
                    same => alphabet.Texts[same.Key],
                    same =>
                        (
                            (double)same.Sum(step => step.Count),
                            (double)same.Where(step => step.Ends).Sum(step => step.Count)
                        )
                );
        var before = Counted(baseline.Variants!.All, baseline.Alphabet);
        return Counted(new CaseVariants(CaseVariants.In(data)).All, data.Alphabet)
            .Sum(now =>
                before.TryGetValue(now.Key, out var was)
                    ? Math.Max(now.Value.Ends - (now.Value.Events * was.Ends / was.Events), 0)
                    : 0
            );
    }
}
