using System.Runtime.CompilerServices;
using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Forecasting;

/// <summary>The exact law of a model's next value: a mixture of Student laws, one for each leaf that may govern it. It can be reused.</summary>
internal sealed class NextValue
{
    // Lighter parts change no forecast that is printed, and each costs a regression.
    private const double Negligible = 1e-15;

    private readonly List<(int Node, double Weight)> governing = [];
    private readonly List<(double Weight, StudentLaw Law)> parts = [];

    public double Mean { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ArModel model, ForecastMethod method, Work work)
    {
        parts.Clear();
        if (method == ForecastMethod.Map)
        {
            parts.Add((1, model.Leaves.Predictive(BestLeaf(model, work), model.Recent)));
        }

        foreach ((ArModel contender, double share) in method == ForecastMethod.Map ? [] : model.Contenders())
        {
            Codes text = contender.Posterior.Trie.Text;
            contender.Posterior.Governing(text, text.Length, Math.Min(contender.OpenLength, contender.Depth), governing);
            foreach ((int node, double weight) in governing)
            {
                if (share * weight > Negligible)
                {
                    parts.Add((share * weight, contender.Leaves.Predictive(node, contender.Recent)));
                }
            }
        }

        double sum = 0, total = 0;
        foreach ((double weight, StudentLaw law) in parts)
        {
            (sum, total) = (sum + (weight * law.Location), total + weight);
        }

        Mean = sum / total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(double value)
    {
        double sum = double.NegativeInfinity;
        foreach ((double weight, StudentLaw law) in parts)
        {
            sum = LogMath.Add(sum, Math.Log(weight) + law.LogDensity(value));
        }

        return sum;
    }

    /// <summary>Whether a value lies in the central interval. Parts are added only until the rest cannot change the answer.</summary>
    public bool Covers(double value, double tail)
    {
        double below = 0, above = 0;
        foreach ((double weight, StudentLaw law) in parts)
        {
            double share = law.Cdf(value);
            (below, above) = (below + (weight * share), above + (weight * (1 - share)));
            if (Math.Min(below, above) >= tail || Math.Max(below, above) > 1 - tail)
            {
                break;
            }
        }

        return Math.Min(below, above) >= tail;
    }

    public Band Band(double tail) => new(Mean, RealMixture.Quantile([.. parts], tail), RealMixture.Quantile([.. parts], 1 - tail));

    /// <summary>The node of the most probable tree's leaf for the model's last values.</summary>
    private static int BestLeaf(ArModel model, Work work)
    {
        (ContextTrie trie, Maximiser maximiser) = (model.Posterior.Trie, model.Posterior.Maximiser(work));
        Place place = trie.RootPlace;
        while (place.Depth < Math.Min(model.OpenLength, model.Depth) && maximiser.Advantage(place) > 0)
        {
            place = trie.Child(place, trie.Text[trie.Text.Length - place.Depth - 1]);
        }

        return place.Node;
    }
}
