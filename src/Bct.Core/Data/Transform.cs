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
    /// <summary>Not finite where the change is undefined.</summary>
    public static double Apply(this Transform transform, double before, double value) => transform switch
    {
        Transform.Difference => value - before,
        Transform.LogDifference => Math.Log(value) - Math.Log(before),
        Transform.PercentChange => 100 * (value - before) / before,
        _ => value,
    };

    /// <summary>The value that follows <paramref name="before"/> after a change.</summary>
    public static double Undo(this Transform transform, double before, double change) => transform switch
    {
        Transform.Difference => before + change,
        Transform.LogDifference => before * Math.Exp(change),
        Transform.PercentChange => before * (1 + (change / 100)),
        _ => change,
    };
}
