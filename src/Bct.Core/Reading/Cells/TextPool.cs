using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>
/// Numbers distinct texts in the order met. Unlike a dictionary, it makes a string only for a new one.
/// </summary>
internal sealed class TextPool
{
    private const int BytesPerText = 120;

    private readonly List<string> texts = [];

    // Open addressing: a text's number plus one.
    private int[] slots = new int[32];
    private long bytes;

    public IReadOnlyList<string> Texts => texts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NumberOf(ReadOnlySpan<char> text)
    {
        int slot = Slot(text);
        if (slots[slot] > 0)
        {
            return slots[slot] - 1;
        }

        texts.Add(new string(text));
        slots[slot] = texts.Count;
        bytes += BytesPerText + (2 * text.Length);
        if (texts.Count > slots.Length / 2)
        {
            Limits.RequireMemory(
                2 * bytes,
                $"Holding over {texts.Count:N0} distinct values",
                "Split the data into parts."
            );
            slots = new int[2 * slots.Length];
            for (int number = 0; number < texts.Count; number++)
            {
                slots[Slot(texts[number])] = number + 1;
            }
        }

        return texts.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Slot(ReadOnlySpan<char> text)
    {
        int mask = slots.Length - 1;
        int slot = string.GetHashCode(text) & mask;
        while (slots[slot] > 0 && !text.SequenceEqual(texts[slots[slot] - 1]))
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }
}
