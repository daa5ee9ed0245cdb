namespace Bct.Data;

/// <summary>
/// The times that are cut into bins: from the start, or else 0, up to the end, or else through the last event.
/// </summary>
/// <param name="OfCalendar">
/// Whether the times count seconds from 1970, so that with no start the first event gives it.
/// </param>
internal readonly record struct EventWindow(double? Start, double? End, bool OfCalendar)
{
    /// <summary>A time from here on is taken to be a Unix time. In seconds it is 1973.</summary>
    public const double UnixFrom = 1e8;

    /// <summary>Later trials have the same window, but later days have their own.</summary>
    public EventWindow Later => OfCalendar || Start >= UnixFrom ? new(null, null, OfCalendar: true) : this;

    /// <summary>
    /// A date as seconds from 1970, or a duration as seconds; null for anything else. With no zone it is in UTC.
    /// </summary>
    public static double? Seconds(object? time) =>
        time switch
        {
            DateTime { Kind: DateTimeKind.Local } local => SecondsOf(local.ToUniversalTime().Ticks),
            DateTime date => SecondsOf(date.Ticks),
            DateTimeOffset date => SecondsOf(date.UtcTicks),
            DateOnly date => SecondsOf(date.ToDateTime(default).Ticks),
            TimeOnly clock => clock.ToTimeSpan().TotalSeconds,
            TimeSpan duration => duration.TotalSeconds,
            _ => null,
        };

    public static double SecondsOf(long ticks) =>
        (double)((decimal)(ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerSecond);
}
