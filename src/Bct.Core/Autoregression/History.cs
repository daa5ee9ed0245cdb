using Bct.Data;

namespace Bct.Autoregression;

/// <summary>
/// The last values that a model learnt, after any transform. Checks learn from them what its errors are like.
/// </summary>
/// <param name="Skips">What comes before each value; see <see cref="Spacing"/>.</param>
internal sealed record History(double[] Values, int[] Skips)
{
    public const int Kept = 8000;

    public static History None { get; } = new([], []);

    public static History Of(Series series) => None.Then(series.Values, Spacing.Of(series.Last(Kept)));

    public History Then(double[] values, int[] skips) => new(Latest(Values, values), Latest(Skips, skips));

    /// <summary>With that of a separate series after it.</summary>
    public History Then(History other) =>
        other.Values.Length == 0 ? this : Then(other.Values, [Spacing.Afresh, .. other.Skips.AsSpan(1)]);

    private static T[] Latest<T>(T[] old, T[] more)
    {
        int fromMore = Math.Min(more.Length, Kept);
        int fromOld = Math.Min(old.Length, Kept - fromMore);
        return [.. old.AsSpan(old.Length - fromOld), .. more.AsSpan(more.Length - fromMore)];
    }
}
