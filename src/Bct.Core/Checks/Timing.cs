using Bct.Data;
using Bct.Inference;
using static Bct.PlainText;

namespace Bct.Checks;

/// <summary>
/// Tests whether durations have grown: numbers with a unit of time in a log's messages, and the waits between the steps
/// of cases. It is Mood's median test, and the same at the 90th percentile, so it assumes no law.
/// </summary>
internal static class Timing
{
    // Machines and days differ by less than this for no reason worth a failure.
    private const double LeastRatio = 1.2;

    // The median shows a general slowdown, and the 90th percentile one of the slowest alone.
    private static readonly double[] Levels = [0.5, 0.9];

    public static Difference[] Of(Sequence data, Model baseline, LogPair? log, double alpha, Work work)
    {
        Timed[] all = [.. InMessages(log), .. InWaits(baseline.Waits, data.Waits)];
        if (all.Length == 0)
        {
            work.Warn(
                $"-Timing compared nothing: {Quote(data.Name)} and the baseline {Quote(baseline.Name)} share no "
                    + "durations. It needs a log with numbers such as 12 ms, "
                    + "or cases that were read with -SortBy their times."
            );
        }

        double needed = Math.Log(Levels.Length * all.Length / alpha);
        return [.. all.Select(timed => Slower(timed, needed)).OfType<Difference>()];
    }

    /// <summary>In the unit that suits it.</summary>
    private static string Shown(double seconds) =>
        seconds switch
        {
            0 => "0 s",
            < 1e-3 => $"{Number(seconds * 1e6, 3)} µs",
            < 0.9995 => $"{Number(seconds * 1e3, 3)} ms",
            < 120 => $"{Number(seconds, 3)} s",
            < 7200 => $"{Number(seconds / 60, 3)} min",
            < 172_800 => $"{Number(seconds / 3600, 3)} h",
            _ => $"{Number(seconds / 86_400, 4)} days",
        };

    private static IEnumerable<Timed> InMessages(LogPair? log) =>
        from message in log?.Shared ?? []
        from field in message.Before.Fields.Zip(message.Now.Fields)
        where field is { First.Durations: not null, Second.Durations: not null }
        select new Timed(
            message.Template,
            "A message's duration",
            field.First.Durations!,
            field.Second.Durations!,
            log!.Log.Shapes!.Excerpt
        );

    private static IEnumerable<Timed> InWaits(Waits? before, Waits? now) =>
        from step in now?.Steps ?? []
        where before?.Steps.ContainsKey(step.Key) == true
        select new Timed(
            $"{step.Key.From} > {step.Key.To}",
            $"The wait from {Quote(step.Key.From)} to {Quote(step.Key.To)}",
            before!.Steps[step.Key],
            step.Value,
            null
        );

    private static Difference? Slower(Timed timed, double needed)
    {
        (Durations before, Durations now) = (timed.Before, timed.Now);
        double level = Array.Find(Levels, level =>
            now.Quantile(level) > LeastRatio * before.Quantile(level) && Information(before, now, level) > needed
        );
        string Both(double share) => $"{Shown(before.Quantile(share))} before and {Shown(now.Quantile(share))} now";
        return level == 0
            ? null
            : new Difference
            {
                Kind = DifferenceKind.Slower,
                Template = timed.Template,
                Before = before.Count,
                Now = now.Count,
                Fails = true,
                Place = now.FirstFrom(Math.Max(now.Quantile(level), before.Quantile(1))) is { } @event
                    ? timed.Log?.PlaceOf(@event)
                    : null,
                Evidence = Information(before, now, level),
                Finding =
                    $"{timed.Subject} is longer: the median is {Both(0.5)}"
                    + (level > 0.5 ? $", and the 90th percentile {Both(level)}" : ""),
            };
    }

    /// <summary>
    /// Of the share beyond a quantile of both together, each side counting for its independent units.
    /// </summary>
    private static double Information(Durations before, Durations now, double level)
    {
        Contrast From(int bin) =>
            new(
                0,
                (long)Math.Round(before.ShareFrom(bin) * before.Units),
                before.Units,
                (long)Math.Round(now.ShareFrom(bin) * now.Units),
                now.Units
            );
        Contrast nearest = before
            .Bins.Keys.Union(now.Bins.Keys)
            .Order()
            .Select(From)
            .Where(contrast => contrast.Pooled < 1)
            .DefaultIfEmpty(From(0))
            .MinBy(contrast => Math.Abs(contrast.Pooled - (1 - level)));
        return nearest.Difference > 0 ? nearest.Information : 0;
    }

    private sealed record Timed(string Template, string Subject, Durations Before, Durations Now, LogExcerpt? Log);
}
