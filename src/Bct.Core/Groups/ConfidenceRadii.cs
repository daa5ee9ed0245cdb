using Bct.Leaves;

namespace Bct.Groups;

/// <summary>
/// The distances between contexts' laws, and the confidence radii that they are held against. Their constants are
/// those of Belloni and Oliveira; docs/selection.md has the formulas.
/// </summary>
internal sealed class ConfidenceRadii
{
    private readonly GroupOptions options;
    private readonly int symbols;
    private readonly double logUnion;
    private readonly double logLevel;

    /// <param name="length">Of the longest group.</param>
    public ConfidenceRadii(GroupOptions options, int symbols, int groups, long length)
    {
        this.options = options;
        this.symbols = symbols;
        double logSets = options.Metric == GroupMetric.Max ? Math.Log(symbols) : symbols * LogMath.Ln2;
        double logTimes = Math.Log((double)length * length / options.Delta);
        if (options.Radius == GroupRadius.Average && groups < 6 * logTimes)
        {
            throw BctException.Argument(
                "TooFewGroups",
                $"-Radius Average needs at least 6 ln(n²/δ) groups, which is {Math.Ceiling(6 * logTimes)} for "
                    + $"n = {length:N0}, and there are {groups}. Use -Radius Uniform."
            );
        }

        logUnion = logTimes + logSets;
        logLevel =
            options.Radius == GroupRadius.Average
                ? logSets + 1 + Math.Sqrt(6 * logTimes / groups)
                : logUnion + Math.Log(groups);
    }

    /// <summary>One group's radius at a context; never less than at the context's parent.</summary>
    public double Radius(SymbolLeaf leaf, double parentRadius)
    {
        double count = leaf.Observations;
        double radius = Math.Sqrt(4 / count * ((2 * Math.Log(2 + Math.Log2(count))) + logLevel));
        if (options.Radius != GroupRadius.Variance)
        {
            return radius;
        }

        // The largest variance of any set whose probability lies within the uniform radius of its frequency.
        double likeliest = leaf.Row.Max(entry => entry.Count) / count;
        double nearest =
            likeliest > 0.5 ? Math.Max(0.5, likeliest - radius)
            : options.Metric == GroupMetric.Max ? Math.Min(0.5, likeliest + radius)
            : 0.5;
        double variance = nearest * (1 - nearest);
        bool enough =
            variance * count > 1
            && count * variance * Math.Pow(Math.Log(1.5), 2)
                >= (2 * logUnion) + (4 * Math.Log(2 + (2 * Math.Log(variance * count))));
        return Math.Max(parentRadius, enough ? Math.Sqrt(2 * variance) * radius : radius);
    }

    /// <summary>A context's share of the distance that two contexts must exceed to differ.</summary>
    public double Allowance(double[] radii) =>
        options.Slack
        * options.RadiusScale
        * Mean(radii, options.RadiusNorm ?? Math.Max(options.Norm, options.Radius == GroupRadius.Average ? 2 : 1));

    /// <summary>Between two contexts' frequencies, each laid out group after group.</summary>
    public double Distance(double[] one, double[] other)
    {
        double[] distances = new double[one.Length / symbols];
        for (int group = 0, at = 0; group < distances.Length; group++)
        {
            for (int symbol = 0; symbol < symbols; symbol++, at++)
            {
                double gap = Math.Abs(one[at] - other[at]);
                distances[group] =
                    options.Metric == GroupMetric.Max ? Math.Max(distances[group], gap) : distances[group] + (gap / 2);
            }
        }

        return Mean(distances, options.Norm);
    }

    private static double Mean(double[] values, double power) =>
        values.Max() is var most && (double.IsInfinity(power) || most == 0)
            ? most
            : most * Math.Pow(values.Average(value => Math.Pow(value / most, power)), 1 / power);
}
