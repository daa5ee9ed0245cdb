using Bct.Leaves;

namespace Bct.Checks;

/// <summary>How often one symbol followed one context, in the baseline and in the new data.</summary>
internal readonly record struct Contrast(int Symbol, long Before, long BeforeTotal, long After, long AfterTotal)
{
    /// <summary>The new frequency less the old.</summary>
    public double Difference => ((double)After / AfterTotal) - ((double)Before / BeforeTotal);

    /// <summary>The frequency in both together.</summary>
    public double Pooled => (double)(Before + After) / (BeforeTotal + AfterTotal);

    /// <summary>Of the difference, if nothing changed and the events are independent.</summary>
    public double Variance => Pooled * (1 - Pooled) * ((1.0 / BeforeTotal) + (1.0 / AfterTotal));

    /// <summary>
    /// The log likelihood ratio of two frequencies against one. If nothing changed and the events are independent, the
    /// chance of a difference this large on this side is about e to the minus this, or less (Chernoff's bound).
    /// </summary>
    public double Information =>
        Math.Max(
            0,
            SplitEntropy(Before + After, BeforeTotal + AfterTotal)
                - SplitEntropy(Before, BeforeTotal)
                - SplitEntropy(After, AfterTotal)
        );

    /// <summary>n H(k / n): the information that it takes to say which k of n items are meant.</summary>
    public static double SplitEntropy(double part, double total) =>
        part <= 0 || part >= total
            ? 0
            : (part * Math.Log(total / part)) - ((total - part) * LogMath.Log1P(-part / total));

    /// <summary>One for each symbol of either row, both being in order; none if a row is empty.</summary>
    public static Contrast[] Of(SymbolCount[] before, SymbolCount[] after)
    {
        long beforeTotal = before.Sum(entry => entry.Count);
        long afterTotal = after.Sum(entry => entry.Count);
        var contrasts = new List<Contrast>();
        for (int i = 0, j = 0; beforeTotal > 0 && afterTotal > 0 && (i < before.Length || j < after.Length); )
        {
            int symbol = Math.Min(
                i < before.Length ? before[i].Symbol : int.MaxValue,
                j < after.Length ? after[j].Symbol : int.MaxValue
            );
            long old = i < before.Length && before[i].Symbol == symbol ? before[i++].Count : 0;
            long now = j < after.Length && after[j].Symbol == symbol ? after[j++].Count : 0;
            contrasts.Add(new Contrast(symbol, old, beforeTotal, now, afterTotal));
        }

        return [.. contrasts];
    }
}
