namespace Bct.Leaves;

/// <summary>One context's points, and with them its normal-inverse-gamma posterior.</summary>
/// <param name="node">Its count and factor.</param>
internal sealed class RegressionLeaf(RegressionFamily family, double[] node) : Leaf
{
    // A vague prior can draw a variance that would overflow.
    private const int LeastLogGamma = -300;

    private double[]? posterior;

    public double[] Node => node;

    public override long Observations => (long)node[0];

    /// <summary>
    /// With so few points that they can be fitted exactly it has no maximum, and is taken with the estimated σ.
    /// </summary>
    public override double LogLikelihood
    {
        get
        {
            double[] own = new double[Factor.Size(Design.Columns)];
            Factor.Narrow(node.AsSpan(1), family.Table.Columns, Design.Regressors, own);
            double variance = node[0] > Design.Regressors && own[^1] > 0 ? own[^1] / node[0] : ModalVariance;
            return -0.5
                * ((node[0] * Math.Log(2 * Math.PI * variance * Design.Scale * Design.Scale)) + (own[^1] / variance));
        }
    }

    /// <summary>Of ln σ, in the data's units.</summary>
    public LogSigmaLaw SigmaLaw => new(Shape, Rate * Design.Scale * Design.Scale);

    private Design Design => family.Design;

    private double Shape => family.Prior.Tau + (node[0] / 2);

    private double Rate => family.Prior.Lambda + (Posterior[^1] / 2);

    private double ModalVariance => Rate / (Shape + 1);

    private double[] Posterior
    {
        get
        {
            if (posterior is null)
            {
                double[] factor = new double[Factor.Size(Design.Columns)];
                family.Prior.Posterior(node, family.Table, factor);
                posterior = factor;
            }

            return posterior;
        }
    }

    /// <summary>The posterior means of the coefficients, and the mode of σ², as in the paper.</summary>
    public override void Estimate(Span<double> parameters) =>
        Write(stackalloc double[Design.Regressors], ModalVariance, parameters);

    public override void Draw(RandomSource random, Span<double> parameters)
    {
        double variance = Rate * Math.Exp(-Math.Max(random.LogGamma(Shape), LeastLogGamma));
        Span<double> shift = stackalloc double[Design.Regressors];
        for (int i = 0; i < shift.Length; i++)
        {
            shift[i] = random.Normal() * Math.Sqrt(variance / Factor.Pivot(Posterior, Design.Columns, i));
        }

        Write(shift, variance, parameters);
    }

    /// <summary>Of the intercept (lag 0) or of a lag's coefficient.</summary>
    public StudentLaw CoefficientLaw(int lag)
    {
        // The intercept is what the leaf expects after values that are all 0.
        double[] direction = new double[Design.Regressors];
        if (lag == 0)
        {
            Design.FillPast(direction, new double[Design.Order]);
        }
        else
        {
            direction[lag - (Design.Intercept ? 0 : 1)] = 1;
        }

        (double fitted, double leverage) = Factor.Apply(Posterior, direction);
        double scale = Math.Sqrt(Rate / Shape * leverage);
        return lag == 0
            ? new StudentLaw(2 * Shape, Design.Centre + (Design.Scale * fitted), Design.Scale * scale)
            : new StudentLaw(2 * Shape, fitted, scale);
    }

    private void Write(Span<double> coefficients, double variance, Span<double> parameters)
    {
        Factor.Solve(Posterior, coefficients);
        coefficients[^Design.Order..].CopyTo(parameters[1..]);
        double carried = 0;
        foreach (double coefficient in coefficients[^Design.Order..])
        {
            carried += coefficient;
        }

        parameters[0] = Design.Intercept ? (Design.Scale * coefficients[0]) + (Design.Centre * (1 - carried)) : 0;
        parameters[^1] = Design.Scale * Math.Sqrt(variance);
    }
}
