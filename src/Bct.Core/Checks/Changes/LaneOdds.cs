using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bct.Checks;

/// <summary>
/// Odds of any size in each of eight lanes: a value within a unit of 1, times a power of that unit. From its square on
/// the odds are certain either way, so the factor that stands for the power goes no further.
/// </summary>
internal struct LaneOdds(in LaneOdds.Start start)
{
    private const double Unit = 1e50;
    private const double LogUnit = 115.12925464970229;

    private Vector512<double> value = Vector512.Create(start.Value);
    private Vector512<double> power = Vector512.Create(start.Power);
    private Vector512<double> factor = Vector512.Create(start.Factor);

    public readonly Vector512<double> Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => value * factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(Vector512<double> lanes, in Start start)
    {
        value = Vector512.ConditionalSelect(lanes, Vector512.Create(start.Value), value);
        power = Vector512.ConditionalSelect(lanes, Vector512.Create(start.Power), power);
        factor = Vector512.ConditionalSelect(lanes, Vector512.Create(start.Factor), factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(Vector512<double> change)
    {
        value *= change;
        if (
            Vector512.GreaterThanAny(value, Vector512.Create(Unit))
            || Vector512.LessThanAny(value, Vector512.Create(1 / Unit))
        )
        {
            Vector512<double> rise =
                (Vector512.GreaterThan(value, Vector512.Create(Unit)) & Vector512<double>.One)
                - (Vector512.LessThan(value, Vector512.Create(1 / Unit)) & Vector512<double>.One);
            value *= Beyond(-rise, 0.5);
            power += rise;
            factor = Beyond(power, 0.5) * Beyond(power, 1.5);
        }
    }

    /// <summary>
    /// The unit where a power is above a bound, its inverse where it is below minus the bound, and 1 elsewhere.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Beyond(Vector512<double> power, double bound) =>
        Vector512.ConditionalSelect(
            Vector512.GreaterThan(power, Vector512.Create(bound)),
            Vector512.Create(Unit),
            Vector512.ConditionalSelect(
                Vector512.LessThan(power, Vector512.Create(-bound)),
                Vector512.Create(1 / Unit),
                Vector512<double>.One
            )
        );

    /// <summary>The odds that every lane starts with.</summary>
    internal readonly record struct Start(double Value, double Power, double Factor)
    {
        public static Start Of(double log)
        {
            if (double.IsNegativeInfinity(log))
            {
                return new Start(1, double.NegativeInfinity, 1 / (Unit * Unit));
            }

            double power = Math.Truncate(log / LogUnit);
            return new Start(
                Math.Exp(log - (power * LogUnit)),
                power,
                power == 0 ? 1 : Math.Pow(Unit, Math.Clamp(power, -2, 2))
            );
        }
    }
}
