using System.Text;

namespace Bct.Leaves;

/// <summary>
/// A context of a real-valued series and the autoregression that holds after it, in the data's own units.
/// </summary>
public sealed class Regime : ContextRow
{
    private readonly RegressionFamily family;
    private readonly RegressionLeaf leaf;

    // Intercept, coefficients and σ. Each is worked out when first asked for.
    private double[]? estimate;
    private double[]? lower;
    private double[]? upper;

    /// <param name="parameters">A chain's own, which have no spread; null for the posterior.</param>
    internal Regime(ContextFacts facts, RegressionFamily family, RegressionLeaf leaf, double[]? parameters)
        : base(facts)
    {
        this.family = family;
        this.leaf = leaf;
        estimate = parameters;
        lower = parameters;
        upper = parameters;
    }

    public override string Name => Facts.Name;

    /// <summary>Each symbol is the number of thresholds below a past value.</summary>
    public override string Context => Facts.Text;

    /// <summary>When it holds, such as x[t-1] &lt;= 0.15, x[t-2] &gt; 0.15.</summary>
    public string Condition => family.Conditions(Facts.Codes);

    public string Equation
    {
        get
        {
            var text = new StringBuilder(family.Design.Intercept ? PlainText.Amount(Intercept, 3) : "");
            for (int lag = 1; lag <= family.Design.Order; lag++)
            {
                double value = Estimate[lag];
                text.Append(
                        text.Length == 0
                            ? PlainText.Number(value, 3)
                            : $" {(value < 0 ? '-' : '+')} {PlainText.Number(Math.Abs(value), 3)}"
                    )
                    .Append(' ')
                    .Append(family.Letter)
                    .Append("[t-")
                    .Append(lag)
                    .Append(']');
            }

            return $"{family.Letter}[t] = {(text.Length > 0 ? text : "0")}";
        }
    }

    public int Depth => Facts.Codes.Length;

    public override long Observations => leaf.Observations;

    /// <summary>
    /// For a context of a model: the posterior probability that a tree which has it does not split it.
    /// </summary>
    public double? StopProbability => Exp(Facts.LogStop);

    public double? LogStopProbability => Facts.LogStop;

    /// <summary>For a context of a model: the posterior probability that it is a leaf of the tree.</summary>
    public double? LeafProbability => Exp(Facts.LogLeaf);

    public double? LogLeafProbability => Facts.LogLeaf;

    public double Intercept => Estimate[0];

    public double InterceptLower => Lowest[0];

    public double InterceptUpper => Highest[0];

    /// <summary>The standard deviation of the noise: the root of the posterior mode of its variance.</summary>
    public double Sigma => Estimate[^1];

    public double SigmaLower => Lowest[^1];

    public double SigmaUpper => Highest[^1];

    /// <summary>The context's symbols in time order.</summary>
    public ValueList<object> History => Facts.Alphabet.History(Facts.Codes);

    /// <summary>The posterior means, lag 1 first.</summary>
    public ValueList<double> Coefficients => new(Estimate[1..^1]);

    /// <summary>Of the coefficients.</summary>
    public ValueList<double> Lower => new(Lowest[1..^1]);

    public ValueList<double> Upper => new(Highest[1..^1]);

    /// <summary>What each symbol of a context stands for.</summary>
    internal string Bins =>
        string.Join(
            ", ",
            family
                .Thresholds.Select((threshold, bin) => $"{bin} up to {family.Shown(threshold)}")
                .Append($"{family.Thresholds.Length} above")
        );

    internal override string Summary => $"{Condition}: {Equation}, σ = {PlainText.Amount(Sigma, 3)}";

    private double[] Estimate => estimate ??= family.Estimate(Facts.Mixture(leaf));

    private double[] Lowest => lower ??= Bounds(Facts.Tail);

    private double[] Highest => upper ??= Bounds(1 - Facts.Tail);

    private double[] Bounds(double probability)
    {
        double Quantile<TLaw>(Func<RegressionLeaf, TLaw> law)
            where TLaw : IRealLaw =>
            RealMixture.Quantile(
                Array.ConvertAll(Facts.Mixture(leaf), part => (part.Weight, law((RegressionLeaf)part.Leaf))),
                probability
            );

        return
        [
            .. Enumerable
                .Range(0, family.Design.Order + 1)
                .Select(lag => lag == 0 && !family.Design.Intercept ? 0 : Quantile(part => part.CoefficientLaw(lag))),
            Math.Exp(Quantile(part => part.SigmaLaw)),
        ];
    }
}
