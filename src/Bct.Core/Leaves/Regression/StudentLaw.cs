using MathNet.Numerics;

namespace Bct.Leaves;

/// <summary>A law on the real line, as far as mixtures and their quantiles need it.</summary>
internal interface IRealLaw
{
    /// <summary>A typical value.</summary>
    double Location { get; }

    /// <summary>A typical distance from it.</summary>
    double Scale { get; }

    double Cdf(double value);
}

/// <summary>Student's t law, shifted and scaled.</summary>
internal readonly record struct StudentLaw(double Freedom, double Location, double Scale) : IRealLaw
{
    /// <summary>Student's quantile over the normal one with this score, to first order.</summary>
    public static double Widening(double score, double freedom) => 1 + (((score * score) + 1) / (4 * freedom));

    public double Cdf(double value)
    {
        double z = (value - Location) / Scale;
        double square = z * z;
        double outside =
            square < Freedom
                ? 1 - SpecialFunctions.BetaRegularized(0.5, Freedom / 2, square / (Freedom + square))
                : SpecialFunctions.BetaRegularized(Freedom / 2, 0.5, Freedom / (Freedom + square));
        return z < 0 ? outside / 2 : 1 - (outside / 2);
    }

    public double LogDensity(double value)
    {
        // From here on, the terms that the series leaves out are below 1e-12.
        const int SeriesFrom = 100;

        // ln Γ(x + 1/2) - ln Γ(x), by its asymptotic series where the two would cancel.
        double z = (value - Location) / Scale;
        double x = Freedom / 2;
        double ratio =
            x < SeriesFrom
                ? SpecialFunctions.GammaLn(x + 0.5) - SpecialFunctions.GammaLn(x) - (0.5 * Math.Log(x))
                : ((1 / (192 * x * x)) - 0.125) / x;
        return ratio - Math.Log(Scale * Constants.Sqrt2Pi) - ((x + 0.5) * LogMath.Log1P(z * z / Freedom));
    }
}

/// <summary>The law of ln σ when σ² is inverse gamma.</summary>
internal readonly record struct LogSigmaLaw(double Shape, double Rate) : IRealLaw
{
    public double Location => 0.5 * Math.Log(Rate / Shape);

    public double Scale => 0.5 / Math.Sqrt(Shape);

    public double Cdf(double value) =>
        Rate * Math.Exp(-2 * value) is var x && double.IsFinite(x)
            ? 1 - SpecialFunctions.GammaLowerRegularized(Shape, x)
            : 0;
}

internal static class RealMixture
{
    // The quantile lies the sinh of so many scales out, which is as good as infinite.
    private const int FarthestStep = 300;

    // Far finer than any digit that is shown.
    private const double StepAccuracy = 1e-11;

    public static double Quantile<TLaw>((double Weight, TLaw Law)[] parts, double probability)
        where TLaw : IRealLaw
    {
        // The search runs in units of the heaviest part, stretched so that a heavy tail is reached in a few steps.
        TLaw heaviest = parts.MaxBy(part => part.Weight).Law;
        double At(double step) => heaviest.Location + (heaviest.Scale * Math.Sinh(step));
        double Excess(double step) => parts.Sum(part => part.Weight * part.Law.Cdf(At(step))) - probability;

        double reach = 2;
        while (Excess(-reach) > 0 || Excess(reach) < 0)
        {
            if ((reach *= 2) > FarthestStep)
            {
                return probability < 0.5 ? double.NegativeInfinity : double.PositiveInfinity;
            }
        }

        return At(Quantiles.Root(Excess, -reach, reach, StepAccuracy));
    }
}
