using System.Runtime.CompilerServices;

namespace Bct;

/// <summary>The count, mean, variance and range of some numbers, by Welford's updates. NaN is left out.</summary>
internal struct Summary
{
    private double squares;

    public long Count { get; private set; }

    public double Mean { get; private set; }

    public double Lowest { get; private set; }

    public double Highest { get; private set; }

    public readonly double Variance => Count > 1 ? squares / (Count - 1) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        Lowest = Count == 0 || value < Lowest ? value : Lowest;
        Highest = Count == 0 || value > Highest ? value : Highest;
        double step = value - Mean;
        Mean += step / ++Count;
        squares += step * (value - Mean);
    }

    public void Add(in Summary other)
    {
        if (Count == 0 || other.Count == 0)
        {
            this = Count == 0 ? other : this;
            return;
        }

        double step = other.Mean - Mean;
        double share = (double)other.Count / (Count + other.Count);
        squares += other.squares + (step * step * share * Count);
        Mean += step * share;
        Count += other.Count;
        (Lowest, Highest) = (Math.Min(Lowest, other.Lowest), Math.Max(Highest, other.Highest));
    }
}
