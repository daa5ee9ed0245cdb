using Bct.Data;
using static Bct.PlainText;

namespace Bct.Checks;

/// <summary>Tests the share of a log that each of its baseline's messages has.</summary>
internal static class MessageCounts
{
    // With fewer lines in both logs together, no share can be shown to differ, so it costs no test.
    private const int FewestTested = 8;

    public static IEnumerable<Difference> Of(LogPair pair)
    {
        (string Template, StretchContrast Contrast)[] tested =
        [
            .. pair
                .Before.Messages.Select(message =>
                    (
                        message.Key,
                        pair.AmongAll(
                            message.Value.Lines,
                            pair.Now.Messages.GetValueOrDefault(message.Key)?.Lines ?? new()
                        )
                    )
                )
                .Where(one => one.Item2.Before.Total + one.Item2.Now.Total >= FewestTested),
        ];
        return tested
            .Where(one =>
                one.Contrast.Information > pair.Needed(tested.Length)
                || (one.Contrast.IsFlood && Severities.Of(one.Template) == Severity.Error)
            )
            .Select(one => Describe(pair, one.Template, one.Contrast));
    }

    /// <summary>
    /// The messages that each of many cases had, and that no new one has. This rule is outside Alpha.
    /// </summary>
    public static IEnumerable<Difference> OfCases(LogPair pair, CaseVariants cases, Alphabet alphabet) =>
        cases
            .All.Select(variant => variant.Codes.AsEnumerable())
            .Aggregate((inAll, codes) => [.. inAll.Intersect(codes)])
            .Distinct()
            .Select(code => alphabet.Texts[code])
            .Where(template =>
                cases.CaseCount >= LogPair.Settled
                && pair.Before.Messages.ContainsKey(template)
                && !pair.Now.Messages.ContainsKey(template)
            )
            .Select(template =>
                Describe(pair, template, pair.AmongAll(pair.Before.Messages[template].Lines, new LineCounts()))
            );

    private static Difference Describe(LogPair pair, string template, StretchContrast contrast)
    {
        static string Share(LineCounts some, LineCounts all) =>
            $"{Percent((double)some.Total / all.Total)} ({some.Total:N0} of {Count(all.Total, "line")})";
        string was = Share(contrast.Before, contrast.BeforeAll);
        DifferenceKind kind =
            contrast.Now.Total == 0 ? DifferenceKind.Vanished
            : contrast.Difference > 0 || contrast.IsFlood ? DifferenceKind.More
            : DifferenceKind.Fewer;
        return new Difference
        {
            Kind = kind,
            Template = template,
            Before = contrast.Before.Total,
            Now = contrast.Now.Total,
            Fails = true,
            Severity = Severities.Of(template),
            Place = pair.PlaceOf(contrast.Now),
            Evidence = contrast.Information,
            Size = Math.Abs(contrast.Difference),
            Finding =
                kind == DifferenceKind.Vanished
                    ? $"The message {QuoteLine(template)} has vanished; it was {was} of the baseline"
                    : $"A message went from {was} to {Share(contrast.Now, contrast.NowAll)}",
        };
    }
}
