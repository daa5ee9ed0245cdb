using Bct.Autoregression;
using Bct.Data;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <param name="Levels">Each value less its season's term, on the scale of the baseline's treatment.</param>
/// <param name="Errors">Those less their predictions.</param>
internal sealed record Measured(double[] Values, double[] Levels, double[] Errors);

/// <summary>
/// A series beside its baseline's last values, both with the baseline's season and dynamics taken out.
/// </summary>
internal sealed class SeriesPair
{
    // With fewer independent values than this, a baseline wanders or trends, and has shown no level of its own.
    private const double FewestIndependent = 15;

    private readonly Link link;

    public SeriesPair(Series series, MetricBaseline baseline, Work work)
    {
        (Series, Baseline, link) = (series, baseline, baseline.Model.Link);
        Observation[] Linked(Observation[] all) =>
            Array.ConvertAll(all, one => one with { Value = link.Apply(one.Value) });
        Observation[] before = Linked(baseline.Past);
        Observation[] after = Linked(baseline.Placed(series));
        int[] periods = Season.Periods(before, baseline.Model.Ending.Cadence, work);
        if (Season.Best(before, periods.Union([baseline.Model.Season])) is { } season)
        {
            int shift = baseline.IsDated && series.Times is not null ? 0 : PhaseSearch.ShiftOf(after, season);
            before = [.. before.Select((one, i) => one with { Value = season.Adjusted[i] })];
            after = Array.ConvertAll(after, one => one with { Value = one.Value - season.At(one.Step + shift) });
        }

        double[] levels = Array.ConvertAll(before, one => one.Value);
        HasLevel =
            levels.Length / Ranks.AutocorrelationTime(levels) >= Math.Min(FewestIndependent, levels.Length / 2.0);
        var errors = new ArResiduals(before, ofChanges: !HasLevel);
        Past = new Measured(Array.ConvertAll(baseline.Past, one => one.Value), levels, errors.Of(before));

        // The baseline's own values do not follow it, and lie nearer to its season than new ones would.
        Now = series.Values.SequenceEqual(Past.Values)
            ? Past
            : new Measured(
                series.Values,
                Array.ConvertAll(after, one => one.Value),
                errors.Of([.. before, .. after])[before.Length..]
            );
    }

    public Series Series { get; }

    public MetricBaseline Baseline { get; }

    public Measured Past { get; }

    public Measured Now { get; }

    /// <summary>Whether the baseline keeps to a level. If not, its errors are those of its changes.</summary>
    public bool HasLevel { get; }

    /// <summary>
    /// Whether most values repeat the last. Their errors are then one crowd, whose ranks mean nothing.
    /// </summary>
    public bool IsCrowded =>
        2 * Past.Values.Skip(1).Where((value, i) => value == Past.Values[i]).Count() > Past.Values.Length;

    public static double Middle(IEnumerable<double> values) => values.Where(double.IsFinite).Median();

    /// <summary>
    /// How far a value is, in its own units, from what it would be without a gap on the treatment's scale.
    /// </summary>
    public double InUnits(double value, double gap) => value - link.Undo(link.Apply(value) - gap);
}
