using System.Runtime.CompilerServices;

namespace Bct.Prediction;

/// <summary>
/// A mixture transition distribution of one order, fitted by the EM algorithm of Lèbre and Bourguignon (2008). A cell
/// is a transition that occurs, in the matrix of its lag or in the shared one; no other can have any probability.
/// </summary>
internal sealed class LagMixture
{
    // A bound on the wait, should EM creep.
    private const int MostRounds = 2000;

    // The terms of one pass, below which every climb is finished.
    private const int Cheap = 5000;

    // EM never leaves 0, so a climb from the order below adds a little to each weight and to each cell.
    private const double Nudge = 0.1;
    private const double CellNudge = 0.02;

    // A climb from the newest lag takes its matrix almost from that lag alone, and gives the rest some weight.
    private const double OlderShare = 0.01;
    private const double OlderNudge = 0.3;

    // A climb ends after so many rounds in a row that gain less: in all, or for each observation.
    private const double LeastGain = 1e-4;
    private const double LeastGainEach = 1e-8;
    private const int CalmRounds = 4;

    // A costly climb is given up if at its pace it would need more rounds than this to be the best.
    private const int RoundsToCatchUp = 100;

    // Keeps a stretched step, and the parameters after it, finite and above 0.
    private const int MostStretch = 1000;
    private const double LeastParameter = 1e-30;
    private const double MostParameter = 1e30;

    private readonly int order;
    private readonly bool isShared;
    private readonly int symbols;
    private readonly KeyNumbers cellNumbers = new();
    private readonly KeyNumbers rowNumbers = new();
    private readonly List<(int Lag, int From, int To, int Row)> cells = [];

    // For each pair of a context and a symbol: its count, and its cell at each lag.
    private readonly double[] counts;
    private readonly int[] cellsOf;
    private double[] weights = [];
    private double[] matrix = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LagMixture(ContextTable table, int symbols, bool isShared)
    {
        order = table.Order;
        this.symbols = symbols;
        this.isShared = isShared;
        counts = new double[table.Entries];
        cellsOf = new int[table.Entries * order];
        int entry = 0;
        for (int context = 0; context < table.Rows.Length; context++)
        {
            foreach ((int symbol, long count) in table.Rows[context])
            {
                for (int lag = 0; lag < order; lag++)
                {
                    cellsOf[(entry * order) + lag] = CellOf(isShared ? 0 : lag, table.Past(context)[lag], symbol);
                }

                counts[entry++] = count;
            }
        }

        Expected = new double[cells.Count];
    }

    /// <summary>Of the lags, the first being the most recent.</summary>
    public double[] Weights => weights;

    public double LogLikelihood { get; private set; } = double.NegativeInfinity;

    /// <summary>
    /// The free parameters of the transitions that occur. With a matrix for each lag, several settings give one law, so
    /// fewer are free (Lèbre and Bourguignon, 2008).
    /// </summary>
    public int Parameters =>
        cells.Count - rowNumbers.Count + ((order - 1) * (isShared ? 1 : 1 - cells.DistinctBy(cell => cell.To).Count()));

    /// <summary>How many observations each cell accounts for.</summary>
    private double[] Expected { get; set; }

    /// <summary>The rows of the matrices, as expected counts, by lag (0 if shared) and earlier symbol.</summary>
    public Dictionary<(int Lag, int From), (int To, double Count)[]> Rows() =>
        Enumerable
            .Range(0, cells.Count)
            .GroupBy(cell => (cells[cell].Lag, cells[cell].From))
            .ToDictionary(row => row.Key, row => row.Select(cell => (cells[cell].To, Expected[cell])).ToArray());

    /// <summary>
    /// Climbs from the fit of the order below. The shared matrix can have several peaks, so the newest lag gets a climb
    /// too.
    /// </summary>
    /// <param name="needed">
    /// The log likelihood that would make this order the best. A costly climb that cannot reach it is given up.
    /// </param>
    public void Fit(LagMixture? shorter, double needed, Work work)
    {
        double[] start = [.. (shorter?.weights ?? []).Select(weight => weight + (Nudge / order)), 1.0 / order];
        double[] frequencies = Frequencies(start);
        double[] known =
        [
            .. cells.Select(
                (cell, i) => (shorter?.Probability(cell.Lag, cell.From, cell.To) ?? 0) + (CellNudge * frequencies[i])
            ),
        ];
        Climb(start, known, needed, work);
        if (isShared && order > 1)
        {
            start = [.. Enumerable.Repeat(OlderShare / order, order - 1), 1];
            Climb(
                [.. start.Select(weight => weight + (OlderNudge / order))],
                Frequencies(start),
                Math.Max(needed, LogLikelihood),
                work
            );
        }
    }

    private double Probability(int lag, int from, int to) =>
        cellNumbers.IndexOf(KeyOf(lag, from, to)) is >= 0 and int cell ? matrix[cell] : 0;

    private long KeyOf(int lag, int from, int to) => ((((long)lag * (symbols + 1)) + from) * symbols) + to;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellOf(int lag, int from, int to)
    {
        int cell = cellNumbers.NumberOf(KeyOf(lag, from, to));
        if (cell == cells.Count)
        {
            cells.Add((lag, from, to, rowNumbers.NumberOf(KeyNumbers.Pair(lag, from))));
        }

        return cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Frequencies(double[] lagWeights)
    {
        double[] frequencies = new double[cells.Count];
        for (int i = 0; i < cellsOf.Length; i++)
        {
            frequencies[cellsOf[i]] += counts[i / order] * lagWeights[i % order];
        }

        return Normalised(frequencies);
    }

    /// <summary>
    /// Each step is stretched further for as long as that raises the likelihood (Salakhutdinov and Roweis, 2003).
    /// </summary>
    private void Climb(double[] lagWeights, double[] probabilities, double needed, Work work)
    {
        State best = Expect(Scaled(lagWeights), Normalised(probabilities));
        double slight = Math.Max(LeastGain, LeastGainEach * counts.Sum());
        double stretch = 1;
        for (int round = 0, calm = 0; round < MostRounds && calm < CalmRounds; round++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            State next = Expect(
                Scaled(Stretched(best.Weights, Scaled(best.OfLags), stretch)),
                Normalised(Stretched(best.Matrix, Normalised(best.OfCells), stretch))
            );
            double gain = next.LogLikelihood - best.LogLikelihood;
            double tolerance =
                cellsOf.Length < Cheap ? slight : Math.Max(slight, (needed - best.LogLikelihood) / RoundsToCatchUp);
            calm =
                gain >= tolerance ? 0
                : gain >= 0 || stretch == 1 ? calm + 1
                : calm;
            best = gain >= 0 ? next : best;
            stretch = gain >= 0 ? Math.Min(2 * stretch, MostStretch) : 1;
        }

        if (best.LogLikelihood > LogLikelihood)
        {
            (weights, matrix, _, Expected, LogLikelihood) = best;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private State Expect(double[] lagWeights, double[] probabilities)
    {
        double[] ofLags = new double[order];
        double[] ofCells = new double[probabilities.Length];
        double[] parts = new double[order];
        double log = 0;
        for (int entry = 0; entry < counts.Length; entry++)
        {
            ReadOnlySpan<int> own = cellsOf.AsSpan(entry * order, parts.Length);
            double sum = 0;
            for (int lag = 0; lag < own.Length; lag++)
            {
                parts[lag] = lagWeights[lag] * probabilities[own[lag]];
                sum += parts[lag];
            }

            log += counts[entry] * Math.Log(sum);
            double share = counts[entry] / sum;
            for (int lag = 0; lag < own.Length; lag++)
            {
                ofLags[lag] += share * parts[lag];
                ofCells[own[lag]] += share * parts[lag];
            }
        }

        return new State(lagWeights, probabilities, ofLags, ofCells, log);
    }

    /// <summary>Nothing falls to 0, from where it could never rise again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Stretched(double[] from, double[] to, double stretch)
    {
        double[] further = new double[from.Length];
        for (int i = 0; i < further.Length; i++)
        {
            further[i] = Math.Clamp(from[i] * Math.Pow(to[i] / from[i], stretch), LeastParameter, MostParameter);
        }

        return further;
    }

    private static double[] Scaled(double[] values)
    {
        double total = values.Sum();
        return Array.ConvertAll(values, value => value / total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Normalised(double[] values)
    {
        double[] totals = new double[rowNumbers.Count];
        double[] shares = new double[values.Length];
        for (int cell = 0; cell < values.Length; cell++)
        {
            totals[cells[cell].Row] += values[cell];
        }

        for (int cell = 0; cell < values.Length; cell++)
        {
            shares[cell] = values[cell] / totals[cells[cell].Row];
        }

        return shares;
    }

    /// <summary>
    /// Parameters, the observations that each lag and cell accounts for under them, and their likelihood.
    /// </summary>
    private sealed record State(
        double[] Weights,
        double[] Matrix,
        double[] OfLags,
        double[] OfCells,
        double LogLikelihood
    );
}
