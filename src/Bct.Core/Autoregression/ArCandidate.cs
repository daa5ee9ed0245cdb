namespace Bct.Autoregression;

/// <summary>
/// An order and thresholds that were tried. All candidates of a model are scored on the same observations.
/// </summary>
public sealed class ArCandidate
{
    // Log evidences this close differ only by the rounding of long sums.
    private const double EvidenceTie = 1e-6;

    internal ArCandidate(int order, double[] thresholds, double logEvidence)
    {
        Order = order;
        Thresholds = thresholds;
        LogEvidence = logEvidence;
    }

    /// <summary>Of its model.</summary>
    public string Name { get; internal set; } = "";

    /// <summary>1 for the one chosen.</summary>
    public int Rank { get; private set; }

    public int Order { get; }

    public double LogEvidence { get; }

    /// <summary>Its share of the evidence of all candidates.</summary>
    public double Posterior => Math.Exp(LogPosterior);

    public double LogPosterior { get; private set; }

    /// <summary>The thresholds as text, which keeps a model's JSON shallow.</summary>
    public string ThresholdText => GetThreshold().ToString();

    internal double[] Thresholds { get; }

    public ValueList<double> GetThreshold() => new(Thresholds);

    public override string ToString() =>
        $"order {Order} at {string.Join(' ', Thresholds.Select(value => PlainText.Number(value, 6)))}";

    /// <summary>
    /// Best first. Evidences that agree within rounding keep their order, so that the choice does not depend on the
    /// data's units.
    /// </summary>
    internal static ArCandidate[] Ranked(IEnumerable<ArCandidate> candidates)
    {
        ArCandidate[] all = [.. candidates];
        double total = LogMath.Sum([.. all.Select(candidate => candidate.LogEvidence)]);
        double best = all.Max(candidate => candidate.LogEvidence);
        all = [.. all.OrderByDescending(candidate => Math.Min(candidate.LogEvidence, best - EvidenceTie))];
        for (int i = 0; i < all.Length; i++)
        {
            (all[i].Rank, all[i].LogPosterior) = (i + 1, all[i].LogEvidence - total);
        }

        return all;
    }
}
