using Bct.Data;
using Bct.Inference;

namespace Bct.Autoregression;

/// <summary>How to fit a real-valued series. Whatever is left out follows the data.</summary>
public sealed record ArOptions
{
    internal const int DefaultMaxOrder = 5;
    internal const int HighestOrder = 60;

    // Each threshold is sought on a grid of fortieths, which has little room for more.
    private const int MostBins = 20;

    // Within these, a prior's products with the data's squares stay in the range of a double.
    private const double LeastPrior = 1e-50;
    private const double MostPrior = 1e50;

    /// <summary>The lags of each regime's autoregression.</summary>
    public int? Order { get; init; }

    /// <summary>The highest order to try. Unless it is set, a short series has a lower one.</summary>
    public int MaxOrder
    {
        get => GivenMaxOrder ?? DefaultMaxOrder;
        init => GivenMaxOrder = value;
    }

    public IReadOnlyList<double>? Threshold { get; init; }

    /// <summary>The numbers of bins to try, each one more than a number of thresholds.</summary>
    public IReadOnlyList<int> Bins { get; init; } = [2, 3];

    /// <summary>The longest context considered. Unless it is set, a short series has a lower one.</summary>
    public int Depth
    {
        get => GivenDepth ?? ModelOptions.DefaultDepth;
        init => GivenDepth = value;
    }

    /// <summary>The period of the season in steps, or 1 for none; null to find it.</summary>
    public int? Season { get; init; }

    /// <summary>Further seasons beside that one, such as the week beside the day. Forecasts use them all.</summary>
    public IReadOnlyList<int> OtherSeasons { get; init; } = [];

    /// <summary>The prior probability that a context is a leaf; null for 1 - 2^(1-m) with m bins.</summary>
    public double? Beta { get; init; }

    public bool NoIntercept { get; init; }

    /// <summary>
    /// The shape of the noise variance's prior. With this or <see cref="Lambda"/>, the prior is in the data's own units
    /// and the other is 1.
    /// </summary>
    public double? Tau { get; init; }

    /// <summary>The scale of the noise variance's prior.</summary>
    public double? Lambda { get; init; }

    /// <summary>The prior variance of each coefficient, as a multiple of the noise variance; null for 1.</summary>
    public double? PriorVariance { get; init; }

    /// <summary>All that were given, shortest first.</summary>
    internal int[] Seasons => [.. OtherSeasons.Concat(Season is { } first ? [first] : []).Distinct().Order()];

    internal int? GivenMaxOrder { get; init; }

    internal int? GivenDepth { get; init; }

    /// <summary>
    /// Whether the user has stated the model, by its order and thresholds or by the paper's prior. Nothing is then
    /// adapted to the series.
    /// </summary>
    internal bool IsStated => !FollowsData || !Chooses;

    /// <summary>
    /// Whether trend and season are sought. Thresholds are in the data's units, so they rule that out.
    /// </summary>
    internal bool Treats => FollowsData && Threshold is null;

    internal bool FollowsData => Tau is null && Lambda is null;

    internal bool Chooses => Order is null || Threshold is null;

    /// <summary>The options with a depth and a highest order that leave most of a series to learn from.</summary>
    internal ArOptions For(Series series)
    {
        const int ValuesPerLevel = 25;
        const int ValuesPerLag = 10;
        int longest = series.Runs.Max(run => run.Length);
        return IsStated
            ? this
            : this with
            {
                Depth = GivenDepth
                    ?? Math.Clamp(longest / ValuesPerLevel, Threshold is null ? 0 : 1, ModelOptions.DefaultDepth),
                MaxOrder = GivenMaxOrder ?? Math.Min(longest / ValuesPerLag, DefaultMaxOrder),
            };
    }

    internal ArOptions Checked()
    {
        static bool IsBad(double? value) => value is not (null or (>= LeastPrior and <= MostPrior));
        TreeModel.CheckedDepth(Depth);
        string? fault =
            Order is < 0 or > HighestOrder ? $"-Order must be from 0 to {HighestOrder}."
            : MaxOrder is < 1 or > HighestOrder ? $"-MaxOrder must be from 1 to {HighestOrder}."
            : Bins.Count == 0 || Bins.Any(bins => bins is < 2 or > MostBins)
                ? $"-Bins must be from 2 to {MostBins}. For more, give the thresholds in -Threshold."
            : Seasons.Any(period => period is < 1 or > Limits.Season)
                ? $"-Season must be from 1, for none, to {Limits.Season:N0}."
            : Seasons is [1, _, ..] ? "-Season 1 means none, and cannot be given beside another."
            : Seasons is [.., > 1] && !Treats
                ? "-Season cannot be used with -Threshold, -Tau or -Lambda, which describe the values as they are."
            : IsBad(Tau) || IsBad(Lambda) || IsBad(PriorVariance)
                ? "-Tau, -Lambda and -PriorVariance must be positive numbers."
            : null;
        return fault is null ? this : throw BctException.Argument("BadArOption", fault);
    }
}
