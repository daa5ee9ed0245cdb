namespace Bct.Inference;

/// <summary>The posterior probability that the tree has a given depth, which is the process's Markov order.</summary>
public sealed class OrderProbability
{
    internal OrderProbability(string name, int order, double logProbability, double logCumulative)
    {
        Name = name;
        Order = order;
        LogProbability = logProbability;
        LogCumulative = logCumulative;
    }

    public string Name { get; }

    public int Order { get; }

    public double Probability => Math.Exp(LogProbability);

    /// <summary>The probability of this order or a lower one.</summary>
    public double Cumulative => Math.Exp(LogCumulative);

    public double LogProbability { get; }

    public double LogCumulative { get; }
}
