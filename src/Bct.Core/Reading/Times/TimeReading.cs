using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.Reading;

/// <summary>The ways to write times. Of two that fit a column equally well, the earlier is meant.</summary>
internal enum TimeForm
{
    /// <summary>9:30 or 1.04:00:00.</summary>
    Duration,

    /// <summary>Dec 10 06:55:46, as in syslog.</summary>
    Yearless,

    /// <summary>Nov-20.</summary>
    ShortYear,
    MonthFirst,
    DayFirst,

    /// <summary>2020, 202011 or 20201130.</summary>
    Digits,
    Unix,

    /// <summary>45123, the days by which Excel counts.</summary>
    Serial,
}

/// <summary>
/// The cells of a column, read as times of one form for as long as they fit it. This is the one place that says what a
/// column of times means: for sorting, for a series' axis, for event times, and for the watch on their order.
/// </summary>
internal sealed partial class TimeReading(TimeForm form)
{
    public static readonly TimeForm[] Dates = [TimeForm.ShortYear, TimeForm.MonthFirst, TimeForm.DayFirst];

    /// <summary>All that are no plain numbers.</summary>
    public static readonly TimeForm[] Written = [TimeForm.Duration, TimeForm.Yearless, .. Dates];

    private readonly List<long> instants = [];

    // Where each run of cells with one offset starts.
    private readonly List<(int Cell, long Offset)> zones = [];
    private string first = "";
    private long lastOffset;

    // Cells with zones that all show one time of day are dates, whatever summer time does to their instants.
    private long? timeOfDay;
    private bool areDates = true;

    public TimeForm Form => form;

    /// <summary>Whether the times have no years and may pass a new one, so that their order is a guess.</summary>
    public bool IsOrderUnsure =>
        form switch
        {
            TimeForm.Yearless => !PartialTimes.WithYears(instants).IsSure,
            TimeForm.MonthFirst or TimeForm.DayFirst => !HasYears
                && instants.Select(time => new DateTime(time).Month).ToHashSet().IsSupersetOf([1, 12]),
            _ => false,
        };

    private bool HasYears =>
        form is TimeForm.MonthFirst or TimeForm.DayFirst ? DateText.HasYear(first) : form >= TimeForm.ShortYear;

    /// <summary>The readings, of some forms, that fit all of some cells.</summary>
    public static List<TimeReading> Of(IReadOnlyList<string> texts, TimeForm[] forms)
    {
        bool yearFirst = texts.All(text => DateText.StartsWithYear(text));
        List<TimeReading> fitting = [];
        foreach (
            TimeForm form in texts.Count == 0 ? [] : forms.Where(form => !(yearFirst && form == TimeForm.DayFirst))
        )
        {
            var reading = new TimeReading(form);
            if (texts.All(text => reading.TryAdd(text)))
            {
                fitting.Add(reading);

                // The general parser takes these too, and would put them all in one day or year.
                if (form < TimeForm.ShortYear)
                {
                    break;
                }
            }
        }

        return fitting;
    }

    /// <summary>
    /// The readings that may be meant, one of any that agree. Two are left only if the cells do not show whether the
    /// day or the month comes first.
    /// </summary>
    /// <param name="dayFirst">What an earlier file showed of that.</param>
    /// <param name="areSteps">Whether the times should be evenly spaced, as a series' are.</param>
    public static List<TimeReading> Meant(List<TimeReading> readings, bool? dayFirst, bool areSteps)
    {
        TimeForm known = dayFirst == true ? TimeForm.DayFirst : TimeForm.MonthFirst;
        TimeForm other = dayFirst == true ? TimeForm.MonthFirst : TimeForm.DayFirst;
        if (dayFirst is not null && readings.Exists(reading => reading.Form == known))
        {
            readings = readings.FindAll(reading => reading.Form != other);
        }

        if (readings.Count < 2)
        {
            return readings;
        }

        // Nov-20 is a month or a day, and only the steps can tell which.
        bool isShort = readings[0].Form == TimeForm.ShortYear;
        var left = readings
            .Select(reading => (Reading: reading, Ticks: reading.Ticks()))
            .GroupBy(each => areSteps || isShort ? UnevenSteps(each.Ticks, each.Reading.Form) : 0)
            .MinBy(group => group.Key)!
            .ToList();
        return
        [
            .. left.Where((each, i) => !left.Take(i).Any(earlier => earlier.Ticks.SequenceEqual(each.Ticks)))
                .Select(each => each.Reading)
                .Take(isShort && !areSteps ? 1 : 2),
        ];
    }

    public bool TryAdd(ReadOnlySpan<char> text)
    {
        first = first == "" ? new string(text) : first;
        if (form is TimeForm.MonthFirst or TimeForm.DayFirst && IsoTime.TryRead(text, out long clock, out lastOffset))
        {
            long sinceMidnight = clock % TimeSpan.TicksPerDay;
            timeOfDay ??= sinceMidnight;
            areDates &= timeOfDay == sinceMidnight;
            if (zones is [] || zones[^1].Offset != lastOffset)
            {
                zones.Add((instants.Count, lastOffset));
            }

            instants.Add(clock - lastOffset);
            return true;
        }

        areDates = false;
        long? instant = form switch
        {
            TimeForm.Duration => PartialTimes.Duration(new string(text)),
            TimeForm.Yearless => PartialTimes.Yearless(new string(text)),
            TimeForm.ShortYear => PeriodText.ShortYear(text),
            TimeForm.Digits => PeriodText.Digits(text),
            TimeForm.Unix => PeriodText.Unix(text),
            TimeForm.Serial => PeriodText.Serial(text),
            _ => DateText.Ticks(text, form == TimeForm.DayFirst),
        };
        if (instant is { } ticks)
        {
            instants.Add(ticks);
        }

        return instant is not null;
    }

    /// <summary>Whether one time is before another; not if either cannot be read. It forgets all other cells.</summary>
    public bool IsEarlier(ReadOnlySpan<char> time, ReadOnlySpan<char> other)
    {
        instants.Clear();
        zones.Clear();
        return TryAdd(other) && TryAdd(time) && Ticks() is [var before, var after] && after < before;
    }

    /// <summary>The instants, for putting in order.</summary>
    public long[] Ticks() =>
        form switch
        {
            TimeForm.ShortYear => PeriodText.WithCenturies(instants),
            TimeForm.Yearless => PartialTimes.WithYears(instants).Ticks,
            _ => [.. instants],
        };

    /// <summary>The times for showing: on the clock of the last cell's zone.</summary>
    public long[] LocalTicks()
    {
        if (OfOpeningHours() is { } written)
        {
            return written;
        }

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

    /// <summary>
    /// The times as written, if their offset changes and they keep opening hours, which summer time does not move.
    /// </summary>
    private long[]? OfOpeningHours()
    {
        long[] clocks = zones.Count > 1 ? Ticks() : [];
        for (int cell = 0, zone = 0; cell < clocks.Length; cell++)
        {
            zone += zone + 1 < zones.Count && zones[zone + 1].Cell == cell ? 1 : 0;
            clocks[cell] += zones[zone].Offset;
        }

        return Cadence.Of([.. clocks.Zip(clocks.Skip(1))])?.Hours is null ? null : clocks;
    }

    /// <summary>What a plan keeps of the column, if this is its one reading.</summary>
    public Clock Clock(string column)
    {
        long[] ticks = Ticks();

        // Both orders give the same for a date such as 03/03, so one reading alone shows nothing unless another date
        // differs.
        bool showsOrder =
            DayAndMonth().IsMatch(first)
            && Array.Exists(ticks, time => new DateTime(time) is var date && date.Day != date.Month);
        bool isZoned = form == TimeForm.Unix || Zone().IsMatch(first);
        return new Clock(
            column,
            showsOrder ? form == TimeForm.DayFirst : null,
            isZoned ? lastOffset : null,
            HasYears ? (ticks.Min(), ticks.Max()) : null
        );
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
        const int MonthsPerYear = 12;
        int doubt = form == TimeForm.ShortYear && cadence.Size >= MonthsPerYear ? 1 : 0;
        return doubt + steps.Count(step => !cadence.IsOneStep(step.From, step.To));
    }

    [GeneratedRegex("^[0-9]{1,2}[-/][0-9]{1,2}[-/][0-9]")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(":[0-9]{2}.*(Z|UTC|GMT|[+-][0-9]{2}(:?[0-9]{2})?)$")]
    private static partial Regex Zone();
}
