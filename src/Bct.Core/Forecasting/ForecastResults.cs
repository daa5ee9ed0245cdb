using Bct.Autoregression;

namespace Bct.Forecasting;

public enum ForecastMethod
{
    /// <summary>
    /// The posterior predictive law, averaged over all trees and over the close candidates for order and thresholds.
    /// </summary>
    Average,

    /// <summary>The most probable tree alone.</summary>
    Map,
}

/// <summary>A value so many steps ahead, with its interval.</summary>
public sealed class Forecast
{
    internal Forecast(string name, int step, Band band, Band? original)
    {
        Name = name;
        Step = step;
        Mean = band.Mean;
        Lower = band.Lower;
        Upper = band.Upper;
        Median = band.Median;
        OriginalMedian = original?.Median;
        OriginalMean = original?.Mean;
        OriginalLower = original?.Lower;
        OriginalUpper = original?.Upper;
    }

    public string Name { get; }

    /// <summary>1 for the next value.</summary>
    public int Step { get; }

    /// <summary>If the series has times at a regular step.</summary>
    public DateTime? Time { get; internal init; }

    public double Mean { get; }

    public double Median { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>
    /// For a transformed series, the forecast in its original units; after LogDifference, the geometric mean.
    /// </summary>
    public double? OriginalMean { get; }

    public double? OriginalMedian { get; }

    public double? OriginalLower { get; }

    public double? OriginalUpper { get; }

    /// <summary>The last values before the forecast, in the original units.</summary>
    internal SeriesEnd Past { get; init; } = SeriesEnd.None;

    /// <summary>What the last step of its forecast rests on, in words; null if that is the model alone.</summary>
    internal string? Basis { get; init; }

    internal bool IsTotal { get; init; }
}

/// <summary>How well a series was forecast, value by value.</summary>
public sealed class ForecastScore
{
    internal ForecastScore(string name) => Name = name;

    public string Name { get; }

    public long TrainSize { get; internal init; }

    public long TestSize { get; internal init; }

    /// <summary>How far ahead each value was forecast.</summary>
    public int Steps { get; internal init; }

    /// <summary>The period of the seasonal naive forecast, and of the scale of the three MASEs.</summary>
    public int Season { get; internal init; }

    public double Mse { get; internal init; }

    public double Mae { get; internal init; }

    /// <summary>
    /// The mean absolute error over the training part's mean change across a season; null if that is 0.
    /// </summary>
    public double? Mase { get; internal init; }

    /// <summary>The same for repeating the last value.</summary>
    public double? NaiveMase { get; internal init; }

    /// <summary>The same for repeating the last season.</summary>
    public double? SeasonalNaiveMase { get; internal init; }

    /// <summary>The mean of minus the log density, in nats.</summary>
    public double LogLoss { get; internal init; }

    /// <summary>The share of values inside their intervals.</summary>
    public double Coverage { get; internal init; }

    /// <summary>The error of a single autoregression of the same treatment, order and prior.</summary>
    public double ArMse { get; internal init; }

    /// <summary>The error of forecasting each value by the last one known.</summary>
    public double LastValueMse { get; internal init; }
}

/// <summary>One value and what was forecast for it.</summary>
public sealed class ForecastedValue
{
    internal ForecastedValue(string name, long index, double value, Band band, double surprise)
    {
        Name = name;
        Index = index;
        Value = value;
        Mean = band.Mean;
        Lower = band.Lower;
        Upper = band.Upper;
        Surprise = surprise;
    }

    public string Name { get; }

    /// <summary>Its place in the input, from 0, missing values counted.</summary>
    public long Index { get; }

    public DateTime? Time { get; internal init; }

    public double Value { get; }

    public double Mean { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>Minus the log density of the value.</summary>
    public double Surprise { get; }
}
