namespace Bct.Checks;

/// <summary>A value of a metric, with its place in time.</summary>
/// <param name="Step">Counted so that it has its place in any season.</param>
/// <param name="Follows">Whether it comes soon enough after the one before to be compared with it.</param>
/// <param name="Incident">The number of the incident that it belongs to, or 0.</param>
internal readonly record struct Observation(double Value, long Step, bool Follows, int Incident = 0)
{
    /// <summary>After more missing steps than this, a metric may be anywhere that it usually is.</summary>
    public const int LongestBridged = 12;

    /// <param name="skip">The steps with no value in between; see <see cref="Autoregression.Spacing"/>.</param>
    public Observation Then(double value, long skip) =>
        new(value, skip < 0 ? 0 : Step + 1 + skip, skip is >= 0 and <= LongestBridged);

    /// <summary>The first stands alone, at step 0.</summary>
    public static Observation[] Of(double[] values, int[] skips)
    {
        var all = new Observation[values.Length];
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = i == 0 ? new Observation(values[0], 0, false) : all[i - 1].Then(values[i], skips[i]);
        }

        return all;
    }
}
