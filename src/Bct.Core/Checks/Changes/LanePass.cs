using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bct.Prediction;

namespace Bct.Checks;

/// <summary>
/// Eight passes over symbols at once, one in each lane of a vector. It goes node by node rather than point by point:
/// each node mixes its own prediction into those that its points have so far, while its odds stay in registers.
/// Time runs forwards as the number of a point, and backwards as its complement. One thread's tool.
/// </summary>
/// <remarks>
/// It is a twin of <see cref="SequentialScorer"/>, kept because a search for changes makes hundreds of passes and would
/// take several times as long with that.
/// </remarks>
internal sealed class LanePass(NodeVisits lists, int symbols, double concentration)
{
    /// <summary>A period for a lane that starts only once.</summary>
    public const double Never = 1L << 32;

    // Within these bounds, no product of a step leaves the range of a double.
    private const double LeastConcentration = 1e-15;
    private const double MostConcentration = 1e15;

    private readonly LaneArray bySlot = new(lists.SlotOf.Length);

    // For each symbol at the node in hand: its count, the concentration included, and the time at which it last came.
    private readonly LaneArray counts = new(symbols);
    private readonly double[] latest = new double[symbols];

    public static bool Suits(double concentration) => concentration is >= LeastConcentration and <= MostConcentration;

    /// <summary>The probability that each lane gave a point in the last run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Vector512<double> Probabilities(int point) => ref bySlot.Span[lists.SlotOf[point]];

    /// <summary>
    /// Predicts the points between two boundaries. Each lane starts at its phase, and again at each period from there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run(int from, int to, Vector512<double> phase, Vector512<double> period, Work work)
    {
        bySlot.Span.Fill(Vector512.Create(1.0 / symbols));
        var starts = new Starts(phase, period, Vector512<double>.One / period);
        bool once = period == Vector512.Create(Never);
        int low = Math.Min(from, to);
        int high = Math.Max(from, to);
        int flip = from < to ? 0 : -1;
        foreach (ref readonly NodeVisits.Node node in lists.Nodes.AsSpan())
        {
            work.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<NodeVisits.Visit> visits = lists.Visits.AsSpan(node.FirstVisit, node.Count);
            visits = low == 0 ? visits : visits[Before(visits, low)..];
            visits = high == lists.SlotOf.Length ? visits : visits[..Before(visits, high)];
            if (visits.Length < 2)
            {
                continue;
            }

            Forget(visits);
            if (once)
            {
                MixOnce(visits, flip, node.Odds, phase);
            }
            else
            {
                MixRestarting(visits, flip, node.Odds, starts);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Before(ReadOnlySpan<NodeVisits.Visit> visits, int point)
    {
        int low = 0;
        for (int length = visits.Length + 1; length > 1; length -= length / 2)
        {
            low += (length / 2) & ((visits[low + (length / 2) - 1].Point - point) >> 31);
        }

        return low;
    }

    /// <summary>
    /// The visit that comes at a step of a pass, which <paramref name="flip"/> turns backwards if it is -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static NodeVisits.Visit At(ReadOnlySpan<NodeVisits.Visit> visits, int step, int flip) =>
        visits[(step ^ flip) + (visits.Length & flip)];

    /// <summary>
    /// Mixes a node's own prediction into a point's, and returns the factor by which its odds of splitting change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Mix(
        ref Vector512<double> probability,
        Vector512<double> count,
        Vector512<double> total,
        Vector512<double> odds
    )
    {
        Vector512<double> below = probability * total;
        probability = (count + (odds * below)) / ((Vector512<double>.One + odds) * total);
        return below / count;
    }

    /// <summary>Clears the counts that these visits will use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forget(ReadOnlySpan<NodeVisits.Visit> visits)
    {
        const int Few = 8;
        int cleared = symbols <= Few ? symbols : visits.Length;
        for (int i = 0; i < cleared; i++)
        {
            counts.Span[symbols <= Few ? i : visits[i].Symbol] = Vector512.Create(concentration);
        }
    }

    /// <summary>A lane learns nothing before its phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MixOnce(ReadOnlySpan<NodeVisits.Visit> visits, int flip, ScaledOdds prior, Vector512<double> phase)
    {
        Span<Vector512<double>> rows = counts.Span;
        Span<Vector512<double>> probabilities = bySlot.Span;
        var total = Vector512.Create(concentration * symbols);
        var odds = new ScaledOdds.Wide(prior);
        for (int step = 0; step < visits.Length; step++)
        {
            NodeVisits.Visit visit = At(visits, step, flip);
            Vector512<double> started = Vector512.GreaterThanOrEqual(
                Vector512.Create((double)(visit.Point ^ flip)),
                phase
            );
            ref Vector512<double> count = ref rows[visit.Symbol];
            Vector512<double> change = Mix(ref probabilities[visit.Slot], count, total, odds.Value);
            odds.Multiply(Vector512.ConditionalSelect(started, change, Vector512<double>.One));
            count += started & Vector512<double>.One;
            total += started & Vector512<double>.One;
        }
    }

    /// <summary>A lane forgets whatever it learnt before it last started.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MixRestarting(ReadOnlySpan<NodeVisits.Visit> visits, int flip, ScaledOdds prior, in Starts starts)
    {
        var noCount = Vector512.Create(concentration);
        var noTotal = Vector512.Create(concentration * symbols);
        Vector512<double> total = noTotal;
        var noOdds = new ScaledOdds.Wide(prior);
        ScaledOdds.Wide odds = noOdds;
        double previous = 0;
        for (int step = 0; step < visits.Length; step++)
        {
            NodeVisits.Visit visit = At(visits, step, flip);
            double time = visit.Point ^ flip;
            Vector512<double> start = starts.At(Vector512.Create(time));
            Vector512<double> fresh = Vector512.LessThan(Vector512.Create(previous), start);
            total = Vector512.ConditionalSelect(fresh, noTotal, total);
            odds.Reset(fresh, noOdds);

            Vector512<double> unseen = Vector512.LessThan(Vector512.Create(latest[visit.Symbol]), start);
            Vector512<double> count = Vector512.ConditionalSelect(unseen, noCount, counts.Span[visit.Symbol]);
            odds.Multiply(Mix(ref bySlot.Span[visit.Slot], count, total, odds.Value));
            counts.Span[visit.Symbol] = count + Vector512<double>.One;
            total += Vector512<double>.One;
            latest[visit.Symbol] = time;
            previous = time;
        }
    }

    private readonly record struct Starts(Vector512<double> Phase, Vector512<double> Period, Vector512<double> Rate)
    {
        /// <summary>The time at which each lane last started.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<double> At(Vector512<double> time) =>
            (Vector512.Floor((time - Phase + Vector512.Create(0.5)) * Rate) * Period) + Phase;
    }
}
