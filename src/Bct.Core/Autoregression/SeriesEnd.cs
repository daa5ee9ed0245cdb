using Bct.Data;

namespace Bct.Autoregression;

/// <summary>
/// The end of a model's data, in its original units: what a forecast starts from, and shows before itself.
/// </summary>
/// <param name="Values">The last few that are not missing.</param>
/// <param name="Ages">How many rows follow each.</param>
/// <param name="Times">The time of each, or none.</param>
/// <param name="Gap">
/// How many rows follow the last value that the model learnt from, which a transform may make more.
/// </param>
/// <param name="LastTime">Of the last row.</param>
internal sealed record SeriesEnd(double[] Values, long[] Ages, long[] Times, long Gap, Cadence? Cadence, long? LastTime)
{
    public const int Kept = 120;

    public static SeriesEnd None { get; } = new([], [], [], 0, null, null);

    /// <summary>The time so many rows after the last.</summary>
    public DateTime? TimeAfter(long rows) => LastTime is { } last ? Cadence?.After(last, rows) : null;

    /// <summary>The end once more rows have come. Rows with no times of their own go on at the cadence.</summary>
    /// <param name="series">After any transform.</param>
    public SeriesEnd Then(Series series, bool newRun)
    {
        Run last = series.Runs[^1];
        return After(series.Original ?? series, newRun) with { Gap = series.RowCount - last.Origin - last.Length };
    }

    /// <summary>The same for rows that gave the model nothing to learn from.</summary>
    public SeriesEnd After(Series original, bool newRun)
    {
        SeriesEnd before = newRun ? None with { Cadence = Cadence } : this;
        long rows = original.RowCount;
        int first = Math.Max(original.Values.Length - Kept, 0);
        long[] places =
        [
            .. Enumerable.Range(first, original.Values.Length - first).Select(at => Run.OriginOf(original.Runs, at)),
        ];
        long? TimeOf(long row) => original.Times?.Ticks[row] ?? before.TimeAfter(row + 1)?.Ticks;

        double[] values = Latest([.. before.Values, .. original.Values.AsSpan(first)]);
        long[] ages = Latest([.. before.Ages.Select(age => age + rows), .. places.Select(row => rows - 1 - row)]);
        long[] times = TimeOf(rows - 1) is null
            ? []
            : Latest([.. before.Times, .. places.Select(row => TimeOf(row)!.Value)]);
        return new SeriesEnd(
            values,
            ages,
            times.Length == values.Length ? times : [],
            Gap + rows,
            Cadence ?? original.Times?.Cadence,
            TimeOf(rows - 1)
        );
    }

    /// <summary>
    /// The same end on a clock that is so many ticks ahead. Days that keep their time of day when summer time moves the
    /// clock are dates, and stay as they are; so do opening hours.
    /// </summary>
    /// <param name="later">A time on that clock.</param>
    public SeriesEnd Shifted(long ahead, long later)
    {
        const long Day = TimeSpan.TicksPerDay;
        bool areDates =
            Cadence is not { Kind: CadenceKind.Fixed, Size: < Day }
            && Math.Abs(ahead) <= TimeSpan.TicksPerHour
            && (later % Day == LastTime % Day || Cadence?.Hours is not null);
        long Moved(long time) => Math.Clamp(time + ahead, 0, DateTime.MaxValue.Ticks);
        return areDates || LastTime is not { } last
            ? this
            : this with
            {
                Times = Array.ConvertAll(Times, Moved),
                LastTime = Moved(last),
            };
    }

    /// <summary>The end after one more missing value.</summary>
    public SeriesEnd AfterGap() =>
        this with
        {
            Ages = Array.ConvertAll(Ages, age => age + 1),
            Gap = Gap + 1,
            LastTime = TimeAfter(1)?.Ticks,
        };

    /// <summary>
    /// The steps with no value between the model's last one and the first of a series that continues it.
    /// </summary>
    public long StepsBefore(Series series)
    {
        long absent =
            LastTime is { } last && series.Times is { } times ? TimeAxis.Absent(Cadence, last, times.Ticks[0]) : 0;
        return Gap + absent + series.Runs[0].Origin;
    }

    private static T[] Latest<T>(T[] items) => items[^Math.Min(items.Length, Kept)..];
}
