using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bct.Entropy;

/// <summary>The stationary law of an irreducible chain, periodic or not.</summary>
internal static class StationaryLaw
{
    // Elimination takes the cube of the junctions in time and their square in memory. Up to the first number that is
    // too little to save, and past the second too much to spend.
    private const int AlwaysDirect = 96;
    private const int MostDirect = 4096;

    // Elimination of n junctions takes about as long as n³ over this many transitions of a sweep.
    private const double EliminationSpeed = 40;

    // Iteration is not tried if it could have so few sweeps, and once tried it gets at least the second number.
    private const int HopelessSweeps = 30;
    private const int FewestSweeps = 60;

    // One sweep in so many is averaged: often enough to break a cycle, and seldom enough to cost little.
    private const int AveragingPeriod = 8;

    // Together these keep a nearly absorbing state from dividing by 0 or overflowing.
    private const double LeastLeaving = 1e-200;
    private const double MostUnscaled = 1e50;

    // A law that changes by less in a sweep has settled, but for rounding.
    private const double Tolerance = 1e-13;

    /// <summary>Null when the chain is too large to solve directly and too slow to settle by iteration.</summary>
    /// <param name="effort">Raised by the work done; see <see cref="DrawnRate"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Of(StateGraph graph, Work work, ref double effort)
    {
        // Iteration gets about the time that elimination would take.
        (int[] junctionOf, int junctions) = Junctions(graph);
        double affordable = Math.Pow(Math.Min(junctions, MostDirect), 3) / EliminationSpeed / graph.Next.Length;
        bool iterates = junctions > AlwaysDirect && (affordable > HopelessSweeps || junctions > MostDirect);
        return (iterates ? Iterate(graph, (int)Math.Max(affordable, FewestSweeps), work, ref effort) : null)
            ?? (junctions <= MostDirect ? Solve(graph, junctionOf, junctions, work, ref effort) : null);
    }

    /// <summary>Numbers the states that have several ways in, and state 0; the others get -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] JunctionOf, int Count) Junctions(StateGraph graph)
    {
        int[] junctionOf = new int[graph.StateCount];
        foreach (int target in graph.Next)
        {
            junctionOf[target]++;
        }

        int count = 0;
        for (int state = 0; state < junctionOf.Length; state++)
        {
            junctionOf[state] = state == 0 || junctionOf[state] > 1 ? count++ : -1;
        }

        return (junctionOf, count);
    }

    /// <summary>
    /// A state with one way in is visited in a fixed ratio to the junction that it hangs from, and closing a tree adds
    /// mostly such states. So only the chain seen at its junctions needs solving.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Solve(StateGraph graph, int[] junctionOf, int n, Work work, ref double effort)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(n * n);
        double[] law = new double[graph.StateCount];
        int[] hangsFrom = new int[law.Length];
        int[] pending = new int[law.Length];
        Span<double> matrix = rented.AsSpan(0, n * n);
        matrix.Clear();
        for (int start = 0; start < law.Length; start++)
        {
            int junction = junctionOf[start];
            int count = junction < 0 ? 0 : 1;
            for (pending[0] = start; count > 0; )
            {
                int state = pending[--count];
                (hangsFrom[state], law[state]) = (junction, state == start ? 1 : law[state]);
                ReadOnlySpan<int> targets = graph.Targets(state);
                ReadOnlySpan<double> chances = graph.Chances(state);
                for (int symbol = 0; symbol < targets.Length; symbol++)
                {
                    if (junctionOf[targets[symbol]] is >= 0 and int reached)
                    {
                        matrix[(junction * n) + reached] += law[state] * chances[symbol];
                    }
                    else
                    {
                        law[pending[count++] = targets[symbol]] = law[state] * chances[symbol];
                    }
                }
            }
        }

        double[] atJunctions = Eliminate(matrix, n, work, ref effort);
        ArrayPool<double>.Shared.Return(rented);
        for (int state = 0; state < law.Length; state++)
        {
            law[state] *= atJunctions[hangsFrom[state]];
        }

        Normalise(law);
        return law;
    }

    /// <summary>
    /// Grassmann, Taksar and Heyman (1985): elimination with no subtraction, accurate even when the chain is nearly
    /// periodic or reducible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Eliminate(Span<double> matrix, int n, Work work, ref double effort)
    {
        double[] law = new double[n];
        for (int last = n - 1; last > 0; last--)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Span<double> exits = matrix.Slice(last * n, last);
            double leaving = Math.Max(Sum(exits), LeastLeaving);
            for (int state = 0; state < last; state++)
            {
                ref double entering = ref matrix[(state * n) + last];
                if (entering > 0)
                {
                    AddScaled(exits, entering /= leaving, matrix.Slice(state * n, last));
                    effort += last / 3.0;
                }
            }
        }

        effort += 2.0 * n * n;
        law[0] = 1;
        for (int state = 1; state < n; state++)
        {
            for (int from = 0; from < state; from++)
            {
                law[state] += law[from] * matrix[(from * n) + state];
            }

            if (law[state] > MostUnscaled)
            {
                Normalise(law);
            }
        }

        return law;
    }

    /// <summary>
    /// Gauss-Seidel on the flows: each state in turn passes on all that has reached it. Every few sweeps are averaged
    /// with the one before, which breaks the cycles of a periodic chain. Null if the law has not settled in time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Iterate(StateGraph graph, int sweeps, Work work, ref double effort)
    {
        int n = graph.StateCount;
        double[] arrived = new double[n];
        double[] law = new double[n];
        double[] before = new double[n];
        double[] stay = new double[n];
        for (int state = 0; state < n; state++)
        {
            double leaving = 0;
            for (int symbol = 0; symbol < graph.Symbols; symbol++)
            {
                leaving += graph.Targets(state)[symbol] == state ? 0 : graph.Chances(state)[symbol];
            }

            (stay[state], arrived[state]) = (1 / Math.Max(leaving, LeastLeaving), 1.0 / n);
        }

        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            effort += (2.0 * graph.Next.Length) + (6.0 * n);
            double[]? earlier = sweep % AveragingPeriod == AveragingPeriod - 1 ? (double[])arrived.Clone() : null;
            for (int state = 0; state < n; state++)
            {
                double mass = law[state] = arrived[state] * stay[state];
                ReadOnlySpan<int> targets = graph.Targets(state);
                ReadOnlySpan<double> chances = graph.Chances(state);
                for (int symbol = 0; symbol < targets.Length; symbol++)
                {
                    arrived[targets[symbol]] += mass * chances[symbol];
                }

                arrived[state] = 0;
            }

            for (int state = 0; earlier is not null && state < n; state++)
            {
                arrived[state] = (arrived[state] + earlier[state]) / 2;
            }

            Normalise(law);
            double change = 0;
            for (int state = 0; state < n; state++)
            {
                change += Math.Abs(law[state] - before[state]);
            }

            if (change < Tolerance)
            {
                return law;
            }

            (law, before) = (before, law);
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(ReadOnlySpan<double> from, double scale, Span<double> to)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= from.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(to[i..]) + (new Vector<double>(from[i..]) * scale)).CopyTo(to[i..]);
        }

        for (; i < from.Length; i++)
        {
            to[i] += from[i] * scale;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Normalise(Span<double> law)
    {
        double scale = 1 / Sum(law);
        foreach (ref double value in law)
        {
            value *= scale;
        }
    }
}
