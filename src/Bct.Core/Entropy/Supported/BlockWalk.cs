using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Entropy;

/// <summary>
/// Stretches like the data's own, made from its counts: each starts at an observation, and goes on with a symbol that
/// followed the same longest context. Where contexts occur once, that retraces the data.
/// </summary>
internal static class BlockWalk
{
    // A variance from so many blocks is right to a tenth.
    private const int Blocks = 200;

    // Blocks are √n long, the usual choice for batch means, up to a length that keeps the walk a small part of a call.
    private const int LongestBlock = 400;

    // A variance below this share of the squares is rounding: the value is constant.
    private const double Rounding = 1e-12;

    /// <summary>
    /// How many times the variance of the mean of some value is that of independent observations. Surprises come in
    /// spells, which raises it, or in a fixed rhythm, which lowers it.
    /// </summary>
    /// <param name="value">Of the symbol at a position of a text.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Inflation(Model model, Func<Codes, int, double> value, Work work)
    {
        ContextTrie trie = model.Posterior.Trie;
        var random = new RandomSource(0);
        var counts = new RunningCounts(model.Leaves.Counts);
        int length = (int)Math.Clamp(Math.Min(Math.Sqrt(model.Observations), MeanRun(model)), 1, LongestBlock);
        int blocks = (int)Math.Min(Blocks, model.Observations);
        double sum = 0;
        double squares = 0;
        double blockSquares = 0;
        foreach (PointSample.Point start in PointSample.Of(model, blocks, random, work))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var text = new Codes();
            start.AddPast(trie, text);
            double block = 0;
            for (int step = 0; step < length; step++)
            {
                RunningCounts.Row row = counts.Of(LongestSeen(model, text));
                int symbol = counts.SymbolAt(row, (long)(random.Uniform() * row.Total));
                text.Add(symbol);
                double one = value(text, text.Length - 1);
                block += one;
                squares += one * one;
                if (symbol == model.Alphabet.End && trie.Padded)
                {
                    text.Add(trie.Symbols);
                }
            }

            sum += block;
            blockSquares += block * block;
        }

        double centre = sum * sum / blocks;
        double alone = squares - (centre / length);
        return alone > Rounding * squares ? Math.Clamp((blockSquares - centre) / alone, 0, length) : 1;
    }

    /// <summary>
    /// A walk does not know where a run ends, unless it is a case, so no block may be longer than one.
    /// </summary>
    private static double MeanRun(Model model)
    {
        ContextTrie trie = model.Posterior.Trie;
        if (model.Depth == 0 || (model.AsCases && model.PadStart))
        {
            return model.Observations;
        }

        double runs = (model.SymbolCount - model.Observations) / (double)model.Depth;
        if (model.PadStart && trie.Child(trie.RootPlace, trie.Symbols).Node is >= 0 and int starts)
        {
            runs = model.Leaves.Observations(starts);
        }

        return model.Observations / Math.Max(runs, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int LongestSeen(Model model, Codes text)
    {
        ContextTrie trie = model.Posterior.Trie;
        int node = trie.Root;
        for (int depth = 0; ; depth++)
        {
            depth = trie.AgreesTo(node, depth, text, text.Length, text.Length);
            bool forks = depth == trie.Depth(node) && depth < text.Length && !trie.IsLeaf(node);
            int child = forks ? trie.Child(node, depth, text[text.Length - depth - 1]) : -1;
            if (child < 0 || model.Leaves.Counts.Total(child) == 0)
            {
                return node;
            }

            node = child;
        }
    }
}
