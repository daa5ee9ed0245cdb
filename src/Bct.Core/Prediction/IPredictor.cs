namespace Bct.Prediction;

/// <summary>
/// The seam above the posterior: it gives each point of some data its law from the points learnt before, and then
/// learns it. A call takes a batch, so the hot loop is the predictor's own. Points are numbered from 0. One thread's
/// tool.
/// </summary>
internal interface IPredictor
{
    /// <summary>
    /// Learns the points from one boundary up to another, and returns the log of the probability or density that they
    /// had.
    /// </summary>
    double Learn(int from, int to);
}

/// <summary>
/// A predictor to which the order of the points makes no difference in all, so it may also learn them backwards.
/// </summary>
internal interface IReversiblePredictor : IPredictor
{
    /// <summary>Forgets all that it has learnt, and prepares for about so many points.</summary>
    void Restart(int points);
}

/// <summary>A predictor of symbols, which also says what it expected.</summary>
internal interface ISymbolPredictor : IPredictor
{
    /// <summary>How often the likeliest symbol was not the one that came.</summary>
    long Misses { get; }

    /// <summary>Learns the next point, and returns the probability that it had.</summary>
    double Step(int point, out int likeliest);
}

internal static class Predictors
{
    private const int Batch = 1 << 10;

    /// <summary>The total log-loss of some points, in either direction, with progress.</summary>
    public static double Loss(this IPredictor predictor, int from, int to, string activity, Work work)
    {
        double loss = 0;
        for (int at = from; at != to; )
        {
            int next = at + Math.Clamp(to - at, -Batch, Batch);
            if (at / Batch != next / Batch)
            {
                work.Report(activity, Math.Abs(at - from), Math.Abs(to - from));
            }

            loss -= predictor.Learn(at, next);
            at = next;
        }

        return loss;
    }
}
