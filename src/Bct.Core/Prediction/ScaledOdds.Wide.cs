using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bct.Prediction;

internal partial struct ScaledOdds
{
    /// <summary>The same odds in each of eight lanes, which then change apart.</summary>
    internal struct Wide(ScaledOdds start)
    {
        private Vector512<double> value = Vector512.Create(start.value);
        private Vector512<double> scale = Vector512.Create((double)start.scale);

        // The unit to the power of the scale, as far as a double holds it.
        private Vector512<double> power = Vector512.Create(
            start.scale switch
            {
                < -1 => 0,
                -1 => 1 / Unit,
                0 => 1,
                1 => Unit,
                _ => Unit * Unit,
            }
        );

        /// <summary>The odds, or the unit if they are greater, which is as good as certain.</summary>
        public readonly Vector512<double> Value
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                Vector512<double> odds = value * power;
                var most = Vector512.Create(Unit);
                return Vector512.ConditionalSelect(Vector512.GreaterThan(odds, most), most, odds);
            }
        }

        /// <summary>Gives some lanes other odds.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Reset(Vector512<double> lanes, in Wide other)
        {
            value = Vector512.ConditionalSelect(lanes, other.value, value);
            scale = Vector512.ConditionalSelect(lanes, other.scale, scale);
            power = Vector512.ConditionalSelect(lanes, other.power, power);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Multiply(Vector512<double> factor)
        {
            value *= factor;
            if (
                Vector512.GreaterThanAny(value, Vector512.Create(Unit))
                || Vector512.LessThanAny(value, Vector512.Create(1 / Unit))
            )
            {
                Vector512<double> rise =
                    (Vector512.GreaterThan(value, Vector512.Create(Unit)) & Vector512<double>.One)
                    - (Vector512.LessThan(value, Vector512.Create(1 / Unit)) & Vector512<double>.One);
                value *= BySign(-rise, 0, Unit, 1 / Unit);
                scale += rise;
                power = BySign(scale, 0, Unit, 1 / Unit) * BySign(scale, 1, Unit, 0);
            }
        }

        /// <summary>One number where a lane is above a bound, another where it is below minus that, else 1.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<double> BySign(Vector512<double> lanes, double bound, double above, double below) =>
            Vector512.ConditionalSelect(
                Vector512.GreaterThan(lanes, Vector512.Create(bound)),
                Vector512.Create(above),
                Vector512.ConditionalSelect(
                    Vector512.LessThan(lanes, Vector512.Create(-bound)),
                    Vector512.Create(below),
                    Vector512<double>.One
                )
            );
    }
}
