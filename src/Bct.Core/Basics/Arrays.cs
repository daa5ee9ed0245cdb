namespace Bct;

internal static class Arrays
{
    /// <summary>Makes room for at least this many items, growing by half so that appending stays cheap.</summary>
    public static void Reserve<T>(ref T[] array, long length)
    {
        if (length <= array.Length)
        {
            return;
        }

        if (length > Array.MaxLength)
        {
            throw BctException.Limit("ModelTooLarge", "The model has too many distinct contexts to hold. Lower -Depth or use less data.");
        }

        Array.Resize(ref array, (int)Math.Clamp(array.Length * 3L / 2, length, Array.MaxLength));
    }
}
