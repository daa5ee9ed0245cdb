namespace Bct.Data;

/// <summary>Turns values into changes from one to the next. The first value of each run gives none.</summary>
public enum Transform
{
    None,
    Difference,
    LogDifference,

    /// <summary>100 times the change over the earlier value.</summary>
    PercentChange,
}

internal static class Transforms
{
    // Between these sizes, a percentage of one value over another fits a decimal.
    private const double Smallest = 1e-9;
    private const double Largest = 1e15;

    /// <summary>
    /// Not finite where the change is undefined. Values written with few digits are subtracted as decimals, so that
    /// 3.9 - 3.8 and 3.8 - 3.7 are both 0.1 and fall on the same side of any threshold.
    /// </summary>
    public static double Apply(this Transform transform, double before, double value) =>
        transform switch
        {
            Transform.Difference when AsWritten(before) is { } from && AsWritten(value) is { } to => (double)(
                to - from
            ),
            Transform.Difference => value - before,
            Transform.LogDifference => Math.Log(value) - Math.Log(before),
            Transform.PercentChange when AsWritten(before) is { } from and not 0 && AsWritten(value) is { } to =>
                (double)(100 * (to - from) / from),
            Transform.PercentChange => 100 * (value - before) / before,
            _ => value,
        };

    /// <summary>The value that follows <paramref name="before"/> after a change.</summary>
    public static double Undo(this Transform transform, double before, double change) =>
        transform switch
        {
            Transform.Difference => before + change,
            Transform.LogDifference => before * Math.Exp(change),
            Transform.PercentChange => before * (1 + (change / 100)),
            _ => change,
        };

    /// <summary>
    /// The decimal of at most 15 digits that a double stands for, if there is one of a size that cannot overflow.
    /// </summary>
    private static decimal? AsWritten(double value) =>
        Math.Abs(value) is 0 or (> Smallest and < Largest) && (decimal)value is var written && (double)written == value
            ? written
            : null;
}
