namespace Bct.Forecasting;

public enum ForecastMethod
{
    /// <summary>The posterior predictive law, averaged over all trees and over the close candidates for order and thresholds.</summary>
    Average,

    /// <summary>The most probable tree alone.</summary>
    Map,
}

/// <summary>A value so many steps ahead, with its interval.</summary>
public sealed class Forecast
{
    internal Forecast(string name, int step, Band band, Band? original)
    {
        (Name, Step, Mean, Lower, Upper) = (name, step, band.Mean, band.Lower, band.Upper);
        (OriginalMean, OriginalLower, OriginalUpper) = (original?.Mean, original?.Lower, original?.Upper);
    }

    public string Name { get; }

    /// <summary>1 for the next value.</summary>
    public int Step { get; }

    public double Mean { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>For a transformed series, the forecast in its original units; after LogDifference, the geometric mean.</summary>
    public double? OriginalMean { get; }

    public double? OriginalLower { get; }

    public double? OriginalUpper { get; }

    /// <summary>The last values before the forecast, in the original units.</summary>
    internal double[] Past { get; init; } = [];
}

/// <summary>How well a series was forecast, one step at a time.</summary>
public sealed class ForecastScore
{
    internal ForecastScore(string name) => Name = name;

    public string Name { get; }

    public long TrainSize { get; internal init; }

    public long TestSize { get; internal init; }

    public double Mse { get; internal init; }

    public double Mae { get; internal init; }

    /// <summary>The mean of minus the log density, in nats.</summary>
    public double LogLoss { get; internal init; }

    /// <summary>The share of values inside their intervals.</summary>
    public double Coverage { get; internal init; }

    /// <summary>The error of a single autoregression of the same order and prior.</summary>
    public double ArMse { get; internal init; }

    /// <summary>The error of forecasting each value by the one before.</summary>
    public double LastValueMse { get; internal init; }
}

/// <summary>One value and what was forecast for it.</summary>
public sealed class ForecastedValue
{
    internal ForecastedValue(string name, long index, double value, Band band, double surprise) =>
        (Name, Index, Value, Mean, Lower, Upper, Surprise) = (name, index, value, band.Mean, band.Lower, band.Upper, surprise);

    public string Name { get; }

    /// <summary>Its place in the input, from 0, missing values counted.</summary>
    public long Index { get; }

    public double Value { get; }

    public double Mean { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>Minus the log density of the value.</summary>
    public double Surprise { get; }
}

internal readonly record struct Band(double Mean, double Lower, double Upper);
