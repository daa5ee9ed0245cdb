using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Reads single cells of a stream as numbers and times, as the cells of a model's own data were read.
/// </summary>
/// <param name="keepsHours">Whether the model's data has opening hours, which summer time does not move.</param>
internal sealed class CellStream(ReadingPlan plan, bool keepsHours, Work work)
{
    private const NumberStyles Plain = NumberStyles.Float;
    private const string Name = "input";

    private readonly MissingValues missing = new(plan);
    private bool hasWarned;

    /// <summary>NaN if it is missing.</summary>
    public double Number(object? cell, long index)
    {
        double plain = cell switch
        {
            double number => number,
            int or long => ((IConvertible)cell).ToDouble(null),
            string text
                when plan.DecimalSeparator != ','
                    && double.TryParse(text, Plain, CultureInfo.InvariantCulture, out double number) => number,
            _ => double.NaN,
        };
        if (double.IsFinite(plain) && plan.MissingTexts.Length == 0)
        {
            return plain;
        }

        string written = SymbolText.Of(cell is TimeSpan span ? span.TotalSeconds : cell ?? "").Trim();
        if (MissingValues.IsStandardAmongNumbers(written) || missing.IsListed(written))
        {
            return double.NaN;
        }

        var cells = new NumberCells(Name, cell is string ? plan : plan.OfTypedNumbers, "index");
        cells.Add(written, index);
        return cells.ToSeries(Arrangement.Whole(Name, cells), Once())[0].Values[0];
    }

    /// <summary>Its ticks on the model's clock, and as written; null if it cannot be read.</summary>
    public (long Ticks, DateTime Shown)? Time(object? cell)
    {
        if (cell is null)
        {
            return null;
        }

        string text = SymbolText.Of(cell).Trim();
        if (IsoTime.TryRead(text, out long clock, out long offset))
        {
            bool isZoned = offset != 0 || text is [.., 'Z'] or [.., '+', _, _, ':', _, _];
            return (
                isZoned
                && plan.Clock?.Offset is { } own
                && !(keepsHours && Math.Abs(own - offset) <= TimeSpan.TicksPerHour)
                    ? clock - offset + own
                    : clock,
                new DateTime(clock)
            );
        }

        if (
            (PeriodText.Digits(text) ?? PeriodText.Unix(text) ?? DateText.Ticks(text, plan.DayFirst == true)) is
            { } ticks
        )
        {
            return (ticks + (plan.Clock?.Offset ?? 0), new DateTime(ticks));
        }

        Once().Warn($"{PlainText.Quote(text)} is no time, so its row is taken to come one step after the last.");
        return null;
    }

    /// <summary>A doubt that holds for every row is told once.</summary>
    private Work Once() =>
        work.WarningTo(warning =>
        {
            if (!hasWarned)
            {
                hasWarned = true;
                work.Warn(warning);
            }
        });
}
