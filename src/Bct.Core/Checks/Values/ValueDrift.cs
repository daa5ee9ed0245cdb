using Bct.Autoregression;
using Bct.Data;

namespace Bct.Checks;

/// <summary>What one test of a series found.</summary>
/// <param name="Size">The share of probability that has moved.</param>
/// <param name="Least">The least that it credibly is.</param>
internal sealed record Shift(double Size, double Least, Func<string> Reason);

/// <summary>The verdict on drift in real values.</summary>
internal static class ValueDrift
{
    // Outliers, the level, the spread and the dynamics share the allowed chance of a false alarm.
    private const int Tests = 4;

    public static CheckResult Run(Series series, ArModel model, double alpha, double tolerance, Work work)
    {
        series = MetricBaseline.Checked(series, model.Transform);
        var pair = new SeriesPair(series, new MetricBaseline(model, work), work);
        var outliers = new OutlierShifts(pair, alpha / Tests);
        var scores = new ScoreShifts(pair, alpha / Tests);
        Shift[] shifts = pair.IsCrowded
            ? [outliers.Outliers(), scores.Level()]
            : [outliers.Outliers(), scores.Level(), scores.Spread(), scores.Dynamics()];
        shifts = Array.Exists(shifts, shift => shift.Least > tolerance)
            ? shifts
            : [.. shifts, outliers.Incidents(work)];
        Shift[] proven = [.. shifts.Where(shift => shift.Least > tolerance).OrderByDescending(shift => shift.Size)];
        if (proven.Length == 0 && !(pair.HasLevel ? pair.Now.Levels : pair.Now.Errors).Any(double.IsFinite))
        {
            throw BctException.BadData(
                "TooShort",
                $"No value of {PlainText.Quote(series.Name)} can be checked: the first {ArResiduals.Order + 1} of "
                    + "a run only give context, and so do those at a place in the season that the baseline lacks."
            );
        }

        double size = shifts.Max(shift => shift.Size);
        string limit =
            tolerance > 0 && size > tolerance ? $", above the tolerance of {PlainText.Number(tolerance)}" : "";
        string[] reasons =
            proven.Length == 0
                ? []
                :
                [
                    $"The data has drifted from the baseline {PlainText.Quote(model.Name)}, "
                        + $"by an effect size of {PlainText.Number(size, 2)}{limit}.",
                    .. proven.Select(shift => shift.Reason()),
                ];
        return new CheckResult(series.Name, reasons, null, []) { EffectSize = size, Source = series };
    }
}
