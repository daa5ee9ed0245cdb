using System.Runtime.CompilerServices;
using Bct.Data;
using MathNet.Numerics;

namespace Bct.Leaves;

/// <summary>
/// Leaves that are autoregressions, chosen by which side of some thresholds the last values fell. A leaf's parameters
/// are its intercept, its coefficients from lag 1 on, and σ, all in the data's own units.
/// </summary>
/// <param name="table">The design of the stored factors, which may have more lags than are used.</param>
internal sealed class RegressionFamily(double[] thresholds, Design table, int order, RegressionPrior prior)
    : LeafFamily(new ContextAlphabet(Alphabet.Numbered(thresholds.Length + 1), padded: false))
{
    // The determinant moves into its logarithm from here, before another pivot could overflow it.
    private const double LargestProduct = 1e50;

    private readonly double logPriorConstant =
        (prior.Tau * Math.Log(prior.Lambda)) - SpecialFunctions.GammaLn(prior.Tau);
    private readonly double logPerPoint = Math.Log(Constants.Sqrt2Pi * table.Scale);
    private RegressionLeaf? unseen;

    public double[] Thresholds => thresholds;

    public Design Table => table;

    public Design Design { get; } = table with { Order = order };

    public RegressionPrior Prior => prior;

    /// <summary>Whether the values are a treatment's innovations, and are written e, not x.</summary>
    public bool OfSurprises { get; init; }

    public char Letter => OfSurprises ? 'e' : 'x';

    public override int Width => order + 2;

    public override int FreeParameters => Design.Regressors + 1;

    public override RegressionLeaf Unseen => unseen ??= new(this, new double[1 + Factor.Size(table.Columns)]);

    /// <summary>What the values lead a leaf with these parameters to expect.</summary>
    public static double Expected(ReadOnlySpan<double> parameters, ReadOnlySpan<double> past)
    {
        double mean = parameters[0];
        for (int lag = 1; lag < parameters.Length - 1; lag++)
        {
            mean += parameters[lag] * past[^lag];
        }

        return mean;
    }

    public override Regime Describe(ContextFacts facts, Leaf leaf, double[]? parameters) =>
        new(facts, this, (RegressionLeaf)leaf, parameters);

    /// <summary>Papageorgiou and Kontoyiannis, lemma 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogEvidence(ReadOnlySpan<double> node)
    {
        if (node[0] == 0)
        {
            return 0;
        }

        int columns = Design.Columns;
        Span<double> factor = stackalloc double[Factor.Size(columns)];
        prior.Posterior(node, table, factor);
        double logDeterminant = 0;
        double determinant = 1;
        double shape = prior.Tau + (node[0] / 2);
        for (int i = 0; i < columns - 1; i++)
        {
            if ((determinant *= Factor.Pivot(factor, columns, i) * prior.Variance) > LargestProduct)
            {
                logDeterminant = logDeterminant + Math.Log(determinant);
                determinant = 1;
            }
        }

        return logPriorConstant
            + SpecialFunctions.GammaLn(shape)
            - (shape * Math.Log(prior.Lambda + (factor[^1] / 2)))
            - (0.5 * (logDeterminant + Math.Log(determinant)))
            - (node[0] * logPerPoint);
    }

    /// <summary>A node's law of the value after these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StudentLaw Predictive(ReadOnlySpan<double> node, ReadOnlySpan<double> past)
    {
        Span<double> factor = stackalloc double[Factor.Size(Design.Columns)];
        Span<double> regressors = stackalloc double[Design.Regressors];
        prior.Posterior(node, table, factor);
        Design.FillPast(regressors, past);
        (double fitted, double leverage) = Factor.Apply(factor, regressors);
        double freedom = (2 * prior.Tau) + node[0];
        return new StudentLaw(
            freedom,
            table.Centre + (table.Scale * fitted),
            table.Scale * Math.Sqrt(((2 * prior.Lambda) + factor[^1]) * (1 + leverage) / freedom)
        );
    }

    /// <summary>A context as conditions on the last values.</summary>
    public string Conditions(int[] context) =>
        context.Length == 0
            ? "always"
            : string.Join(
                ", ",
                context.Select(
                    (symbol, back) =>
                        thresholds.Length == 0 ? $"any {Letter}[t-{back + 1}]"
                        : symbol == 0 ? $"{Letter}[t-{back + 1}] <= {Shown(thresholds[0])}"
                        : symbol == thresholds.Length ? $"{Letter}[t-{back + 1}] > {Shown(thresholds[^1])}"
                        : $"{Shown(thresholds[symbol - 1])} < {Letter}[t-{back + 1}] <= {Shown(thresholds[symbol])}"
                )
            );

    /// <summary>A value in the data's units, with enough digits to show the data's own scale.</summary>
    public string Shown(double value) =>
        PlainText.Amount(value, 6 + (int)Math.Clamp(Math.Log10(Math.Abs(value) / table.Scale), 0, 9));
}
