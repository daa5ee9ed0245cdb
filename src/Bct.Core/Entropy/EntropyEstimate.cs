using MathNet.Numerics.Distributions;

namespace Bct.Entropy;

public enum EntropyMethod
{
    /// <summary>
    /// The posterior of the rate: from exact draws of tree and parameters, or for a tuned model from the contexts that
    /// the data supports.
    /// </summary>
    Bct,

    /// <summary>Minus the log evidence per scored symbol.</summary>
    Ctw,

    /// <summary>The entropy of the blocks' frequencies, per symbol.</summary>
    PlugIn,

    /// <summary>From the lengths of matches with the past.</summary>
    LempelZiv,

    /// <summary>The loss of prediction by partial matching.</summary>
    Ppm,

    /// <summary>The posterior of the min-entropy rate, which is that of the likeliest long path.</summary>
    MinEntropy,

    /// <summary>The active information storage: the entropy of one symbol less the rate.</summary>
    Storage,
}

/// <summary>What was done in place of solving whole drawn chains.</summary>
public enum EntropyApproximation
{
    None,

    /// <summary>Contexts that never occur, and hold next to no stationary mass, were not split.</summary>
    Pruned,

    /// <summary>Rates were averaged along simulated paths.</summary>
    Paths,

    /// <summary>The result is from the contexts that the data supports, and owes nothing to any other.</summary>
    Supported,
}

/// <summary>
/// An entropy rate per symbol. The spread is known for Bct, MinEntropy and Storage on data, and null otherwise.
/// </summary>
public sealed class EntropyEstimate
{
    private readonly double[] samples = [];

    internal EntropyEstimate(string name, EntropyMethod method, double nats, InformationUnit unit)
    {
        Name = name;
        Method = method;
        Estimate = unit.FromNats(nats);
        Unit = unit;
    }

    /// <param name="noise">
    /// The share of the draws' variance that was the noise of paths, and has been taken out.
    /// </param>
    internal EntropyEstimate(
        string name,
        EntropyMethod method,
        double[] nats,
        double level,
        InformationUnit unit,
        double noise
    )
        : this(name, method, nats.Average(), unit)
    {
        samples = Array.ConvertAll(nats, rate => unit.FromNats(rate));
        double[] sorted = (double[])samples.Clone();
        Array.Sort(sorted);
        double tail = Quantiles.Tail(level);
        double mean = Estimate;
        StandardDeviation = Math.Sqrt(
            sorted.Sum(rate => (rate - mean) * (rate - mean)) / Math.Max(sorted.Length - 1, 1)
        );
        Lower = Quantiles.OfSorted(sorted, tail);
        Median = Quantiles.OfSorted(sorted, 0.5);
        Upper = Quantiles.OfSorted(sorted, 1 - tail);
        Mode = SampleMode.Of(sorted);
        Level = level;
        DrawCount = nats.Length;
        MonteCarloError = StandardDeviation / Math.Sqrt((1 - noise) * nats.Length);
    }

    /// <summary>
    /// From supported contexts, whose sum over many leaves is near normal. What lies past the bounds of an entropy
    /// stays at them, so that an interval can hold a certain source or a perfectly random one.
    /// </summary>
    internal EntropyEstimate(string name, EntropyMethod method, MeanVariance nats, double most, EntropyOptions options)
        : this(name, method, Math.Clamp(nats.Mean, 0, most), options.Unit)
    {
        double deviation = Math.Sqrt(nats.Variance);
        double At(double score) => options.Unit.FromNats(Math.Clamp(nats.Mean + (score * deviation), 0, most));
        double reach = -Normal.InvCDF(0, 1, Quantiles.Tail(options.Level));
        var random = new RandomSource(RandomSource.SeedOr(options.Seed));
        samples = [.. Enumerable.Range(0, options.GivenCount ?? options.MostCount).Select(_ => At(random.Normal()))];
        StandardDeviation = options.Unit.FromNats(deviation);
        Lower = At(-reach);
        Upper = At(reach);
        Median = Estimate;
        Mode = Estimate;
        Level = options.Level;
        DrawCount = samples.Length;
        MonteCarloError = 0;
        Approximation = EntropyApproximation.Supported;
    }

    public string Name { get; }

    public EntropyMethod Method { get; }

    /// <summary>The posterior mean, a chain's own rate, or the method's estimate.</summary>
    public double Estimate { get; }

    public InformationUnit Unit { get; }

    public double? StandardDeviation { get; }

    public double? Lower { get; }

    public double? Upper { get; }

    public double? Median { get; }

    /// <summary>Where the posterior is densest; the higher peak when it has two.</summary>
    public double? Mode { get; }

    /// <summary>The probability between Lower and Upper.</summary>
    public double? Level { get; }

    /// <summary>
    /// For the rate of a tuned model: what the hierarchical predictor pays on symbols that it has not seen. The rate is
    /// no higher, but for chance.
    /// </summary>
    public double? HeldOutLoss { get; internal init; }

    /// <summary>For the method PlugIn.</summary>
    public int? BlockLength { get; internal init; }

    /// <summary>
    /// How many rates were averaged along a simulated path, their chains being too large to solve exactly.
    /// </summary>
    public int SimulatedCount { get; internal init; }

    /// <summary>How many drawn chains spend most of their time in contexts that the data never had.</summary>
    public int TrappedCount { get; internal init; }

    /// <summary>How many draws the posterior is made of.</summary>
    public int? DrawCount { get; }

    /// <summary>The standard error of Estimate, which more draws would lower.</summary>
    public double? MonteCarloError { get; }

    public EntropyApproximation Approximation { get; internal init; }

    /// <summary>The rate of each draw, in the order drawn; none for other methods.</summary>
    public double[] GetSamples() => (double[])samples.Clone();

    public override string ToString() => $"{PlainText.Number(Estimate)} {Unit}";
}
