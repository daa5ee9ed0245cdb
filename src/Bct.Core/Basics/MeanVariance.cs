namespace Bct;

/// <summary>The mean and the variance of something uncertain.</summary>
internal readonly record struct MeanVariance(double Mean, double Variance)
{
    /// <summary>Of what is one of several, with these chances.</summary>
    public static MeanVariance Mixed(ReadOnlySpan<MeanVariance> parts, ReadOnlySpan<double> chances)
    {
        double mean = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            mean += chances[i] * parts[i].Mean;
        }

        double variance = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            variance += chances[i] * (parts[i].Variance + ((parts[i].Mean - mean) * (parts[i].Mean - mean)));
        }

        return new MeanVariance(mean, variance);
    }

    /// <summary>Of what is this, or with some probability the other.</summary>
    public MeanVariance Or(MeanVariance other, double chance)
    {
        double gap = other.Mean - Mean;
        double within = Variance + (chance * (other.Variance - Variance));
        return new MeanVariance(Mean + (chance * gap), within + (Math.Max(0, chance * (1 - chance)) * gap * gap));
    }

    /// <summary>Of this plus an independent other.</summary>
    public MeanVariance Plus(MeanVariance other) => new(Mean + other.Mean, Variance + other.Variance);

    public MeanVariance Times(double factor) => new(factor * Mean, factor * factor * Variance);

    /// <summary>Of this plus independent noise.</summary>
    public MeanVariance Widened(double variance) => this with { Variance = Variance + variance };
}
