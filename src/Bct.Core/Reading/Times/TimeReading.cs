using Bct.Data;

namespace Bct.Reading;

/// <summary>The ways to write times. Of two that fit a column equally well, the earlier is meant.</summary>
internal enum TimeForm
{
    ShortYear,
    MonthFirst,
    DayFirst,
    Digits,
    Unix,
}

/// <summary>The cells of a column, read as times of one form for as long as they fit it.</summary>
internal sealed class TimeReading(TimeForm form)
{
    private readonly List<long> instants = [];
    private long lastOffset;

    // Cells with zones that all show one time of day are dates, whatever summer time does to their instants.
    private long? timeOfDay;
    private bool areDates = true;

    public TimeForm Form => form;

    /// <summary>
    /// The readings that fit all of some cells. Numbers are times only if there is reason to expect times.
    /// </summary>
    public static List<TimeReading> Of(IReadOnlyList<string> texts, bool numbersToo)
    {
        bool yearFirst = texts.All(text => DateText.StartsWithYear(text));
        return
        [
            .. Enum.GetValues<TimeForm>()
                .Where(form => form == TimeForm.DayFirst ? !yearFirst : numbersToo || form < TimeForm.Digits)
                .Select(form => new TimeReading(form))
                .Where(reading => texts.Count > 0 && texts.All(text => reading.TryAdd(text))),
        ];
    }

    /// <summary>The readings whose times, once in order, are nearest to evenly spaced, one of any that agree.</summary>
    public static List<TimeReading> Evenest(List<TimeReading> readings)
    {
        if (readings.Count < 2)
        {
            return readings;
        }

        var evenest = readings
            .Select(reading => (Reading: reading, Ticks: reading.Ticks()))
            .GroupBy(each => UnevenSteps(each.Ticks, each.Reading.Form))
            .MinBy(group => group.Key)!
            .ToList();
        return
        [
            .. evenest
                .Where((each, i) => !evenest.Take(i).Any(earlier => earlier.Ticks.SequenceEqual(each.Ticks)))
                .Select(each => each.Reading),
        ];
    }

    public bool TryAdd(ReadOnlySpan<char> text)
    {
        if (form is TimeForm.MonthFirst or TimeForm.DayFirst && IsoTime.TryRead(text, out long clock, out lastOffset))
        {
            long sinceMidnight = clock % TimeSpan.TicksPerDay;
            timeOfDay ??= sinceMidnight;
            areDates &= timeOfDay == sinceMidnight;
            instants.Add(clock - lastOffset);
            return true;
        }

        areDates = false;
        long? instant = form switch
        {
            TimeForm.ShortYear => PeriodText.ShortYear(text),
            TimeForm.Digits => PeriodText.Digits(text),
            TimeForm.Unix => PeriodText.Unix(text),
            _ => DateText.Ticks(text, form == TimeForm.DayFirst),
        };
        if (instant is { } ticks)
        {
            instants.Add(ticks);
        }

        return instant is not null;
    }

    /// <summary>The instants, for putting in order.</summary>
    public long[] Ticks() => form == TimeForm.ShortYear ? PeriodText.Spread(instants) : [.. instants];

    /// <summary>The times for showing: on the clock of the last cell's zone.</summary>
    public long[] LocalTicks()
    {
        long[] ticks = Ticks();
        for (int i = 0; i < ticks.Length; i++)
        {
            ticks[i] = Math.Clamp(ticks[i] + lastOffset, 0, DateTime.MaxValue.Ticks);
            if (areDates && timeOfDay is { } time)
            {
                ticks[i] =
                    ((ticks[i] - time + (TimeSpan.TicksPerDay / 2)) / TimeSpan.TicksPerDay * TimeSpan.TicksPerDay)
                    + time;
            }
        }

        return ticks;
    }

    private static int UnevenSteps(long[] ticks, TimeForm form)
    {
        long[] sorted = [.. ticks.Distinct().Order()];
        (long From, long To)[] steps = [.. sorted.Zip(sorted.Skip(1))];
        if (Cadence.Of(steps) is not { } cadence)
        {
            return steps.Length;
        }

        // Dec-30, Dec-31 are days, though they would be even as years too.
        int doubt = form == TimeForm.ShortYear && cadence.Size >= 12 ? 1 : 0;
        return doubt + steps.Count(step => !cadence.IsOneStep(step.From, step.To));
    }
}
