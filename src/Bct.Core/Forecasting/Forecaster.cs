using Bct.Autoregression;
using Bct.Data;

namespace Bct.Forecasting;

/// <summary>Forecasts from the end of a model's data: the first step exactly, and later ones by simulation.</summary>
public static class Forecaster
{
    // Every path is simulated across a gap, so a longer one would take too long.
    private const int LongestGap = 100_000;

    /// <param name="count">The simulated paths, each with its own draw of parameters.</param>
    public static IReadOnlyList<Forecast> Forecast(
        ArModel model,
        int steps = 1,
        ForecastMethod method = ForecastMethod.Average,
        double level = Quantiles.DefaultLevel,
        int count = ForecastOptions.DefaultCount,
        long? seed = null,
        Work? work = null
    ) =>
        Forecast(
            model,
            new ForecastOptions
            {
                Steps = steps,
                Method = method,
                Level = level,
                Count = count,
                Seed = seed,
            },
            work
        );

    /// <summary>Steps count from the last row, so missing values at the end are forecast across.</summary>
    public static IReadOnlyList<Forecast> Forecast(ArModel model, ForecastOptions options, Work? work = null)
    {
        work ??= Work.None;
        options.Checked();
        GivenForecast? given = (model.Effects ?? (object?)options.Given) is null
            ? null
            : new GivenForecast(model, options, work);
        options = given?.OfRest ?? options;
        double tail = Quantiles.Tail(options.Level);
        SeriesEnd end = model.Ending;
        if (!model.CanForecast || end.Gap > LongestGap)
        {
            throw BctException.BadData(
                "EndsInGap",
                $"{PlainText.Quote(model.Name)} ends in a gap that cannot be forecast across. "
                    + "Add new values with Update-BctModel, or cut the series before the gap."
            );
        }

        int gap = (int)end.Gap;
        var ensemble = Ensemble.Of(model, options.Method, gap + options.Steps, work);
        var support = Support.Of(model);
        (double Least, double Most) bounds = (
            double.IsFinite(options.Minimum) ? options.Minimum : Math.Min(support.Floor, options.Maximum),
            options.Maximum
        );
        NextValue next = new NextValue().Set(model, options.Method, work);
        double skew = next.Skew(model.Link);
        ensemble?.Adjust(model, next);
        support = model.Transform == Transform.None && bounds.Least == 0 ? support : Support.Any;
        var bands = new (Band Own, Band? Original)[1];
        if (options.Steps > 1 || gap > 0)
        {
            var paths = new SimulatedPaths(model, options, gap, work);
            if (ensemble is not null)
            {
                paths.Reshape(ensemble, gap, skew, next.Band(Spread.Tail), support);
            }

            bands = paths.Bands(tail, bounds, options.Cumulative);
        }

        if (gap == 0)
        {
            bands[0] = First(model, support.Widened(next.Band(tail)), bounds);
        }

        WarnOfFewCycles(model, work);
        string? basis = ensemble is null ? null : Basis(ensemble, gap + options.Steps - 1);
        if (basis is not null)
        {
            work.Note($"{model.Name}: {basis}");
        }

        return
        [
            .. bands.Select(
                (band, i) =>
                    new Forecast(model.Name, i + 1, given?.Added(band.Own, i) ?? band.Own, band.Original)
                    {
                        Time = end.TimeAfter(i + 1),
                        Past = options.Cumulative ? SeriesEnd.None : given?.Restored(end) ?? end,
                        Basis = basis,
                        IsTotal = options.Cumulative,
                    }
            ),
        ];
    }

    /// <summary>Two spikes by chance make a season of two cycles. The calendar's own periods need less proof.</summary>
    private static void WarnOfFewCycles(ArModel model, Work work)
    {
        const int LongestUsual = 12;
        const int FewestCycles = 3;
        bool isGuessed =
            model.StatedSeasons.Length == 0 && model.Ending.Cadence?.Seasons.Contains(model.Season) != true;
        if (
            isGuessed
            && model.Season > LongestUsual
            && model.Observations + model.Skipped < FewestCycles * model.Season
        )
        {
            work.Warn(
                $"The forecast of {PlainText.Quote(model.Name)} rests on a season of {model.Season:N0} "
                    + $"that has come less than {FewestCycles} times. If there is none, fit it with -Season 1."
            );
        }
    }

    private static (Band Own, Band? Original) First(ArModel model, Band band, (double Least, double Most) bounds) =>
        model.Transform != Transform.None && model.Ending.Values is [.., var last]
            ? (
                band.Sensible(),
                band.Through(change => model.Transform.Undo(last, change)).Sensible().Within(bounds.Least, bounds.Most)
            )
            : (band.Sensible().Within(bounds.Least, bounds.Most), null);

    /// <summary>What the last step rests on, as a sentence or two.</summary>
    private static string Basis(Ensemble ensemble, int step)
    {
        const int MostNamed = 3;
        const double LeastNamed = 0.1;
        IEnumerable<string> named = ensemble
            .Weights(step)
            .Where((one, place) => place == 0 || one.Weight >= LeastNamed)
            .Take(MostNamed)
            .Select(one => $"{one.Method} ({Math.Round(100 * one.Weight)}%)");
        return $"The forecast rests most on {string.Join("; ", named)}."
            + (ensemble.IsVolatile ? " Its interval follows the size of the recent errors." : "");
    }
}
