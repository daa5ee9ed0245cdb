using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Bct;

/// <summary>
/// Vectors with no set contents that each fill one cache line. In a plain array each would straddle two, which is far
/// slower.
/// </summary>
internal readonly struct LaneArray
{
    private const int Line = 64;

    private readonly double[] values;
    private readonly int start;
    private readonly int length;

    public LaneArray(int length)
    {
        this.length = length;
        values = GC.AllocateUninitializedArray<double>(Arrays.Checked((length + 1L) * Lanes.Count), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & (Line - 1)) / sizeof(double);
    }

    public Span<Vector512<double>> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref values[start]), length);
    }
}
