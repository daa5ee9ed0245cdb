using Bct.Inference;

namespace Bct.Autoregression;

/// <summary>How to fit a real-valued series. The order and thresholds that are left out are chosen by evidence.</summary>
public sealed record ArOptions
{
    internal const int DefaultMaxOrder = 5;
    internal const int HighestOrder = 60;

    /// <summary>The lags of each regime's autoregression.</summary>
    public int? Order { get; init; }

    /// <summary>The highest order to try.</summary>
    public int MaxOrder { get; init; } = DefaultMaxOrder;

    public IReadOnlyList<double>? Threshold { get; init; }

    /// <summary>The numbers of bins to try, each one more than a number of thresholds.</summary>
    public IReadOnlyList<int> Bins { get; init; } = [2, 3];

    /// <summary>The longest context considered.</summary>
    public int Depth { get; init; } = ModelOptions.DefaultDepth;

    /// <summary>The prior probability that a context is a leaf; null for 1 - 2^(1-m) with m bins.</summary>
    public double? Beta { get; init; }

    public bool NoIntercept { get; init; }

    /// <summary>The shape of the noise variance's prior. With this or <see cref="Lambda"/>, the prior is in the data's own units and the other is 1.</summary>
    public double? Tau { get; init; }

    /// <summary>The scale of the noise variance's prior.</summary>
    public double? Lambda { get; init; }

    /// <summary>The prior variance of each coefficient, as a multiple of the noise variance; null for 1.</summary>
    public double? PriorVariance { get; init; }

    internal bool FollowsData => Tau is null && Lambda is null;

    internal bool Chooses => Order is null || Threshold is null;

    internal ArOptions Checked()
    {
        static bool IsBad(double? value) => value is not (null or (>= 1e-50 and <= 1e50));
        TreeModel.CheckedDepth(Depth);
        string? fault = Order is < 0 or > HighestOrder ? $"-Order must be from 0 to {HighestOrder}."
            : MaxOrder is < 1 or > HighestOrder ? $"-MaxOrder must be from 1 to {HighestOrder}."
            : Bins.Count == 0 || Bins.Any(bins => bins is < 2 or > 20) ? "-Bins must be from 2 to 20. For more, give the thresholds in -Threshold."
            : IsBad(Tau) || IsBad(Lambda) || IsBad(PriorVariance) ? "-Tau, -Lambda and -PriorVariance must be positive numbers."
            : null;
        return fault is null ? this : throw BctException.Argument("BadArOption", fault);
    }
}
