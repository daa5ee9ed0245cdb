using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Entropy;

/// <summary>
/// Point estimates of the entropy rate, to set beside its posterior. No block, match or context reaches across runs.
/// </summary>
public static class RivalEstimators
{
    // With fewer symbols for each possible block, many blocks go unseen and the plug-in estimate is too low.
    private const double SymbolsPerBlock = 10;

    // The Lempel-Ziv sum is over the first half, and has no term for its first two symbols.
    private const int LeastForLempelZiv = 6;

    // In runs shorter than this on average, matches are often cut short.
    private const long ShortRun = 1000;

    // The suffix array and the lengths of the matches, with the room to build them.
    private const int BytesPerSymbol = 24;

    public static EntropyEstimate Ctw(Model model, InformationUnit unit = InformationUnit.Nats) =>
        new(model.Name, EntropyMethod.Ctw, -model.LogEvidence / model.Observations, unit);

    /// <summary>The entropy of the overlapping blocks' frequencies, divided by their length.</summary>
    /// <param name="blockLength">
    /// Null for the longest whose possible blocks number at most a tenth of the symbols.
    /// </param>
    public static EntropyEstimate PlugIn(
        Sequence sequence,
        int? blockLength = null,
        InformationUnit unit = InformationUnit.Nats,
        Work? work = null
    )
    {
        int length = blockLength
            ?? (int)
                Math.Clamp(
                    Math.Log(sequence.SymbolCount / SymbolsPerBlock, Math.Max(2, sequence.Alphabet.Count)),
                    1,
                    sequence.Runs.Max(run => run.Length)
                );
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 1, nameof(blockLength));

        // A block is a context one shorter and the symbol after it.
        var input = TrieInput.Of(sequence, length - 1, padded: false);
        double blocks = input.Points;
        double entropy = 0;
        if (blocks == 0)
        {
            throw BctException.BadData(
                "TooShort",
                $"No run of {PlainText.Quote(sequence.Name)} is as long as a block of {length}. Lower -BlockLength."
            );
        }

        (ContextTrie trie, CountTable counts) = CountTable.Build(input, work ?? Work.None);
        for (int node = 0; node < trie.NodeCount; node++)
        {
            foreach ((_, long count) in trie.Depth(node) == input.Depth ? counts.Row(node) : [])
            {
                entropy -= count / blocks * Math.Log(count / blocks);
            }
        }

        return new EntropyEstimate(sequence.Name, EntropyMethod.PlugIn, entropy / length, unit)
        {
            BlockLength = length,
        };
    }

    /// <summary>
    /// The increasing-window estimator of Gao, Kontoyiannis and Bienenstock (2008): the mean of ln(i) / (1 + the
    /// longest match of the data from i on with what starts earlier), over the first half only, so that no match is cut
    /// short.
    /// </summary>
    public static EntropyEstimate LempelZiv(
        Sequence sequence,
        InformationUnit unit = InformationUnit.Nats,
        Work? work = null
    )
    {
        work ??= Work.None;
        int half = sequence.Codes.Length / 2;
        if (sequence.Codes.Length < LeastForLempelZiv)
        {
            throw BctException.BadData(
                "TooShort",
                $"The Lempel-Ziv estimate needs at least {LeastForLempelZiv} symbols, "
                    + $"and {PlainText.Quote(sequence.Name)} has {sequence.SymbolCount}."
            );
        }

        if (sequence.Alphabet.Count == 1)
        {
            return new EntropyEstimate(sequence.Name, EntropyMethod.LempelZiv, 0, unit);
        }

        if (sequence.RunCount > 1 && sequence.SymbolCount < ShortRun * sequence.RunCount)
        {
            work.Warn(
                $"The runs of {PlainText.Quote(sequence.Name)} are short, and matches end with them, "
                    + "so the Lempel-Ziv estimate is too high."
            );
        }

        // Padding puts a marker between the runs.
        Limits.RequireMemory(BytesPerSymbol * sequence.SymbolCount, "The Lempel-Ziv estimate", "Use less data.");
        var input = TrieInput.Of(sequence, 0, padded: true);
        Codes text = input.Text;
        int[] matches = text.Narrow is { } narrow
            ? EarlierMatches<byte>(narrow.AsSpan(0, text.Length), input.Arity, work)
            : EarlierMatches<int>(text.Wide.AsSpan(0, text.Length), input.Arity, work);
        double sum = 0;
        int index = 0;
        foreach (Stretch run in input.Scored)
        {
            for (int position = run.Start; position < run.End && index < half; position++, index++)
            {
                sum += index < 2 ? 0 : Math.Log(index) / (1 + Math.Min(matches[position], run.End - position));
            }
        }

        return new EntropyEstimate(sequence.Name, EntropyMethod.LempelZiv, sum / half, unit);
    }

    public static EntropyEstimate Ppm(
        Sequence sequence,
        InformationUnit unit = InformationUnit.Nats,
        Work? work = null
    ) =>
        new(
            sequence.Name,
            EntropyMethod.Ppm,
            new PartialMatching(sequence.Alphabet.Count).Loss(sequence, work ?? Work.None) / sequence.SymbolCount,
            unit
        );

    /// <summary>
    /// For each start, its longest match with an earlier one. That is the nearest suffix in sorted order, on either
    /// side, that starts earlier; one pass with a stack finds both (Crochemore and Ilie, 2008).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] EarlierMatches<T>(ReadOnlySpan<T> text, int arity, Work work)
        where T : unmanaged, System.Numerics.IBinaryInteger<T>
    {
        int[] order = SuffixArray.Of(text, arity, work);
        int[] matches = SuffixArray.SharedByStart(text, order, work);
        var rising = new Stack<(int Start, int Shared)>();
        for (int rank = 0; rank <= order.Length; rank++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (int start, int shared) = rank < order.Length ? (order[rank], matches[order[rank]]) : (-1, 0);
            while (rising.TryPeek(out var later) && later.Start > start)
            {
                matches[rising.Pop().Start] = Math.Max(later.Shared, shared);
                shared = Math.Min(shared, later.Shared);
            }

            rising.Push((start, shared));
        }

        return matches;
    }
}
