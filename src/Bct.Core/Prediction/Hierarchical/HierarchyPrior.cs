using System.Runtime.CompilerServices;

namespace Bct.Prediction;

/// <summary>
/// A context's odds of being split; and, as a leaf, of having a law of its own and not just its parent's.
/// </summary>
internal struct ContextOdds
{
    public ScaledOdds Split;
    public ScaledOdds Own;
}

/// <summary>
/// How contexts borrow from their parents, by Kneser and Ney's discounting with the strength of a Pitman-Yor process,
/// and how likely a context is to be split.
/// </summary>
internal sealed class HierarchyPrior
{
    // The discount goes this share of its way from the root's to the deepest with each further symbol.
    private const double Approach = 0.3;

    // A long match that fails could otherwise bring a probability to 0.
    private const double Least = Doubles.FactorFloor;

    private readonly double[] discounts;
    private readonly double[] strengths;
    private readonly double[] asLeaf;
    private readonly int symbols;

    /// <param name="point">
    /// The log odds of the first and last discount; the log of the strength; and the log odds of a split, of a repeat
    /// being lent, and of a leaf having a law of its own; and the log of the root's strength.
    /// </param>
    public HierarchyPrior(IList<double> point, int depth, int symbols)
    {
        double LogOdds(int length) => point[1] + ((point[0] - point[1]) * Math.Pow(1 - Approach, length));
        discounts = [.. Enumerable.Range(0, depth + 1).Select(length => Math.Exp(LogMath.OfOdds(LogOdds(length))))];
        asLeaf = new double[depth + 1];
        this.symbols = symbols;
        strengths = [Math.Exp(point[6]), .. Enumerable.Repeat(Math.Exp(point[2]), depth)];
        Odds = new ContextOdds { Split = ScaledOdds.FromLog(point[3]), Own = ScaledOdds.FromLog(point[5]) };
        LentRepeats = Math.Exp(LogMath.OfOdds(point[4]));
    }

    /// <summary>
    /// What a symbol's repeats within one child count for in the law that a context lends. Update exclusion is 0.
    /// </summary>
    public double LentRepeats { get; }

    /// <summary>Before any data.</summary>
    public ContextOdds Odds { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Discount(int depth) => discounts[depth];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Strength(int depth) => strengths[depth];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lent(long count, long spread) => spread + (LentRepeats * (count - spread));

    /// <summary>
    /// What the root borrows: half of it is for all symbols, and half for those that have not yet occurred.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Base(int kinds, bool isNew) =>
        (0.5 / symbols)
        + (
            kinds == symbols ? 0.5 / symbols
            : isNew ? 0.5 / (symbols - kinds)
            : 0
        );

    /// <summary>
    /// The probability of a symbol, mixed over the contexts of its path by their odds of splitting, which then follow
    /// how well each side did. Below the path's last context are only those with no points, which predict what it
    /// lends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Weigh(ReadOnlySpan<ContextCounts> path, ContextOdds[] odds)
    {
        double mixed = path.IsEmpty ? Base(0, isNew: true) : Base(path[0].Kinds, path[0].Count == 0);
        for (int depth = 0; depth < path.Length; depth++)
        {
            ref readonly ContextCounts seen = ref path[depth];
            double discount = discounts[depth];
            double strength = strengths[depth];
            double borrowed = (strength + (discount * seen.Kinds)) * mixed;
            double own = (borrowed + (seen.Count > 0 ? seen.Count - discount : 0)) / (seen.Total + strength);
            asLeaf[depth] = Mix(ref odds[seen.Node].Own, Math.Max(own, Least), Math.Max(mixed, Least));

            double lent = seen.Count > 0 ? Lent(seen.Count, seen.Spread) - discount : 0;
            mixed = Math.Max((borrowed + lent) / (Lent(seen.Total, seen.SpreadTotal) + strength), Least);
        }

        for (int depth = path.Length - 1; depth >= 0; depth--)
        {
            mixed = path[depth].Ends ? asLeaf[depth] : Mix(ref odds[path[depth].Node].Split, mixed, asLeaf[depth]);
        }

        return mixed;
    }

    /// <summary>Averages two probabilities by some odds for the first, and then updates those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Mix(ref ScaledOdds odds, double first, double second)
    {
        double against = odds.Against;
        double mixed = (odds.For(against) * first) + (against * second);
        odds.Multiply(first / second);
        return mixed;
    }
}
