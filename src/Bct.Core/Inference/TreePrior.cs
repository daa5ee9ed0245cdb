using System.Runtime.CompilerServices;

namespace Bct.Inference;

/// <summary>
/// The prior on trees: each context that can be split is a leaf with probability β. Only logarithms are carried,
/// since the default β rounds to 1 from 55 symbols on.
/// </summary>
internal sealed class TreePrior
{
    // Many small fits in a row would otherwise spend their time on the same table.
    private static TreePrior? latest;

    // ln(1 - (1 - β)^k) for short paths.
    private readonly double[] logStopWithin = new double[64];

    private readonly int symbols;

    public TreePrior(int symbols, double? beta)
    {
        this.symbols = symbols;
        if (beta is not (null or (> 0 and < 1)))
        {
            throw BctException.Argument(
                "BadBeta",
                $"-Beta must lie strictly between 0 and 1; it is {PlainText.Number(beta.Value)}."
            );
        }

        // With one symbol there is nothing to tell apart, and the root is the only tree.
        GivenBeta = beta;
        LogSplit =
            symbols == 1 ? double.NegativeInfinity
            : beta is null ? (1 - symbols) * LogMath.Ln2
            : LogMath.Log1P(-beta.Value);
        Beta = symbols == 1 ? 1 : beta ?? 1 - Math.ScaleB(1, 1 - symbols);
        LogStop = LogMath.OneMinus(LogSplit);
        GrowsUnseen = Math.Log(symbols) + LogSplit > Doubles.Rounding;
        for (int k = 1; k < logStopWithin.Length && (k == 1 || logStopWithin[k - 1] < 0); k++)
        {
            logStopWithin[k] = LogMath.OneMinus(k * LogSplit);
        }
    }

    /// <summary>Null for the default, which depends on the alphabet.</summary>
    public double? GivenBeta { get; }

    public double Beta { get; }

    /// <summary>Whether β is below 1 - 1/m, so that a subtree with no data has more contexts at each level.</summary>
    public bool GrowsUnseen { get; }

    /// <summary>ln β.</summary>
    public double LogStop { get; }

    /// <summary>ln(1 - β).</summary>
    public double LogSplit { get; }

    public static TreePrior Of(int symbols, double? beta) =>
        latest is { } known && known.symbols == symbols && known.GivenBeta == beta
            ? known
            : latest = new TreePrior(symbols, beta);

    /// <summary>The log probability of stopping at one of so many contexts in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogStopWithin(int contexts) =>
        contexts < logStopWithin.Length ? logStopWithin[contexts]
        : contexts * LogSplit < -LogMath.Negligible ? 0
        : LogMath.OneMinus(contexts * LogSplit);

    /// <summary>
    /// The posterior log odds of splitting all of so many contexts in a row, against stopping at one of them.
    /// </summary>
    public double LogPassOdds(int contexts, double logRatio) =>
        (contexts * LogSplit) + logRatio - LogStopWithin(contexts);

    /// <summary>
    /// ln(Pw / Pe) at the top of so many contexts in a row with the same points, where splitting the last one
    /// multiplies the evidence by e^logRatio. Their other children are unseen, so Pw / Pe = 1 - q + q e^logRatio,
    /// q being the prior probability of splitting them all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogGain(int contexts, double logRatio) =>
        contexts == 0 || logRatio == 0
            ? logRatio
            : LogMath.Add(LogStopWithin(contexts), (contexts * LogSplit) + logRatio);
}
