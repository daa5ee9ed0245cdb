using Bct.Data;

namespace Bct.Autoregression;

/// <summary>A given column of a series, and what its model has seen of it.</summary>
/// <param name="Levels">Its values, unless it is a measurement with too many to list.</param>
/// <param name="Range">Null unless it is of numbers. Two numbers, such as 0 and 1, are just levels.</param>
internal sealed record Regressor(string Name, string[] Levels, (double Least, double Most)? Range)
{
    public static Regressor Of(GivenValues column)
    {
        string[] levels = Covariate.Of(column, null).Values;
        double[] numbers = [.. levels.Where(level => level != "").Select(Covariate.NumberOf)];
        return numbers.Length <= 2 || numbers.Any(double.IsNaN)
            ? new Regressor(column.Name, levels, null)
            : new Regressor(column.Name, levels.Length > Covariate.MostLevels ? [] : levels, (numbers[0], numbers[^1]));
    }

    /// <summary>Whether a text stands for no value. Among levels, an empty cell may be one of them.</summary>
    public bool IsMissing(string text) => text == "" && (Range is not null || !Levels.Contains(""));

    /// <summary>Whether a value is unlike all that were seen.</summary>
    public bool IsStrange(string text) =>
        Range is { } range && Covariate.Widened(range) is var (least, most) && Covariate.NumberOf(text) is var number
            ? number < least || number > most
            : !Levels.Contains(text);

    /// <summary>A missing number is the one before it again, or at the start the middle of the range.</summary>
    public double[] Numbers(GivenValues column)
    {
        if (Range is not var (least, most))
        {
            return [];
        }

        double last = (least + most) / 2;
        return
        [
            .. column.All.Select(text =>
                text == "" ? last
                : double.IsNaN(last = Covariate.NumberOf(text)) ? throw Covariate.NotANumber(Name, text)
                : last
            ),
        ];
    }
}

/// <summary>The rows of some regressors: the texts of all, and the numbers of those that have them.</summary>
internal sealed class RegressorRows(Regressor[] regressors, GivenValues[] columns)
{
    public GivenValues[] Columns => columns;

    public double[][] Numbers { get; } = [.. regressors.Zip(columns, (one, column) => one.Numbers(column))];

    public int Count => columns[0].Codes.Length;
}
