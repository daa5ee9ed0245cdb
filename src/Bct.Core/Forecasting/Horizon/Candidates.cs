using Bct.Autoregression;
using Bct.Data;

namespace Bct.Forecasting;

/// <summary>The seasons that a series may have, and the plain methods for them.</summary>
internal static class Candidates
{
    // Prior weights, beside 1 for the model. In contests on short series, the mean of a model and Theta is hard to
    // beat. The others count only where they have done better.
    private const double Strong = 1.2;
    private const double Likely = 0.3;
    private const double Possible = 0.06;

    // More values make the model surer, and at so many the others have half those weights.
    private const double SureOfModel = 400;

    // A season of so many short ones is too long to repeat as it was, and is taken for a smooth swing.
    private const int FewestForSwing = 10;

    // Theta learns a season from two cycles, and is then tried on a third.
    private const int CyclesToProve = 3;

    // One cycle follows a change at once, and more average the noise away.
    private static readonly int[] CyclesAveraged = [1, 3, 6];

    /// <summary>Shortest first. Those that were not stated are only offered: their errors decide.</summary>
    public static int[] Seasons(ArModel model, Timeline past, Work work)
    {
        int[] offered =
            model.StatedSeasons is [_, ..] stated ? stated
            : model.Ending.Cadence?.Seasons is [_, ..] dated ? [model.Season, .. dated]
            : PeriodSearch.Around(model.Season, model.History.Values, model.History.Skips, work);

        return
        [
            .. offered.Where(period => period > 1 && PeriodSearch.CanBeTried(period, past.Length)).Distinct().Order(),
        ];
    }

    /// <summary>Each with its prior weight.</summary>
    public static (PlainMethod Method, double Prior)[] For(ArModel model, int[] seasons, ReadOnlySpan<double> values)
    {
        // Changes that a user asked for have no trend left.
        bool trends = model.Transform == Transform.None;
        int own = seasons.Contains(model.Season) ? model.Season : 1;
        List<(PlainMethod, double)> all =
        [
            (new Theta(values, own, trends), Strong),
            (new Repeat(1, 1, Offset.None, 1), trends ? Possible : 0),
            (new Repeat(1, 1, Offset.Drift, 1), trends ? Likely : 0),
        ];
        foreach (int period in seasons)
        {
            int day = seasons.First(shorter => period % shorter == 0);
            all.AddRange(
                from cycles in CyclesAveraged
                from offset in Enum.GetValues<Offset>()
                where offset == Offset.None || (trends && (offset != Offset.Drift || cycles == 1))
                select ((PlainMethod)new Repeat(period, cycles, offset, day), Possible)
            );
            if (period != own && values.Length >= CyclesToProve * period)
            {
                all.Add((new Theta(values, period, trends) { IsUnproven = true }, Likely));
            }

            if (period >= FewestForSwing * seasons[0])
            {
                all.Add((new TwoSeasons(seasons[0], period), Strong));
            }
        }

        double doubt = 1 / (1 + Math.Pow(values.Length / SureOfModel, 2));
        return [.. all.Where(one => one.Item2 > 0).Select(one => (one.Item1, doubt * one.Item2))];
    }
}
