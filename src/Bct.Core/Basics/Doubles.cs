namespace Bct;

/// <summary>Bounds that come from the range and the precision of a double.</summary>
internal static class Doubles
{
    /// <summary>A floor for what is divided by or has its logarithm taken. Its inverse is still finite.</summary>
    public const double Floor = 1e-300;

    /// <summary>A higher floor, for probabilities that are then multiplied together or divided by each other.</summary>
    public const double FactorFloor = 1e-100;

    /// <summary>Within this of 0, e^x neither overflows nor underflows.</summary>
    public const double LargestLog = 700;

    /// <summary>A smaller gap between two scores, or a smaller share of a value, is taken for rounding.</summary>
    public const double Rounding = 1e-9;

    /// <summary>The least tail whose quantile is sought: 1 less a thinner one keeps too few of its digits.</summary>
    public const double ThinnestTail = 1e-12;
}
