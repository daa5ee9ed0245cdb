using System.Runtime.CompilerServices;
using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Forecasting;

/// <summary>
/// The exact law of a model's next value: a mixture of Student laws, one for each leaf that may govern it. It can be
/// reused.
/// </summary>
internal sealed class NextValue : IValueForecast
{
    // Lighter parts change no forecast that is printed, and each costs a regression.
    private const double Negligible = 1e-15;

    private readonly List<(int Node, double Weight)> governing = [];
    private readonly List<(double Weight, ValueLaw Law)> parts = [];
    private double mean;

    public double Mean => Math.Max(mean, Support.Floor);

    /// <summary>It bounds the mean and the interval, but not the density.</summary>
    public Support Support { get; set; } = Support.Any;

    /// <summary>The law of a model's next value if a node governs it.</summary>
    public static ValueLaw LawOf(ArModel model, int node)
    {
        StudentLaw law = model.Leaves.Predictive(node, model.Lags);
        law = law with { Location = model.Bounds.Clamp(law.Location) };
        if (model.Filter is not { } filter)
        {
            return new ValueLaw(law, default);
        }

        double spread = filter.Spread;
        return new ValueLaw(
            new StudentLaw(law.Freedom, filter.Centre + (spread * law.Location), spread * law.Scale),
            filter.Treatment.Link
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NextValue Set(ArModel model, ForecastMethod method, Work work)
    {
        parts.Clear();
        if (method == ForecastMethod.Map)
        {
            parts.Add((1, LawOf(model, BestLeaf(model, work))));
        }

        foreach ((ArModel contender, double share) in method == ForecastMethod.Map ? [] : model.Contenders())
        {
            (Codes text, int known) = contender.Context;
            contender.Posterior.Governing(text, text.Length, known, governing);
            foreach ((int node, double weight) in governing)
            {
                if (share * weight > Negligible)
                {
                    parts.Add((share * weight, LawOf(contender, node)));
                }
            }
        }

        double sum = 0;
        double total = 0;
        foreach ((double weight, ValueLaw law) in parts)
        {
            sum = sum + (weight * law.Mean);
            total = total + weight;
        }

        mean = sum / total;
        return this;
    }

    /// <summary>Its mean over its median, if it is of logarithms; else 1.</summary>
    public double Skew(Link link) =>
        link.IsLog && RealMixture.Quantile([.. parts], 0.5) is > 0 and var median
            ? Math.Clamp(Mean / median, 1, Link.MostSkew)
            : 1;

    /// <summary>Shifts it to another mean, and gives a share of its weight to other laws of that mean.</summary>
    public void Move(double mean, IEnumerable<(double Weight, StudentLaw Law)> others, Link link, double share)
    {
        for (int i = 0; i < parts.Count; i++)
        {
            parts[i] = ((1 - share) * parts[i].Weight, parts[i].Law.Moved(this.mean, mean));
        }

        parts.AddRange(others.Select(one => (one.Weight, new ValueLaw(one.Law, link))));
        parts.RemoveAll(part => part.Weight <= Negligible);
        this.mean = mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(double value)
    {
        double sum = double.NegativeInfinity;
        foreach ((double weight, ValueLaw law) in parts)
        {
            sum = LogMath.Add(sum, Math.Log(weight) + law.LogDensity(value));
        }

        return sum;
    }

    /// <summary>
    /// Whether a value lies in the central interval. Parts are added only until the rest cannot change the answer.
    /// </summary>
    public bool Covers(double value, double tail)
    {
        if (value <= Support.Floor || Support.AreWhole)
        {
            return Band(tail).Covers(value);
        }

        double below = 0;
        double above = 0;
        foreach ((double weight, ValueLaw law) in parts)
        {
            double share = law.Cdf(value);
            below = below + (weight * share);
            above = above + (weight * (1 - share));
            if (Math.Min(below, above) >= tail || Math.Max(below, above) > 1 - tail)
            {
                break;
            }
        }

        return Math.Min(below, above) >= tail;
    }

    public Band Band(double tail)
    {
        (double, ValueLaw)[] all = [.. parts];
        return Support
            .Widened(
                new Band(
                    Mean,
                    RealMixture.Quantile(all, 0.5),
                    RealMixture.Quantile(all, tail),
                    RealMixture.Quantile(all, 1 - tail)
                )
            )
            .Within(Support.Floor, double.PositiveInfinity);
    }

    /// <summary>The node of the most probable tree's leaf for the model's last values.</summary>
    private static int BestLeaf(ArModel model, Work work)
    {
        ContextTrie trie = model.Posterior.Trie;
        Maximiser maximiser = model.Posterior.Maximiser(work);
        Place place = trie.RootPlace;
        (Codes text, int known) = model.Context;
        while (place.Depth < known && maximiser.Splits(place))
        {
            place = trie.Child(place, text[text.Length - place.Depth - 1]);
        }

        return place.Node;
    }
}
