using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bct.Prediction;

internal partial struct ScaledOdds
{
    /// <summary>
    /// The same odds in each of eight lanes, which then change apart. Each value stays within the root of the unit, so
    /// that it can be multiplied by the unit with no test.
    /// </summary>
    internal struct Wide
    {
        // 2^250.
        private const double Root = 1.8092513943330656e75;

        private Vector512<double> value;
        private Vector512<double> scale;

        // The unit or its inverse by the sign of the scale. Odds beyond that are as good as certain.
        private Vector512<double> power;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Wide(ScaledOdds start)
        {
            int rise =
                start.value > Root ? 1
                : start.value < 1 / Root ? -1
                : 0;
            value = Vector512.Create(start.value * Power(-rise));
            scale = Vector512.Create((double)(start.scale + rise));
            power = Vector512.Create(Power(start.scale + rise));
        }

        public readonly Vector512<double> Value
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => value * power;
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
                Vector512.GreaterThanAny(value, Vector512.Create(Root))
                || Vector512.LessThanAny(value, Vector512.Create(1 / Root))
            )
            {
                Vector512<double> rise =
                    (Vector512.GreaterThan(value, Vector512.Create(Root)) & Vector512<double>.One)
                    - (Vector512.LessThan(value, Vector512.Create(1 / Root)) & Vector512<double>.One);
                value *= Power(-rise);
                scale += rise;
                power = Power(scale);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Power(int sign) =>
            sign > 0 ? Unit
            : sign < 0 ? 1 / Unit
            : 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<double> Power(Vector512<double> signs) =>
            Vector512.ConditionalSelect(
                Vector512.GreaterThan(signs, Vector512<double>.Zero),
                Vector512.Create(Unit),
                Vector512.ConditionalSelect(
                    Vector512.LessThan(signs, Vector512<double>.Zero),
                    Vector512.Create(1 / Unit),
                    Vector512<double>.One
                )
            );
    }
}
