using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Leaves;
using MathNet.Numerics;

namespace Bct.Inference;

/// <summary>
/// The Dirichlet priors among which each leaf of a <see cref="SupportedTree"/> chooses, and how well each explains each
/// row of counts. Half are centred on the uniform law, and half on a law that the leaves share. Their strengths run
/// from one certain symbol to the centre itself, so certain and flat contexts can live in one tree.
/// </summary>
internal sealed class DirichletMixture
{
    /// <summary>A multiple of every vector's width.</summary>
    public const int Components = 32;

    // The components below this number have the uniform centre.
    private const int FirstShared = Components / 2;

    // In observations: from 0.01 to 100,000 by half decades, and then as good as infinite.
    private static readonly double[] Strengths =
    [
        .. Enumerable.Range(0, FirstShared - 1).Select(step => Math.Pow(10, (step / 2.0) - 2)),
        1e8,
    ];

    private readonly double? concentration;
    private readonly double[] centre;

    // Of each row: the log likelihood of its best component, and each component's likelihood over that one.
    private readonly double[] logBest;
    private readonly float[] likelihoods;

    /// <param name="shared">The counts from which the shared centre is estimated.</param>
    /// <param name="concentration">If it is given, every component is the symmetric prior of it.</param>
    public DirichletMixture(
        List<SymbolCount[]> rows,
        SymbolCount[] shared,
        int symbols,
        double? concentration,
        Work work
    )
    {
        Symbols = symbols;
        this.concentration = concentration;
        (centre, CentreStrength, Optimism) = Centre(shared);
        Limits.RequireMemory(
            (long)sizeof(float) * Components * rows.Count,
            "Weighing the supported contexts",
            "Lower -Depth."
        );
        logBest = new double[rows.Count];
        likelihoods = new float[Arrays.Checked((long)rows.Count * Components)];
        var sums = new RowSums(this, LogRising);
        Span<double> logs = stackalloc double[Components];
        for (int row = 0; row < rows.Count; row++)
        {
            if (row % StepsPerReport.Medium == 0)
            {
                work.Report("Weighing the supported contexts", row, rows.Count);
            }

            sums.Of(rows[row], logs);
            Keep(row, logs);
        }
    }

    public int Symbols { get; }

    /// <summary>
    /// The shared centre was fitted to this same data, which it therefore surprises less than the true one would: by so
    /// many nats for each point that relies on it.
    /// </summary>
    public MeanVariance Optimism { get; }

    /// <summary>The weight, in observations, that the shared centre has from its prior and not from the data.</summary>
    public double CentreStrength { get; }

    /// <summary>A component's weight in observations.</summary>
    public double Strength(int component) => Symbols * concentration ?? Strengths[component % FirstShared];

    /// <summary>A component's Dirichlet parameter for one symbol.</summary>
    public double Parameter(int component, int symbol) =>
        concentration ?? Strength(component) * (component < FirstShared ? 1.0 / Symbols : centre[symbol]);

    /// <summary>The share of a leaf's law that a component takes from its centre.</summary>
    public double Borrowed(int component, long points) => 1 / (1 + (points / Strength(component)));

    public bool HasSharedCentre(int component) => concentration is null && component >= FirstShared;

    /// <summary>
    /// A symbol's probability in the shared centre. Symbols with the same one have the same parameters.
    /// </summary>
    public double CentreOf(int symbol) => centre[symbol];

    /// <summary>The log evidence of a row when the components have these prior weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogEvidence(int row, float[] weights) => logBest[row] + Math.Log(Evidence(row, weights));

    /// <summary>The posterior of the component, given a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Posterior(int row, float[] weights, Span<double> shares)
    {
        double sum = 0;
        for (int k = 0; k < Components; k++)
        {
            shares[k] = (double)weights[k] * likelihoods[(row * Components) + k];
            sum += shares[k];
        }

        foreach (ref double share in shares)
        {
            share /= sum;
        }
    }

    /// <summary>Adds that posterior, over the prior weights and times a number of leaves, to some sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddUse(int row, float[] weights, double leaves, float[] sums)
    {
        var scale = new Vector<float>((float)(leaves / Evidence(row, weights)));
        for (int k = 0; k < Components; k += Vector<float>.Count)
        {
            Vector<float> own = new(likelihoods, (row * Components) + k);
            (new Vector<float>(sums, k) + (scale * own)).CopyTo(sums, k);
        }
    }

    /// <summary>
    /// Under a Dirichlet posterior, the surprise of a row's own points has for its mean this of the strength and the
    /// total, less its sum over the symbols' parameters and counts.
    /// </summary>
    public static double MeanTerm(double a, long n) => n * SpecialFunctions.DiGamma(a + n);

    /// <summary>Its variance is the sum of this over the symbols, less this of the total.</summary>
    public static double VarianceTerm(double a, long n) => (double)n * n * LogMath.Trigamma(a + n);

    /// <summary>ln Γ(a + n) - ln Γ(a).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LogRising(double a, long n)
    {
        // Most counts are small, and a product of so many factors of this size does not overflow.
        const int MostFactors = 30;
        const double LargestFactor = 1e9;

        if (n > MostFactors || a > LargestFactor)
        {
            return SpecialFunctions.GammaLn(a + n) - SpecialFunctions.GammaLn(a);
        }

        double product = 1;
        for (int i = 0; i < n; i++)
        {
            product *= a + i;
        }

        return Math.Log(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Evidence(int row, float[] weights)
    {
        Vector<float> sum = Vector<float>.Zero;
        for (int k = 0; k < Components; k += Vector<float>.Count)
        {
            sum += new Vector<float>(likelihoods, (row * Components) + k) * new Vector<float>(weights, k);
        }

        return Vector.Sum(sum);
    }

    /// <summary>
    /// The mean law of some counts under the uniform components, since plain frequencies would fit the noise of a flat
    /// law.
    /// </summary>
    private (double[] Law, double Strength, MeanVariance Optimism) Centre(SymbolCount[] counts)
    {
        long points = counts.Sum(entry => entry.Count);
        KeyValuePair<long, int>[] cells =
        [
            .. counts.GroupBy(entry => entry.Count, (count, alike) => KeyValuePair.Create(count, alike.Count())),
        ];

        // For each strength, a function of the total less its sum over the symbols.
        double[] Excess(Func<double, long, double> term) =>
            Array.ConvertAll(Strengths, strength =>
                term(strength, points) - cells.Sum(cell => cell.Value * term(strength / Symbols, cell.Key))
            );
        double[] logs = Array.ConvertAll(Excess(LogRising), excess => -excess);
        double all = LogMath.Sum(logs);
        double[] shares = Array.ConvertAll(logs, log => Math.Exp(log - all));
        double ofCount = shares.Zip(Strengths, (share, strength) => share / (points + strength)).Sum();
        double floor =
            shares.Zip(Strengths, (share, strength) => share * strength / (points + strength)).Sum() / Symbols;
        double[] law = new double[Symbols];
        Array.Fill(law, floor);
        double fitted = 0;
        foreach ((int symbol, long count) in counts)
        {
            law[symbol] += ofCount * count;
            fitted -= count * Math.Log(law[symbol]);
        }

        MeanVariance[] surprises =
        [
            .. Excess(MeanTerm)
                .Zip(Excess(VarianceTerm), (mean, less) => new MeanVariance(mean - fitted, Math.Max(0, -less))),
        ];
        return (law, Symbols * floor / ofCount, MeanVariance.Mixed(surprises, shares).Times(1.0 / Math.Max(points, 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int row, ReadOnlySpan<double> logs)
    {
        double best = double.NegativeInfinity;
        for (int k = 0; k < Components; k++)
        {
            best = logs[k] > best ? logs[k] : best;
        }

        logBest[row] = best;
        for (int k = 0; k < Components; k++)
        {
            // A negligible likelihood is 0, which keeps floats clear of their slow, tiny values.
            double gap = logs[k] - best;
            likelihoods[(row * Components) + k] = gap > -LogMath.Negligible ? MathF.Exp((float)gap) : 0;
        }
    }
}
