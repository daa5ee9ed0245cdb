using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The evidence of short data, from its sorted contexts and a stack. A trie would take most of such a fit's time and
/// nearly all of its memory, so the model builds one only when it is asked for more. The sums are the trie's, in its
/// order, so the two agree to the last bit.
/// </summary>
internal sealed class ShortFit
{
    private const int MostPoints = 1 << 10;

    // A key is a context above its symbol, and a row of counts is four numbers of 16 bits.
    private const int MostSymbols = 4;
    private const int SymbolBits = 2;
    private const int CountBits = 16;
    private const int DigitBits = 7;

    private ShortFit(TrieInput input, ModelOptions options)
    {
        Input = input;
        Options = options;
        Prior = TreePrior.Of(input.Symbols, options.Beta);
    }

    public TrieInput Input { get; }

    public ModelOptions Options { get; }

    public TreePrior Prior { get; }

    public double LogEvidence { get; private set; }

    /// <summary>Of the root; see <see cref="TreePosterior.LogRatio(int)"/>.</summary>
    public double LogRatio { get; private set; }

    /// <summary>
    /// Null unless the data is short, of few symbols, and to be weighed under a prior that is known to be valid.
    /// </summary>
    public static ShortFit? Of(TrieInput input, ModelOptions options)
    {
        bool suits =
            input is { Padded: false, Symbols: > 1 and <= MostSymbols, Depth: > 0, Points: <= MostPoints }
            && options
                is { DefersTrie: true, Tune: not true, GivenConcentration: null or ModelOptions.DefaultConcentration }
            && input.Depth * Codes.BitsFor(input.Symbols) <= 64 - SymbolBits
            && !TrieBuilder.IsComplete(input, null);
        if (!suits)
        {
            return null;
        }

        var fit = new ShortFit(input, options);
        fit.Weigh();
        return fit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh()
    {
        int bits = Codes.BitsFor(Input.Symbols);
        Span<ulong> keys = stackalloc ulong[Input.Points];
        Span<ulong> spare = stackalloc ulong[keys.Length];
        Fill(keys, bits);
        Weigh(Sorted(keys, spare, Input.Depth * bits), bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<ulong> keys, int bits)
    {
        int newest = (Input.Depth - 1) * bits;
        int count = 0;
        foreach (Stretch stretch in Input.Scored)
        {
            ulong context = 0;
            for (int position = stretch.Start - Input.Depth; position < stretch.End; position++)
            {
                ulong symbol = (ulong)Input.Text[position];
                if (position >= stretch.Start)
                {
                    keys[count++] = (context << SymbolBits) | symbol;
                }

                context = (context >> bits) | (symbol << newest);
            }
        }
    }

    /// <summary>By the lowest digit first, which takes no branch that depends on the data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<ulong> Sorted(Span<ulong> keys, Span<ulong> spare, int contextBits)
    {
        const int Mask = (1 << DigitBits) - 1;
        Span<int> next = stackalloc int[Mask + 1];
        for (int shift = SymbolBits; shift < contextBits + SymbolBits; shift += DigitBits)
        {
            next.Clear();
            foreach (ulong key in keys)
            {
                next[(int)(key >> shift) & Mask]++;
            }

            for (int digit = 0, start = 0; digit <= Mask; digit++)
            {
                (next[digit], start) = (start, start + next[digit]);
            }

            foreach (ulong key in keys)
            {
                spare[next[(int)(key >> shift) & Mask]++] = key;
            }

            Span<ulong> sorted = spare;
            spare = keys;
            keys = sorted;
        }

        return keys;
    }

    /// <summary>The sweep of <see cref="Linker"/>, weighing each node as it closes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(ReadOnlySpan<ulong> keys, int bits)
    {
        var score = CountScore.Dirichlet(Input.Symbols, ModelOptions.DefaultConcentration);
        int depth = Input.Depth;
        int unused = 64 - SymbolBits - (depth * bits);
        Span<Open> open = stackalloc Open[depth + 1];
        int top = 0;
        ulong row = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            row += 1UL << (CountBits * (int)(keys[i] % MostSymbols));
            int common =
                i + 1 == keys.Length
                    ? 0
                    : (BitOperations.LeadingZeroCount(keys[i] ^ keys[i + 1]) - unused) >> (bits - 1);
            if (common >= depth)
            {
                continue;
            }

            double weighted = Score(row, score);
            while (open[top].Depth > common)
            {
                Open closed = open[top--];
                row += closed.Row;
                double own = Score(row, score);
                int contexts = closed.Depth - Math.Max(open[top].Depth, common);
                weighted = own + Prior.LogGain(contexts, closed.Below + weighted - own);
            }

            if (open[top].Depth < common)
            {
                open[++top] = new Open { Depth = common };
            }

            open[top].Row += row;
            open[top].Below += weighted;
            row = 0;
        }

        double root = Score(open[0].Row, score);
        LogRatio = open[0].Below - root;
        LogEvidence = root + Prior.LogGain(1, LogRatio);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Score(ulong row, CountScore score)
    {
        ReadOnlySpan<double> cell = score.Cell.Small;
        int total = (int)((row * 0x0001000100010001) >> (3 * CountBits));
        double sum = cell[(ushort)row] + cell[(ushort)(row >> CountBits)];
        return sum
            + cell[(ushort)(row >> (2 * CountBits))]
            + cell[(ushort)(row >> (3 * CountBits))]
            - score.Total.Small[total];
    }

    private struct Open
    {
        public int Depth;
        public ulong Row;
        public double Below;
    }
}
