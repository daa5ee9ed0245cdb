using System.Runtime.CompilerServices;

namespace Bct;

internal static class Arrays
{
    /// <summary>Makes room for at least this many items, growing by half so that appending stays cheap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, long length)
    {
        if (length > array.Length)
        {
            Grow(ref array, length);
        }
    }

    private static void Grow<T>(ref T[] array, long length)
    {
        if (length > Array.MaxLength)
        {
            throw BctException.Limit("ModelTooLarge", "The model has too many distinct contexts to hold. Lower -Depth or use less data.");
        }

        Array.Resize(ref array, (int)Math.Clamp(array.Length * 3L / 2, length, Array.MaxLength));
    }
}
