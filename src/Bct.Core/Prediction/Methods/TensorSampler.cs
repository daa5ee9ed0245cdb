using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Prediction;

/// <summary>
/// The first stage of Sarkar and Dunson's (2016) sampler. At each lag the symbols fall into classes, one class meaning
/// that the lag does not matter, and contexts whose symbols are of the same classes share a law. Having k classes at
/// lag j has a prior of exp(-jk / 2), shared evenly among the ways to make them.
/// </summary>
internal sealed class TensorSampler
{
    private const double Penalty = 0.5;

    // Each pair of lags costs a pass, so one of the two is among the most recent.
    private const int MostPairedLags = 12;

    // The share of steps that move the concentration, and of those that do so or jump. The rest move one symbol.
    private const double ConcentrationShare = 0.05;
    private const double ConcentrationOrJumpShare = 0.25;

    // Of the log of the concentration: a step about doubles or halves it.
    private const double ProposalSpread = 0.7;

    // Each proposal needs tables of its own, so they are short.
    private const int TableLength = 256;

    // The concentration's log has a flat prior between so many observations in all, and so many for each symbol.
    private const double LeastWeight = 0.01;
    private const int MostConcentration = 10;

    private readonly ContextTable table;
    private readonly int symbols;
    private readonly RandomSource random;
    private readonly KeyNumbers cells = new();
    private readonly KeyNumbers pairs = new();
    private readonly long[] cellTotals;
    private readonly long[] pairCounts;

    // By lag: the symbols that occur, the log of the ways to put them in so many classes, and classes worth jumping to.
    private readonly int[][] levels;
    private readonly double[][] logWays;
    private readonly int[][][] landmarks;
    private readonly int[][] classes;
    private readonly long[] keys;
    private readonly long[] proposedKeys;
    private CountScore evidence;
    private double logEvidence;

    public TensorSampler(ContextTable table, int symbols, long seed, Work work)
    {
        this.table = table;
        this.symbols = symbols;
        random = new RandomSource(seed);
        cellTotals = new long[table.Rows.Length];
        pairCounts = new long[table.Entries];
        keys = new long[table.Rows.Length];
        proposedKeys = new long[table.Rows.Length];
        classes = [.. Enumerable.Range(0, table.Order).Select(_ => new int[symbols + 1])];
        levels = new int[table.Order][];
        landmarks = [.. Enumerable.Range(0, table.Order).Select(lag => Landmarks(lag, work))];
        logWays = Array.ConvertAll(levels, seen => LogStirling(seen.Length));
        Concentration = 1.0 / symbols;
        evidence = CountScore.Dirichlet(symbols, Concentration);
        logEvidence = Evidence(keys);
    }

    /// <summary>Of the Dirichlet prior of each law.</summary>
    public double Concentration { get; private set; }

    /// <summary>The class of each symbol at each lag, now. The arrays are never changed.</summary>
    public int[][] Classes => [.. classes];

    /// <summary>A lag's share of the key that all contexts of one cell have. Class 0 adds nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long KeyOf(int lag, int number)
    {
        ulong mixed = (ulong)KeyNumbers.Pair(lag, number) * 0x9E3779B97F4A7C15;
        return number == 0 ? 0 : (long)((mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9);
    }

    /// <summary>Takes the best jump of one lag, or failing that of two, for as long as any gains.</summary>
    public void Climb(Work work)
    {
        (int Lag, int[] Classes)[] jumps = [.. landmarks.SelectMany((own, lag) => own.Select(target => (lag, target)))];
        (int Lag, int[] Classes)[][] singles = [.. jumps.Select(jump => new[] { jump })];
        (int Lag, int[] Classes)[][] doubles =
        [
            .. from first in Enumerable.Range(0, table.Order)
            from second in Enumerable.Range(0, Math.Min(first, MostPairedLags))
            select new[] { (first, landmarks[first][^1]), (second, landmarks[second][^1]) },
        ];
        bool Improves((int Lag, int[] Classes)[][] moves)
        {
            var best = moves.MaxBy(move =>
            {
                work.Cancellation.ThrowIfCancellationRequested();
                return Gain(move, out _);
            });
            return best is not null && Try(best, threshold: Doubles.Rounding);
        }

        while (Improves(singles) || Improves(doubles))
        {
            StepConcentration();
        }
    }

    /// <summary>
    /// One Metropolis step: a symbol changes class, a lag jumps between landmarks, or the concentration moves.
    /// </summary>
    public void Step()
    {
        double kind = random.Uniform();
        if (table.Order == 0 || kind < ConcentrationShare)
        {
            StepConcentration();
            return;
        }

        int lag = random.Below(table.Order);
        int[] now = classes[lag];
        int[] proposal = kind < ConcentrationOrJumpShare ? Jumped(lag, now) : Moved(lag, now);
        if (!proposal.AsSpan().SequenceEqual(now))
        {
            Try([(lag, proposal)], Math.Log(random.Uniform()));
        }
    }

    /// <summary>The log of the Stirling numbers of the second kind, for each number of classes.</summary>
    private static double[] LogStirling(int items)
    {
        double[] logs = new double[items + 1];
        Array.Fill(logs, double.NegativeInfinity, 1, items);
        for (int n = 1; n <= items; n++)
        {
            for (int k = n; k > 0; k--)
            {
                logs[k] = LogMath.Add(Math.Log(k) + logs[k], logs[k - 1]);
            }

            logs[0] = double.NegativeInfinity;
        }

        return logs;
    }

    /// <summary>One class; the classes that the lag would have alone; and a class for each symbol.</summary>
    private int[][] Landmarks(int lag, Work work)
    {
        var rows = Enumerable
            .Range(0, table.Rows.Length)
            .ToLookup(context => table.Past(context)[lag], context => table.Rows[context]);
        levels[lag] = [.. rows.Select(row => row.Key).Order()];
        SymbolCount[][] margins = Array.ConvertAll(levels[lag], level =>
            rows[level]
                .SelectMany(row => row)
                .GroupBy(
                    entry => entry.Symbol,
                    (symbol, entries) => new SymbolCount(symbol, entries.Sum(entry => entry.Count))
                )
                .ToArray()
        );
        int[] apart = [.. Enumerable.Range(0, margins.Length)];
        int[] alike = new RowGroups(margins, symbols, apart, work).Labels();
        return [.. new[] { new int[apart.Length], alike, apart }.Select(labels => Canonical(lag, labels))];
    }

    /// <summary>The classes of all symbols from those of a lag's levels, numbered as they first occur.</summary>
    private int[] Canonical(int lag, int[] labels)
    {
        var numbers = new KeyNumbers();
        int[] all = new int[symbols + 1];
        for (int i = 0; i < labels.Length; i++)
        {
            all[levels[lag][i]] = numbers.NumberOf(labels[i]);
        }

        return all;
    }

    private int[] Jumped(int lag, int[] now)
    {
        int[] one = landmarks[lag][random.Below(landmarks[lag].Length)];
        int[] other = landmarks[lag][random.Below(landmarks[lag].Length)];
        return now.AsSpan().SequenceEqual(one) ? other
            : now.AsSpan().SequenceEqual(other) ? one
            : now;
    }

    /// <summary>A symbol joins any class that the others have, or a new one, so the way back is as likely.</summary>
    private int[] Moved(int lag, int[] now)
    {
        int[] labels = Array.ConvertAll(levels[lag], level => now[level]);
        int moved = random.Below(labels.Length);
        int[] choices = [.. labels.Where((_, i) => i != moved).Distinct(), -1];
        labels[moved] = choices[random.Below(choices.Length)];
        return Canonical(lag, labels);
    }

    private void StepConcentration()
    {
        double proposal = Concentration * Math.Exp(ProposalSpread * random.Normal());
        CountScore before = evidence;
        evidence = new CountScore(
            CountFunction.NewLogRising(proposal, TableLength),
            CountFunction.NewLogRising(symbols * proposal, TableLength)
        );
        double proposed =
            proposal >= LeastWeight / symbols && proposal <= MostConcentration
                ? Evidence(keys)
                : double.NegativeInfinity;
        if (proposed - logEvidence > Math.Log(random.Uniform()))
        {
            Concentration = proposal;
            logEvidence = proposed;
        }
        else
        {
            evidence = before;
        }
    }

    private bool Try((int Lag, int[] Classes)[] move, double threshold)
    {
        if (!(Gain(move, out double proposed) > threshold))
        {
            return false;
        }

        logEvidence = proposed;
        proposedKeys.CopyTo(keys, 0);
        Array.ForEach(move, change => classes[change.Lag] = change.Classes);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gain((int Lag, int[] Classes)[] move, out double proposed)
    {
        keys.CopyTo(proposedKeys, 0);
        double gain = -logEvidence;
        foreach ((int lag, int[] after) in move)
        {
            int[] before = classes[lag];
            gain += LogPrior(lag, after) - LogPrior(lag, before);
            for (int context = 0; context < keys.Length; context++)
            {
                int level = table.Past(context)[lag];
                proposedKeys[context] += KeyOf(lag, after[level]) - KeyOf(lag, before[level]);
            }
        }

        proposed = Evidence(proposedKeys);
        return gain + proposed;
    }

    private double LogPrior(int lag, int[] own) =>
        (-Penalty * (lag + 1) * (own.Max() + 1)) - logWays[lag][own.Max() + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evidence(long[] cellKeys)
    {
        cells.Clear();
        pairs.Clear();
        for (int context = 0; context < cellKeys.Length; context++)
        {
            int cell = cells.NumberOf(cellKeys[context]);
            foreach ((int symbol, long count) in table.Rows[context])
            {
                cellTotals[cell] += count;
                pairCounts[pairs.NumberOf(KeyNumbers.Pair(cell, symbol))] += count;
            }
        }

        return Drain(pairCounts.AsSpan(0, pairs.Count), evidence.Cell)
            - Drain(cellTotals.AsSpan(0, cells.Count), evidence.Total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Drain(Span<long> counts, CountFunction function)
    {
        double sum = 0;
        foreach (long count in counts)
        {
            sum += function.Of(count);
        }

        counts.Clear();
        return sum;
    }
}
