using Bct.Data;

namespace Bct.Reading;

/// <summary>Event times that are written as dates or durations, in seconds.</summary>
internal static class EventTimes
{
    /// <param name="ofCalendar">Whether they are dates, whose seconds count from 1970.</param>
    public static double[] Seconds(string name, IReadOnlyList<string> texts, out bool ofCalendar)
    {
        decimal[]? durations = Moments.Durations(texts);
        ofCalendar = durations is null;
        if (durations is not null)
        {
            return Array.ConvertAll(durations, decimal.ToDouble);
        }

        long[]? yearless = Moments.WithoutYears(texts, out bool isSure);
        long[][] readings = yearless is null
            ? [.. TimeReading.Of(texts, numbersToo: false).Select(form => form.Ticks())]
            : [yearless];
        if (readings.Length > 0 && isSure && readings.All(ticks => ticks.SequenceEqual(readings[0])))
        {
            return Array.ConvertAll(readings[0], EventWindow.SecondsOf);
        }

        throw BctException.BadData(
            "BadEventTime",
            $"The times of {PlainText.Quote(name)}, such as {PlainText.Quote(texts[0])}, "
                + "are not all of one form, or do "
                + "not show their year, month and day. Write them like 2024-01-31T09:30:00."
        );
    }
}
