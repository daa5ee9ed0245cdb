using Bct.Data;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>Sets a log against a baseline's own: its messages, their fields and their order.</summary>
internal static class LogCheck
{
    /// <summary>Counts, new messages, fields and order share the allowed chance of a false alarm.</summary>
    public const int Families = 4;

    /// <summary>Null unless both are logs, and the baseline knows its stretches.</summary>
    public static LogPair? Pair(Sequence data, Model baseline, double alpha, Work work) =>
        baseline.Profile is { } before && LogSurvey.Of(data, work) is { } now
            ? new LogPair(data, before, now, alpha / Families)
            : null;

    /// <summary>Whether a log's order is that of one process, which the test of contexts can judge.</summary>
    public static bool IsOrdered(Model baseline) => baseline.AsCases || baseline.Plan.IsGrouped;

    /// <param name="effect">What the share of the lines that differ must exceed, unless they are new errors.</param>
    public static Difference[] Differences(LogPair pair, Model baseline, NewSymbolRule rule, double effect, Work work)
    {
        List<Difference> all = [.. new NewMessages(pair).Judged(rule), .. FieldChanges.Of(pair, rule)];
        if (!IsOrdered(baseline))
        {
            all.AddRange(MessageCounts.Of(pair));
            all.AddRange(Order(pair, all.Exists(one => one.Fails), work));
        }
        else if (baseline.Variants is { } cases)
        {
            all.AddRange(MessageCounts.OfCases(pair, cases, baseline.Alphabet));
        }

        bool IsTolerable(Difference one) =>
            one.Before > 0 || !(one.IsError || (one.Kind == DifferenceKind.New && rule == NewSymbolRule.Fail));
        List<Difference> tolerable = all.FindAll(one => one.Fails && IsTolerable(one));
        double Moved(params DifferenceKind[] kinds) =>
            tolerable.Where(one => kinds.Contains(one.Kind)).Sum(one => one.Size);
        double size =
            Math.Max(
                Moved(DifferenceKind.New, DifferenceKind.More),
                Moved(DifferenceKind.Vanished, DifferenceKind.Fewer)
            ) + Moved(DifferenceKind.Field, DifferenceKind.Order);
        tolerable.ForEach(one => one.Fails = effect == 0 || size > effect);
        return [.. all];
    }

    /// <summary>What a check that passed must still say.</summary>
    public static void WarnOfNewErrors(string name, Difference[] differences, Work work)
    {
        if (Array.Find(differences, one => one is { Before: 0, IsError: true }) is { } first)
        {
            work.Warn(
                $"{PlainText.Quote(name)} passed, but has errors that the baseline lacks, too few to fail it. "
                    + $"-NewSymbol Fail allows no new message. {first.Reason}"
            );
        }
    }

    /// <summary>Any other difference moves the order too, and so do more requests at once.</summary>
    private static Difference[] Order(LogPair pair, bool differs, Work work)
    {
        Difference[] found = differs ? [] : [.. FieldChanges.OfOrder(pair)];
        if (found.Length > 0 && RequestIds.Advice(pair.Log) is { } advice)
        {
            work.Warn(advice);
            return [];
        }

        return found;
    }
}
