using Bct.Autoregression;
using Bct.Data;
using MathNet.Numerics.Distributions;

namespace Bct.Forecasting;

/// <summary>Adds the effect of a model's given columns to the forecast of what they leave.</summary>
internal sealed class GivenForecast
{
    private readonly Effects effects;
    private readonly ForecastOptions options;
    private readonly MeanVariance[] ahead;

    public GivenForecast(ArModel model, ForecastOptions options, Work work)
    {
        effects = model.Effects ?? throw GivenValues.None(model.Name);
        this.options = options;
        if (options.Cumulative && (double.IsFinite(options.Minimum) || double.IsFinite(options.Maximum)))
        {
            throw GivenValues.Refusal("-Cumulative with -Minimum or -Maximum", model.Name);
        }

        ahead = effects.Ahead(Rows(model.Name), options.Cumulative, work);
    }

    /// <summary>For what the columns leave, to which the bounds do not apply.</summary>
    public ForecastOptions OfRest =>
        options with
        {
            Minimum = double.NegativeInfinity,
            Maximum = double.PositiveInfinity,
        };

    /// <summary>The end of the data, as it was before the effect was taken off.</summary>
    public SeriesEnd Restored(SeriesEnd end) =>
        end with
        {
            Values = [.. end.Values.Zip(effects.Recent.TakeLast(end.Values.Length), (value, effect) => value + effect)],
        };

    /// <summary>The error of the coefficients widens the interval as an independent normal one would.</summary>
    public Band Added(Band rest, int step)
    {
        double reach = Normal.InvCDF(0, 1, Quantiles.Tail(options.Level)) * Math.Sqrt(ahead[step].Variance);
        double least =
            double.IsFinite(options.Minimum) || !effects.HasFloor ? options.Minimum : Math.Min(0, options.Maximum);
        Band widened = rest with
        {
            Lower = rest.Median - double.Hypot(rest.Median - rest.Lower, reach),
            Upper = rest.Median + double.Hypot(rest.Upper - rest.Median, reach),
        };
        return widened.Through(value => value + ahead[step].Mean).Within(least, options.Maximum);
    }

    private GivenValues[] Rows(string model)
    {
        Effects known = options.Given is null
            ? effects
            : effects with
            {
                Future = GivenValues.Ahead(model, effects.Names, GivenValues.Stated(options.Given), options.Steps),
            };
        return known.StepsKnown >= options.Steps
            ? GivenValues.At(known.Future, Enumerable.Range(0, options.Steps))
            : throw BctException.Argument(
                "GivenRequired",
                $"A forecast of {PlainText.Quote(model)} needs {PlainText.Some(effects.Names)} for "
                    + $"{PlainText.Count(options.Steps, "step")} ahead, and has them for {known.StepsKnown:N0}. "
                    + "End the table with rows that have those columns and no value, "
                    + $"or use {GivenValues.Usage(effects.Names)}."
            );
    }
}
