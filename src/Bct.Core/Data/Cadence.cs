namespace Bct.Data;

internal enum CadenceKind
{
    /// <summary>A fixed number of ticks.</summary>
    Fixed,

    /// <summary>Monday to Friday.</summary>
    WorkingDays,

    /// <summary>A number of months, on one day of the month.</summary>
    Months,

    /// <summary>A number of months, on the last day of each.</summary>
    MonthEnds,

    /// <summary>A fixed number of ticks, within the same hours of each day or week.</summary>
    OpeningHours,
}

/// <summary>The step from one row's time to the next. Times are ticks of a <see cref="DateTime"/>.</summary>
internal sealed record Cadence(CadenceKind Kind, long Size)
{
    /// <summary>Working days lose up to this many in a row to holidays.</summary>
    public const int LongestHoliday = 2;

    /// <summary>A step of more than so many usual ones is nearer to two than to one.</summary>
    public const double LongStep = 1.5;

    private const long Day = TimeSpan.TicksPerDay;
    private const long Week = 7 * Day;
    private const int WorkingWeek = 5;
    private const int ShortestMonth = 28;
    private const double Month = 30.436875 * Day;

    // Clocks jitter, so steps that differ by this share are alike.
    private const double Tolerance = 0.1;

    // Times have a cadence if this share of their steps are one step long.
    private const double RegularShare = 0.6;

    /// <summary>If that is its kind.</summary>
    public OpeningHours? Hours { get; init; }

    /// <summary>The seasons that data of this cadence may have, in steps, the likeliest first.</summary>
    public int[] Seasons
    {
        get
        {
            if (Hours is not null)
            {
                return Hours.Seasons;
            }

            long[] spans = Kind switch
            {
                CadenceKind.WorkingDays => [WorkingWeek * Size],
                CadenceKind.Months or CadenceKind.MonthEnds => [12],
                _ when Size == Week => [52 * Size],
                _ when Size == Day => [Week, 365 * Day],
                _ => [Day, Week, TimeSpan.TicksPerHour],
            };
            return
            [
                .. spans
                    .Where(span => span > Size && span % Size == 0 && span / Size <= Limits.Season)
                    .Select(span => (int)(span / Size)),
            ];
        }
    }

    private double Ticks =>
        Size
        * Kind switch
        {
            CadenceKind.Fixed or CadenceKind.OpeningHours => 1,
            CadenceKind.WorkingDays => Day,
            _ => Month,
        };

    /// <summary>Of the steps between times that rise; null if they are irregular.</summary>
    public static Cadence? Of(IReadOnlyList<(long From, long To)> steps)
    {
        long[] lengths = [.. steps.Select(step => step.To - step.From).Where(length => length > 0)];
        Array.Sort(lengths);
        if (lengths.Length == 0)
        {
            return null;
        }

        long usual = lengths[(lengths.Length - 1) / 2];
        long months = (long)Math.Round(usual / Month);
        Cadence cadence = new(CadenceKind.Fixed, Rounded(usual));
        if (AreMonths(months, usual, lengths[^1]))
        {
            cadence = new Cadence(AreMonthEnds(steps) ? CadenceKind.MonthEnds : CadenceKind.Months, months);
        }
        else if (
            cadence.Size == Day
            && lengths[^1] > 2 * Day
            && steps.All(step => IsWorkingDay(step.From) && IsWorkingDay(step.To))
        )
        {
            cadence = new Cadence(CadenceKind.WorkingDays, 1);
        }
        else if (
            lengths[^1] > LongStep * cadence.Size
            && OpeningHours.Of([steps[0].From, .. steps.Select(step => step.To)], cadence.Size) is { } hours
        )
        {
            cadence = new Cadence(CadenceKind.OpeningHours, cadence.Size) { Hours = hours };
        }

        int regular = steps.Count(step => cadence.IsOneStep(step.From, step.To));
        return regular >= RegularShare * lengths.Length ? cadence : null;
    }

    /// <summary>The step in words, to follow "every".</summary>
    public override string ToString()
    {
        (long size, string unit) = Kind switch
        {
            CadenceKind.WorkingDays => (Size, "working day"),
            CadenceKind.Months or CadenceKind.MonthEnds => (Size, "month"),
            _ when Size % Day == 0 => (Size / Day, "day"),
            _ when Size % TimeSpan.TicksPerHour == 0 => (Size / TimeSpan.TicksPerHour, "hour"),
            _ when Size % TimeSpan.TicksPerMinute == 0 => (Size / TimeSpan.TicksPerMinute, "minute"),
            _ => (0, $"{PlainText.Number((double)Size / TimeSpan.TicksPerSecond)} s"),
        };
        return size > 1 ? PlainText.Count(size, unit) : unit;
    }

    /// <summary>Whether two steps are as long, give or take a tenth. Days that skip weekends are still days.</summary>
    public bool IsLike(Cadence other) => Math.Abs((Ticks / other.Ticks) - 1) <= Tolerance;

    public bool IsOneStep(long from, long to) => Math.Abs(Between(from, to) - 1) <= Tolerance;

    /// <summary>Whether the step is of months, and two times only name one month by different days.</summary>
    public bool InOneMonth(long from, long to) =>
        Kind == CadenceKind.Months
        && (new DateTime(from), new DateTime(to)) is var (one, other)
        && (one.Year, one.Month) == (other.Year, other.Month);

    /// <summary>How many steps lie between two times.</summary>
    public double Between(long from, long to)
    {
        switch (Kind)
        {
            case CadenceKind.Fixed:
                return (double)(to - from) / Size;
            case CadenceKind.OpeningHours:
                return Hours!.Place(to, Size) - Hours.Place(from, Size);
            case CadenceKind.WorkingDays:
                return WorkingDay(to) - WorkingDay(from);
            default:
                return Math.Round((to - from) / Month) / Size;
        }
    }

    /// <summary>The time so many steps on; null if the calendar ends before it.</summary>
    public DateTime? After(long time, long steps)
    {
        var start = new DateTime(time);
        double farthest =
            (double)steps
            * Size
            * (
                Kind == CadenceKind.Fixed ? 1
                : Hours is not null ? (double)Hours.Cycle / Hours.Slots.Length / Size
                : Kind == CadenceKind.WorkingDays ? (double)Week / WorkingWeek
                : Month
            );
        if (time + farthest + Week > DateTime.MaxValue.Ticks - (2 * Month))
        {
            return null;
        }

        switch (Kind)
        {
            case CadenceKind.Fixed:
                return start.AddTicks(steps * Size);
            case CadenceKind.OpeningHours:
                return new DateTime(Hours!.TimeOf((long)Math.Round(Hours.Place(time, Size)) + steps));
            case CadenceKind.WorkingDays:
                (long weeks, long days) = Math.DivRem(WorkingDay(time) + steps, WorkingWeek);
                return new DateTime((((7 * weeks) + days) * Day) + start.TimeOfDay.Ticks);
            case CadenceKind.Months:
                return start.AddMonths((int)(steps * Size));
            default:
                return start.AddDays(1 - start.Day).AddMonths((int)(steps * Size) + 1).AddDays(-1);
        }
    }

    /// <summary>Whether the usual step is so many months. Whole weeks, with no longer step, are still weeks.</summary>
    private static bool AreMonths(long months, long usual, long longest)
    {
        // February is the furthest from the mean month, by under this.
        const long Slack = 3 * Day;
        return months > 0 && Math.Abs(usual - (months * Month)) < Slack && !(usual % Week == 0 && usual == longest);
    }

    /// <summary>Whether times keep to the ends of months, and not to a day that every month has.</summary>
    private static bool AreMonthEnds(IReadOnlyList<(long From, long To)> steps)
    {
        // The last working day may lie before a weekend and a holiday.
        const int LastDays = 4;
        return steps.All(step => new DateTime(step.To).AddDays(LastDays).Day <= LastDays)
            && steps.Any(step => new DateTime(step.To).Day > ShortestMonth);
    }

    /// <summary>Clocks jitter, so a step within a fiftieth of a whole number of a unit is that number.</summary>
    private static long Rounded(long step)
    {
        const int JitterParts = 50;
        foreach (long unit in (long[])[Day, TimeSpan.TicksPerHour, TimeSpan.TicksPerMinute, TimeSpan.TicksPerSecond])
        {
            long whole = (long)Math.Round((double)step / unit) * unit;
            if (whole > 0 && Math.Abs(whole - step) <= Math.Min(step, unit) / JitterParts)
            {
                return whole;
            }
        }

        return step;
    }

    // Day 0 of the calendar is a Monday.
    private static bool IsWorkingDay(long time) => time / Day % 7 < WorkingWeek;

    private static long WorkingDay(long time) =>
        (WorkingWeek * (time / Day / 7)) + Math.Min(time / Day % 7, WorkingWeek - 1);
}
