using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bct.Prediction;

/// <summary>
/// Odds of any size, updated by multiplication alone: a double times a power of a unit. Odds beyond the unit, or below
/// its inverse, count as certain.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal partial struct ScaledOdds
{
    // 2^500, whose square is still a double.
    private const double Unit = 3.273390607896142e150;
    private const double LogUnit = 500 * LogMath.Ln2;

    // Stands for infinite odds, with room left in an int.
    private const int MostScale = 1_000_000_000;

    private double value;
    private int scale;

    /// <summary>The probability against.</summary>
    public readonly double Against
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            scale == 0 ? 1 / (1 + value)
            : scale > 0 ? 0
            : 1;
    }

    public static ScaledOdds FromLog(double log)
    {
        int scale = (int)Math.Clamp(log / LogUnit, -MostScale, MostScale);
        return new ScaledOdds
        {
            value = Math.Abs(scale) == MostScale ? 1 : Math.Exp(log - (scale * LogUnit)),
            scale = scale,
        };
    }

    /// <summary>The probability for, given <see cref="Against"/>, with its own digits when it is small.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double For(double against) => scale == 0 ? value * against : 1 - against;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(double factor)
    {
        value *= factor;
        if (value > (scale < 0 ? 1 : Unit))
        {
            value = value / Unit;
            scale = scale + 1;
        }
        else if (value < (scale > 0 ? 1 : 1 / Unit))
        {
            value = value * Unit;
            scale = scale - 1;
        }
    }
}
