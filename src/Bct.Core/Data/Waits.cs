namespace Bct.Data;

/// <summary>How long cases took from each step to the next. It never changes once it is made.</summary>
internal sealed class Waits(Dictionary<(string From, string To), Durations> steps)
{
    public Dictionary<(string From, string To), Durations> Steps => steps;

    /// <summary>Of those that have any; null if none does.</summary>
    public static Waits? Sum(IEnumerable<Waits?> parts) =>
        parts.OfType<Waits>().ToArray() is [_, ..] some
            ? new Waits(
                some.SelectMany(part => part.Steps)
                    .GroupBy(step => step.Key, step => step.Value)
                    .ToDictionary(same => same.Key, same => Durations.Sum(same)!)
            )
            : null;

    /// <param name="ticks">The time of each event, in order.</param>
    public static Waits Of(Sequence cases, IReadOnlyList<long> ticks)
    {
        var byCodes = new Dictionary<long, Durations>();
        long symbols = cases.Alphabet.Count;
        for (int number = 0; number < cases.RunCount; number++)
        {
            for (int at = cases.Runs[number].Start + 1; at < cases.Runs[number].End - 1; at++)
            {
                long step = (cases.Codes[at - 1] * symbols) + cases.Codes[at];
                if (!byCodes.TryGetValue(step, out Durations? waits))
                {
                    byCodes[step] = waits = new Durations();
                }

                waits.Add((double)(ticks[at - number] - ticks[at - number - 1]) / TimeSpan.TicksPerSecond);
                waits.Units++;
            }
        }

        IReadOnlyList<string> texts = cases.Alphabet.Texts;
        return new Waits(
            byCodes.ToDictionary(
                step => (texts[(int)(step.Key / symbols)], texts[(int)(step.Key % symbols)]),
                step => step.Value
            )
        );
    }
}
