using Bct.Data;

namespace Bct.Reading;

/// <summary>Event times that are written as dates or durations, in seconds.</summary>
internal static class EventTimes
{
    /// <param name="ofCalendar">Whether they are dates, whose seconds count from 1970.</param>
    /// <param name="dayFirst">What an earlier file showed of the order of day and month.</param>
    public static double[] Seconds(string name, IReadOnlyList<string> texts, bool? dayFirst, out bool ofCalendar)
    {
        List<TimeReading> readings = TimeReading.Meant(
            TimeReading.Of(texts, TimeReading.Written),
            dayFirst,
            areSteps: false
        );
        if (readings is [{ IsOrderUnsure: false } only])
        {
            ofCalendar = only.Form != TimeForm.Duration;
            long origin = ofCalendar ? 0 : DateTime.UnixEpoch.Ticks;
            return Array.ConvertAll(only.Ticks(), ticks => EventWindow.SecondsOf(origin + ticks));
        }

        throw BctException.BadData(
            "BadEventTime",
            $"The times of {PlainText.Quote(name)}, such as {PlainText.Quote(texts[0])}, "
                + "are not all of one form, or do "
                + "not show their year, month and day. Write them like 2024-01-31T09:30:00."
        );
    }
}
