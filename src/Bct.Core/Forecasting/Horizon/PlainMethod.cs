using System.Runtime.CompilerServices;

namespace Bct.Forecasting;

/// <summary>A forecast that needs no fit, and so cannot run away.</summary>
internal abstract record PlainMethod
{
    /// <summary>The fewest values that it needs.</summary>
    public abstract int Needs { get; }

    /// <summary>Fills a span with the next values.</summary>
    public abstract void Forecast(ReadOnlySpan<double> past, Span<double> next);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }
}

/// <summary>What is added to a repeated cycle.</summary>
internal enum Offset
{
    None,

    /// <summary>How far the last value lies from what the cycles before it gave, fading over about a day.</summary>
    Fading,

    /// <summary>How far the whole last day does, for good.</summary>
    Level,

    /// <summary>The mean growth from one cycle to the next.</summary>
    Drift,
}

/// <summary>
/// Repeats the mean of the last few cycles, or of as many as there are. With a period of 1 a cycle is a value.
/// </summary>
/// <param name="Day">The shortest season, which says what is recent.</param>
internal sealed record Repeat(int Period, int Cycles, Offset Offset, int Day) : PlainMethod
{
    // Growth is measured over so many values at most, or cycles if there is a season.
    private const int DriftValues = 100;
    private const int DriftCycles = 4;

    public override int Needs => Period;

    public override string ToString() =>
        (
            Period == 1
                ? "the last " + (Cycles == 1 ? "value" : $"{Cycles} values")
                : "the last " + (Cycles == 1 ? "season" : $"{Cycles} seasons") + $" of {Period}"
        )
        + Offset switch
        {
            Offset.None => "",
            Offset.Drift => ", with its growth",
            _ => ", at the present level",
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forecast(ReadOnlySpan<double> past, Span<double> next)
    {
        int recent = Math.Min(Offset == Offset.Level ? Day : 1, past.Length - Period);
        double offset = 0;
        for (int at = past.Length - recent; at < past.Length && Offset is not (Offset.None or Offset.Drift); at++)
        {
            offset += (past[at] - Usual(past, at)) / recent;
        }

        int apart = Math.Min(past.Length - Period, Period == 1 ? DriftValues : DriftCycles * Period);
        double growth =
            Offset == Offset.Drift && apart > 0
                ? (Mean(past[^Period..]) - Mean(past[^(Period + apart)..^apart])) / apart * Period
                : 0;
        double fade = Offset == Offset.Fading ? 1 - (1.0 / Day) : 1;
        for (int step = 0; step < next.Length; step++)
        {
            offset *= fade;
            next[step] = Usual(past, past.Length + (step % Period)) + offset + (growth * (1 + (step / Period)));
        }
    }

    /// <summary>The mean of the values whole cycles before a step, which is less than a cycle past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Usual(ReadOnlySpan<double> past, int step)
    {
        int cycles = Math.Min(Cycles, step / Period);
        double sum = 0;
        for (int back = 1; back <= cycles; back++)
        {
            sum += past[step - (back * Period)];
        }

        return sum / cycles;
    }
}

/// <summary>
/// For a short season within a far longer one, as a week is within a year: the last few short cycles, plus the way that
/// their level went on from here in the long cycles before.
/// </summary>
internal sealed record TwoSeasons(int Short, int Long) : PlainMethod
{
    private const int ShortCycles = 3;
    private const int LongCycles = 3;

    public override int Needs => Long + (ShortCycles * Short);

    public override string ToString() => $"the last seasons of {Short}, moving as in those of {Long}";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forecast(ReadOnlySpan<double> past, Span<double> next)
    {
        new Repeat(Short, ShortCycles, Offset.None, Short).Forecast(past, next);
        int width = ShortCycles * Short;
        int cycles = Math.Min(LongCycles, (past.Length - width) / Long);
        for (int back = 1; back <= cycles; back++)
        {
            int then = past.Length - (back * Long);
            double level = Mean(past[(then - width)..then]);
            for (int step = 0; step < next.Length; step++)
            {
                int start = Math.Min(then + (step % Long) - (width / 2), past.Length - width);
                next[step] += (Mean(past.Slice(start, width)) - level) / cycles;
            }
        }
    }
}
