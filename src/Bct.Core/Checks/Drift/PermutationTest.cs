namespace Bct.Checks;

/// <summary>Some clusters of events that are alike.</summary>
/// <param name="Excess">How much more often than expected a symbol came in each.</param>
/// <param name="Share">The chance that each is among the new ones, if nothing has changed.</param>
internal readonly record struct ClusterKind(double Excess, double Share, long Count);

/// <summary>With no drift, whether a cluster is old or new says nothing of what goes on within it.</summary>
internal static class PermutationTest
{
    // Any tilt gives a valid bound, so the best is sought only up to this, and roughly.
    private const double Steepest = 1000;
    private const double TiltAccuracy = 1e-6;

    /// <summary>
    /// Minus the log of Chernoff's bound on the chance that the new clusters hold so much more of the excess than their
    /// share, or so much less.
    /// </summary>
    public static double Information(IEnumerable<ClusterKind> clusters, double observed)
    {
        ClusterKind[] kinds =
        [
            .. clusters.GroupBy(
                one => (Excess: Math.Sign(observed) * one.Excess, one.Share),
                (kind, same) => new ClusterKind(kind.Excess, kind.Share, same.Sum(one => one.Count))
            ),
        ];
        double total = Math.Abs(observed) + kinds.Sum(kind => kind.Count * kind.Share * kind.Excess);
        double Slope(double tilt) =>
            kinds.Sum(kind =>
                kind.Count
                * kind.Excess
                / (1 + Math.Exp(Math.Log((1 - kind.Share) / kind.Share) - (tilt * kind.Excess)))
            ) - total;
        double Bound(double tilt) =>
            (tilt * total)
            - kinds.Sum(kind =>
                kind.Count * LogMath.Add(Math.Log(1 - kind.Share), Math.Log(kind.Share) + (tilt * kind.Excess))
            );
        return Slope(0) >= 0
            ? 0
            : Bound(Slope(Steepest) <= 0 ? Steepest : Quantiles.Root(Slope, 0, Steepest, TiltAccuracy));
    }
}
