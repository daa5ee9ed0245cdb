namespace Bct.Data;

/// <summary>The times of each day or week at which a series has rows, if it regularly has none at others.</summary>
/// <param name="Cycle">The ticks of a day or a week.</param>
/// <param name="Slots">The ticks of each from the start of a cycle, in order. A week starts on Monday.</param>
internal sealed record OpeningHours(long Cycle, long[] Slots)
{
    private const long Day = TimeSpan.TicksPerDay;

    // The gaps are regular if the rows fill this share of the slots, in at least so many days or weeks.
    private const double Filled = 0.8;
    private const double FewestDays = 2.2;
    private const double FewestWeeks = 1.5;

    // A slot that has a row in less than this share of the cycles is a stray, as a late closing is.
    private const double Stray = 0.25;

    public bool IsValid =>
        Slots.Length > 0 && Slots[^1] < Cycle && Slots.Zip(Slots.Skip(1)).All(pair => pair.First < pair.Second);

    /// <summary>In steps: the day, if all days that are open have the same hours, and the week.</summary>
    public int[] Seasons
    {
        get
        {
            int[] days = [.. Slots.GroupBy(slot => slot / Day).Select(day => day.Count()).Distinct()];
            int[] periods =
                Cycle == Day ? [Slots.Length, 7 * Slots.Length]
                : days is [var day] ? [day, Slots.Length]
                : [Slots.Length];
            return [.. periods.Where(period => period is > 1 and <= Limits.Season).Distinct()];
        }
    }

    /// <summary>Null unless times of one step keep leaving out the same hours or days.</summary>
    public static OpeningHours? Of(long[] times, long step)
    {
        long span = times.Max() - times.Min();
        long first = times[0] % step;
        (OpeningHours? Hours, double Filled) best = (null, 0);
        foreach ((long cycle, double fewest) in ((long, double)[])[(Day, FewestDays), (7 * Day, FewestWeeks)])
        {
            if (cycle <= step || cycle % step != 0 || span < fewest * cycle)
            {
                continue;
            }

            long SlotOf(long time) => (((time - first + (step / 2)) / step * step) + first) % cycle;
            long[] slots =
            [
                .. times
                    .GroupBy(SlotOf)
                    .Where(same => same.Count() > Stray * span / cycle)
                    .Select(same => same.Key)
                    .Order(),
            ];
            var hours = new OpeningHours(cycle, slots);
            double filled =
                slots.Length == 0 || slots.Length == cycle / step
                    ? 0
                    : times.Length / (hours.Place(times.Max(), step) - hours.Place(times.Min(), step) + 1);

            // A week explains a holiday as well as a weekend, so it must explain plainly more than a day does.
            const double PlainlyMore = 0.1;
            best =
                filled is >= Filled and <= 1 / Filled && (best.Hours is null || filled > best.Filled + PlainlyMore)
                    ? (hours, filled)
                    : best;
        }

        return best.Hours;
    }

    /// <summary>
    /// How many slots lie before a time, counted from the start of the calendar. A time between two lies part of the
    /// way.
    /// </summary>
    public double Place(long time, long step)
    {
        // A time after closing still rounds to the last slot before it.
        const double UnderHalf = 0.49;
        (long cycles, long within) = Math.DivRem(time, Cycle);
        int found = Array.BinarySearch(Slots, within);
        int next = found < 0 ? ~found : found;
        long slot = (cycles * Slots.Length) + next;
        (long from, long to) = (TimeOf(slot - 1), TimeOf(slot));
        return to - time <= step / 2
            ? slot - ((double)(to - time) / step)
            : slot - 1 + Math.Min((double)(time - from) / step, UnderHalf);
    }

    /// <summary>The time of a slot, counted likewise.</summary>
    public long TimeOf(long slot) => slot < 0 ? 0 : (slot / Slots.Length * Cycle) + Slots[slot % Slots.Length];

    public bool Equals(OpeningHours? other) => other?.Cycle == Cycle && other.Slots.AsSpan().SequenceEqual(Slots);

    public override int GetHashCode() => HashCode.Combine(Cycle, Slots.Length);
}
