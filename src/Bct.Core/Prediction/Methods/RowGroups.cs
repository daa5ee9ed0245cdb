using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Prediction;

/// <summary>
/// Rows of counts in groups that each share one law, found by greedy moves and merges. A grouping scores its marginal
/// likelihood, under a Dirichlet prior that weighs one observation, times its prior under a Dirichlet process.
/// </summary>
internal sealed class RowGroups
{
    // A sweep costs rows times groups, so both it and the number of sweeps are bounded.
    private const int MostGroups = 256;
    private const int MostSweeps = 12;

    // In nats. A sweep that gains less has settled.
    private const double LeastSweepGain = 0.01;

    // Smaller counts are in the function's table, and more factors would cost more than they save.
    private const int LeastUntabled = 4000;
    private const int MostFactors = 16;

    // A symbol that one group lacks is only a comparison, so several count as one step.
    private const int SymbolsPerStep = 4;

    private readonly SymbolCount[][] rows;
    private readonly long[] totals;
    private readonly int symbols;
    private readonly CountScore evidence;
    private readonly CountFunction logFactorial = CountFunction.LogRising(1);
    private readonly List<Group> groups = [];
    private readonly Group[] groupOf;

    /// <param name="start">A label for each row; rows with the same one start together.</param>
    public RowGroups(SymbolCount[][] rows, int symbols, int[] start, Work work)
    {
        this.rows = rows;
        this.symbols = symbols;
        totals = Array.ConvertAll(rows, row => row.Sum(entry => entry.Count));
        evidence = CountScore.Dirichlet(symbols, 1.0 / symbols);
        groupOf = new Group[rows.Length];
        var labelled = new Dictionary<int, Group>();
        for (int row = 0; row < rows.Length; row++)
        {
            if (!labelled.TryGetValue(start[row], out Group? group))
            {
                labelled[start[row]] = group = NewGroup();
            }

            Move(row, group, 1);
        }

        MergeAll(work);
        for (int sweep = 0; sweep < MostSweeps && Sweep(work) > LeastSweepGain; sweep++)
        {
            MergeAll(work);
        }
    }

    public int Count => groups.Count;

    /// <summary>About how many terms the search has summed.</summary>
    public long Steps { get; private set; }

    public double Score => groups.Sum(ScoreOf) - logFactorial.Of(rows.Length);

    /// <summary>The number of each row's group.</summary>
    public int[] Labels()
    {
        var numbers = groups.Select((group, number) => (group, number)).ToDictionary();
        return Array.ConvertAll(groupOf, group => numbers[group]);
    }

    /// <summary>The posterior mean of each group's law.</summary>
    public double[][] Laws() =>
        [
            .. groups.Select(group =>
                Array.ConvertAll(group.Counts, count => (count + (1.0 / symbols)) / (group.Total + 1))
            ),
        ];

    private Group NewGroup()
    {
        groups.Add(new Group(symbols));
        return groups[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int row, Group group, int sign)
    {
        foreach ((int symbol, long count) in rows[row])
        {
            group.Counts[symbol] += sign * count;
        }

        group.Total += sign * totals[row];
        group.Size += sign;
        groupOf[row] = group;
    }

    /// <summary>Moves each row to its best group, or to one of its own, and returns the gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sweep(Work work)
    {
        var empty = new Group(symbols);
        double gained = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Group old = groupOf[row];
            Move(row, old, -1);
            Group best = old;
            double staying = Gain(row, old);
            double most = staying;
            for (int i = groups.Count < MostGroups ? -1 : 0; i < groups.Count; i++)
            {
                Group group = i < 0 ? empty : groups[i];
                if (group != old && Gain(row, group) is var gain && gain > most + Doubles.Rounding)
                {
                    most = gain;
                    best = group;
                }
            }

            Move(row, best == empty ? NewGroup() : best, 1);
            if (old.Size == 0)
            {
                groups.Remove(old);
            }

            gained += most - staying;
            Steps += (groups.Count + 1) * (rows[row].Length + 1);
        }

        return gained;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gain(int row, Group group)
    {
        double gain = group.Size == 0 ? 0 : logFactorial.Of(group.Size) - logFactorial.Of(group.Size - 1);
        foreach ((int symbol, long count) in rows[row])
        {
            gain += Rise(evidence.Cell, group.Counts[symbol], count, 1.0 / symbols);
        }

        return gain - Rise(evidence.Total, group.Total, totals[row], 1);
    }

    /// <summary>A few factors cost one logarithm, where two large counts would cost several each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Rise(CountFunction function, long from, long by, double offset)
    {
        if (from < LeastUntabled || by > MostFactors)
        {
            return function.Of(from + by) - function.Of(from);
        }

        double product = 1;
        for (int i = 0; i < by; i++)
        {
            product *= from + offset + i;
        }

        return Math.Log(product);
    }

    /// <summary>Merges the pair of groups that gains most, until none gains.</summary>
    private void MergeAll(Work work)
    {
        var pairs = new PriorityQueue<(Group One, Group Other, int Sizes), double>();
        void Offer(Group one, IEnumerable<Group> others)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            foreach (Group other in others)
            {
                if (other != one && MergeGain(one, other) is > Doubles.Rounding and var gain)
                {
                    pairs.Enqueue((one, other, one.Size + other.Size), -gain);
                }
            }
        }

        for (int i = 1; i < groups.Count; i++)
        {
            Offer(groups[i], groups.Take(i));
        }

        while (pairs.TryDequeue(out var pair, out _))
        {
            (Group one, Group other, int sizes) = pair;
            if (one.Size > 0 && other.Size > 0 && one.Size + other.Size == sizes)
            {
                Merge(one, other);
                Offer(one, groups);
            }
        }
    }

    private void Merge(Group into, Group from)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            if (groupOf[row] == from)
            {
                Move(row, from, -1);
                Move(row, into, 1);
            }
        }

        groups.Remove(from);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MergeGain(Group one, Group other)
    {
        static double Joining(CountFunction function, long a, long b) =>
            function.Of(a + b) - function.Of(a) - function.Of(b);
        double gain =
            logFactorial.Of(one.Size + other.Size - 1)
            - logFactorial.Of(one.Size - 1)
            - logFactorial.Of(other.Size - 1);
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            if (one.Counts[symbol] > 0 && other.Counts[symbol] > 0)
            {
                gain += Joining(evidence.Cell, one.Counts[symbol], other.Counts[symbol]);
            }
        }

        Steps += symbols / SymbolsPerStep;
        return gain - Joining(evidence.Total, one.Total, other.Total);
    }

    private double ScoreOf(Group group) =>
        group.Counts.Sum(evidence.Cell.Of) - evidence.Total.Of(group.Total) + logFactorial.Of(group.Size - 1);

    private sealed class Group(int symbols)
    {
        public long[] Counts { get; } = new long[symbols];

        public long Total { get; set; }

        public int Size { get; set; }
    }
}
