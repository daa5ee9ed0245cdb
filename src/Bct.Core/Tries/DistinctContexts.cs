using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Data;

namespace Bct.Tries;

/// <summary>
/// Numbers the distinct contexts of repetitive data, such as spike trains. A context and a symbol fix the next
/// context, so that step is remembered and most points cost one look-up.
/// </summary>
internal sealed class DistinctContexts
{
    // Each context keeps its next for every symbol, which a larger alphabet would not fill.
    private const int MostArity = 8;

    // If nearly every point is new by the time so many are, the data is not repetitive.
    private const int Trial = 4096;
    private const int TrialPoints = Trial + (Trial / 10);

    // Each point allows so much work, in symbols read. A new context costs its depth and so much more.
    private const long BudgetPerPoint = 20;
    private const int CostOfNew = 100;

    private readonly byte[] text;
    private readonly int[]? lengths;
    private readonly int depth;
    private readonly List<int> examples = [];

    // Open addressing: a context's hash in the high half, its number plus one in the low half.
    private ulong[] slots = new ulong[256];

    private DistinctContexts(byte[] text, int[]? lengths, int depth)
    {
        this.text = text;
        this.lengths = lengths;
        this.depth = depth;
    }

    /// <summary>
    /// Writes each point's context number and returns a position for each number; or gives up and returns null once
    /// new contexts have cost a fair share of what sorting all points would.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[]? Find(TrieInput input, int[]? lengths, int[] contextAt, bool persist, Work work)
    {
        if (
            input.Arity > MostArity
            || (!persist && input.Points < Trial && PackedSort.Suits(input))
            || input.Text.Narrow is not { } text
        )
        {
            return null;
        }

        var contexts = new DistinctContexts(text, lengths, input.Depth);
        long budget = persist ? long.MaxValue : BudgetPerPoint * input.Points / (CostOfNew + input.Depth);
        long misses = 0;
        long first = input.Scored is [var stretch, ..] ? stretch.Start : 0;
        int bits = Codes.BitsFor(input.Arity);

        // The context that follows, plus one, by context and symbol; 0 while unknown.
        int[] next = new int[64 << bits];
        foreach (Stretch piece in input.Pieces(work, "Finding distinct contexts"))
        {
            int context = -1;
            int step = -1;
            for (int position = piece.Start; position < piece.End; position++)
            {
                if (context < 0)
                {
                    if (++misses > budget || (!persist && misses == Trial && position - first < TrialPoints))
                    {
                        return null;
                    }

                    context = contexts.NumberOf(position);
                    Arrays.Reserve(ref next, (context + 1L) << bits);
                    if (step >= 0)
                    {
                        next[step] = context + 1;
                    }
                }

                contextAt[position] = context;
                step = (context << bits) + text[position];
                if (next[step] - 1 == context)
                {
                    // The context leads to itself for as long as this symbol repeats.
                    int repeats = text.AsSpan(position..piece.End).IndexOfAnyExcept(text[position])
                        is >= 0
                            and int other
                        ? other
                        : piece.End - position;
                    contextAt.AsSpan(position, repeats).Fill(context);
                    position += repeats - 1;
                }

                context = next[step] - 1;
            }
        }

        return [.. contexts.examples];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Hash(ReadOnlySpan<byte> context)
    {
        const ulong Odd = 0x9E3779B97F4A7C15;
        ulong hash = (ulong)context.Length;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(context))
        {
            hash = (hash ^ word) * Odd;
            hash ^= hash >> 29;
        }

        foreach (byte symbol in context[(context.Length & ~7)..])
        {
            hash = (hash + symbol + 1) * Odd;
        }

        return (uint)((hash * Odd) >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> ContextAt(int position)
    {
        int length = lengths is null ? depth : lengths[position];
        return text.AsSpan(position - length, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NumberOf(int position)
    {
        ReadOnlySpan<byte> context = ContextAt(position);
        uint hash = Hash(context);
        int mask = slots.Length - 1;
        int slot = (int)hash & mask;
        for (; slots[slot] != 0; slot = (slot + 1) & mask)
        {
            int number = (int)slots[slot] - 1;
            if (slots[slot] >> 32 == hash && context.SequenceEqual(ContextAt(examples[number])))
            {
                return number;
            }
        }

        examples.Add(position);
        slots[slot] = ((ulong)hash << 32) | (uint)examples.Count;
        if (examples.Count > slots.Length / 2)
        {
            Rehash();
        }

        return examples.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rehash()
    {
        ulong[] old = slots;
        slots = new ulong[4 * old.Length];
        int mask = slots.Length - 1;
        foreach (ulong entry in old)
        {
            if (entry != 0)
            {
                int slot = (int)(entry >> 32) & mask;
                while (slots[slot] != 0)
                {
                    slot = (slot + 1) & mask;
                }

                slots[slot] = entry;
            }
        }
    }
}
