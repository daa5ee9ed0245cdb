namespace Bct.Data;

/// <summary>How a table told the time.</summary>
/// <param name="DayFirst">Whether 01/02 is in February; null if its dates did not show that.</param>
/// <param name="Offset">In ticks, how far ahead of UTC its last time was; null if its times had no zone.</param>
/// <param name="Span">The ticks of its first and last instants, if they are known.</param>
internal sealed record Clock(string Column, bool? DayFirst, long? Offset, (long First, long Last)? Span)
{
    /// <summary>The clock of some data and of more that came after it.</summary>
    public static Clock? Joined(Clock? earlier, Clock? later) =>
        earlier is null || later is null
            ? earlier ?? later
            : new Clock(
                earlier.Column,
                earlier.DayFirst ?? later.DayFirst,
                later.Offset ?? earlier.Offset,
                (earlier.Span, later.Span) is ({ } one, { } other)
                    ? (Math.Min(one.First, other.First), Math.Max(one.Last, other.Last))
                    : earlier.Span ?? later.Span
            );
}
