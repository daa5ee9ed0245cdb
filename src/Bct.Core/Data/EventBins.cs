namespace Bct.Data;

/// <summary>
/// Cuts event times into bins, which are 1 if they hold an event. Each run of times is a recording of its own.
/// </summary>
internal sealed class EventBins(Series series, double width, EventWindow window, Work work)
{
    private readonly string name = PlainText.Quote(series.Name);

    public Sequence ToSequence(Discretizer rule)
    {
        Review();
        double[] starts = Array.ConvertAll(series.Runs, StartOf);
        double[] lengths = [.. series.Runs.Select((run, i) => LengthOf(run, starts[i]))];
        byte[] bins = Allocate(lengths);
        var runs = new Run[lengths.Length];
        int offset = 0;
        int shared = 0;
        int outside = 0;
        for (int i = 0; i < runs.Length; i++)
        {
            runs[i] = new Run(offset, (int)lengths[i], offset);
            foreach (double time in TimesOf(series.Runs[i]))
            {
                double bin = Math.Floor(Position(time, starts[i]));
                if (bin < 0 || bin >= lengths[i] || time >= window.End)
                {
                    outside++;
                    continue;
                }

                shared += bins[offset + (int)bin];
                bins[offset + (int)bin] = 1;
            }

            offset = runs[i].End;
        }

        Warn(shared, "share a bin with an earlier one. A smaller -BinWidth would keep them apart");
        Warn(outside, "lie outside -Start and -End, and are left out");
        return new Sequence(series.Name, Alphabet.Numbered(2), new Codes(bins, bins.Length), runs, 0)
        {
            Plan = series.Plan with { Values = ValueKind.EventTimes, Discretizer = rule },
        };
    }

    private void Review()
    {
        if (series.MissingCount > 0)
        {
            throw BctException.BadData(
                "BadEventTime",
                $"-BinWidth reads event times, but {name} has a missing one. Remove or correct it."
            );
        }

        if (window.Start is not null || window.OfCalendar)
        {
            return;
        }

        double first = series.Values.Min();
        if (first < 0)
        {
            throw BctException.BadData(
                "BadEventTime",
                $"-BinWidth reads event times from 0 on, but {name} has a negative one. "
                    + "Say where they begin with -Start."
            );
        }

        if (first >= EventWindow.UnixFrom && 2 * first > series.Values.Max())
        {
            work.Warn(
                $"The times of {name} look like Unix times, and bins count from 0, which is 1970. So most bins are "
                    + $"empty. To begin with the data, add -Start {SymbolText.Of(Math.Floor(first))}."
            );
        }
    }

    private ArraySegment<double> TimesOf(Run run) => new(series.Values, run.Start, run.Length);

    private double StartOf(Run run) =>
        window.Start ?? (window.OfCalendar ? width * Math.Floor(Position(TimesOf(run).Min(), 0)) : 0);

    private double LengthOf(Run run, double start) =>
        window.End is { } end
            ? Math.Ceiling(Position(end, start))
            : Math.Floor(Position(TimesOf(run).Max(), start)) + 1;

    /// <summary>
    /// A time in widths from the start. Within rounding of a whole number it is on the edge: 0.3 / 0.001 is 300.
    /// </summary>
    private double Position(double time, double start)
    {
        // Relative errors, of a few units in the last place of a double.
        const double QuotientError = 1e-15;
        const double StartError = 4e-16;
        double quotient = (time - start) / width;
        double nearest = Math.Round(quotient);
        double rounding = (QuotientError * Math.Abs(nearest)) + (StartError * Math.Abs(start) / width);
        return Math.Abs(quotient - nearest) <= rounding ? nearest : quotient;
    }

    private byte[] Allocate(double[] lengths)
    {
        if (lengths.Min() < 1)
        {
            throw BctException.BadData(
                "BadEventTime",
                $"All the events of {name} lie before -Start or after -End. Check their unit."
            );
        }

        double total = lengths.Sum();
        if (!(total <= Limits.SequenceLength))
        {
            throw BctException.Limit(
                "SequenceTooLong",
                $"-BinWidth {SymbolText.Of(width)} cuts {name} into {total:G3} bins, above the limit of "
                    + $"{Limits.SequenceLength:N0}. Raise -BinWidth, which is in the times' own unit, or give -Start."
            );
        }

        Limits.RequireMemory((long)total, $"A sequence of {total:N0} bins", "Raise -BinWidth, or give -Start.");
        return new byte[(int)total];
    }

    private void Warn(int events, string problem)
    {
        if (events > 0)
        {
            work.Warn($"{events:N0} of the {series.ValueCount:N0} events of {name} {problem}.");
        }
    }
}
