using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bct;

/// <summary>
/// Arrays of megabytes. The system hands over memory a page at a time, at its first use, and on a virtual machine that
/// wait can exceed all the work done on the page.
/// </summary>
internal static partial class LargeArrays
{
    private const int Page = 1 << 12;
    private const int HugePage = 1 << 21;
    private const int UseHugePages = 14;

    // The pool keeps what it is given, so larger arrays would hold too much memory for good.
    private const int LargestPooled = 16 * HugePage;

    private static bool advises = OperatingSystem.IsLinux();

    /// <summary>An array with no set contents, on huge pages where the system offers them.</summary>
    public static T[] Of<T>(int length)
        where T : unmanaged => Advised(GC.AllocateUninitializedArray<T>(length));

    /// <summary>
    /// At least so many bytes. If they are a few million, they may be some that <see cref="Return"/> was given.
    /// </summary>
    public static byte[] Rent(int length) =>
        IsPooled(length) ? Advised(ArrayPool<byte>.Shared.Rent(length)) : Of<byte>(length);

    public static void Return(byte[] array)
    {
        if (IsPooled(array.Length) && BitOperations.IsPow2(array.Length))
        {
            ArrayPool<byte>.Shared.Return(array);
        }
    }

    public static T[] Zeroed<T>(int length)
        where T : unmanaged
    {
        T[] array = Of<T>(length);
        Cores.ForRanges(0, length, HugePage / Unsafe.SizeOf<T>(), (from, to) => array.AsSpan(from..to).Clear());
        return array;
    }

    /// <summary>
    /// The same as <see cref="Of"/>, for an array that one thread will fill: all cores fetch its pages first.
    /// </summary>
    public static T[] Touched<T>(int length)
        where T : unmanaged
    {
        T[] array = Of<T>(length);
        int size = Unsafe.SizeOf<T>();
        if ((long)length * size >= HugePage)
        {
            Cores.ForRanges(0, length, HugePage / size, (from, to) =>
            {
                for (int i = from; i < to; i += Page / size)
                {
                    array[i] = default;
                }
            });
        }

        return array;
    }

    private static bool IsPooled(int length) => length is >= HugePage and <= LargestPooled;

    /// <summary>It is only advice, so it does no harm if it is refused or the array moves.</summary>
    private static unsafe T[] Advised<T>(T[] array)
        where T : unmanaged
    {
        long bytes = (long)array.Length * sizeof(T);
        if (!advises || bytes < HugePage)
        {
            return array;
        }

        fixed (T* start = array)
        {
            try
            {
                advises = Advise((nint)start & -Page, (nint)bytes, UseHugePages) == 0;
            }
            catch (TypeLoadException)
            {
                advises = false;
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
