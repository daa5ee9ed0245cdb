using Bct.Data;
using Bct.Inference;

namespace Bct.Autoregression;

/// <summary>
/// What a series' given columns add to it: a sum of terms, each less its mean. The trend, the season and the regimes
/// are of what that leaves. It never changes.
/// </summary>
internal sealed record Effects(
    Regressor[] Regressors,
    Term[] Terms,
    double[] Coefficients,
    double[][] Covariance,
    double[] Means
)
{
    /// <summary>For each column, against the terms that do not use it.</summary>
    public required double[] LogBayesFactors { get; init; }

    /// <summary>The values that it was fitted to.</summary>
    public required long Observations { get; init; }

    /// <summary>Whether they were counts, or touched 0 from above.</summary>
    public required bool HasFloor { get; init; }

    /// <summary>What each term remembers of the rows up to the last value; none before any.</summary>
    public double[] Memory { get; init; } = [];

    /// <summary>The effect on each of the last few values.</summary>
    public double[] Recent { get; init; } = [];

    /// <summary>The rows after the last value.</summary>
    public GivenValues[] Future { get; init; } = [];

    public string[] Names => Array.ConvertAll(Regressors, one => one.Name);

    /// <summary>How many rows ahead have all that a forecast needs.</summary>
    public int StepsKnown =>
        Future.Length == 0
            ? 0
            : Regressors.Zip(Future, (one, column) => column.All.TakeWhile(text => !one.IsMissing(text)).Count()).Min();

    public GivenColumn[] Columns =>
        [
            .. Regressors.Select(
                (one, i) => new GivenColumn(one.Name, LogBayesFactors[i], Observations) { Effect = Equation(i) }
            ),
        ];

    /// <summary>A series up to its last value, less this effect; and this effect once those rows have passed.</summary>
    /// <param name="model">The name of the model that this is of.</param>
    /// <param name="continues">Whether the series goes on from the last rows.</param>
    public (Series Left, Effects After) Take(Series series, string model, bool continues, Work work)
    {
        GivenValues[] all = GivenValues.For(model, Names, series.Name, series.Given);
        int[] rows = [.. series.Rows()];
        int count = rows[^1] + 1;
        Review(GivenValues.At(all, rows), series.Name, work);
        (double[][] terms, double[] memory) = Centred(
            GivenValues.At(all, Enumerable.Range(0, count)),
            continues ? Memory : []
        );
        double[] effect = Array.ConvertAll(rows, row => Sum(terms, row));
        var left = new Series(
            series.Name,
            [.. series.Values.Zip(effect, (value, part) => value - part)],
            series.Runs,
            count - series.ValueCount
        )
        {
            Times = series.Times is { } times ? times with { Ticks = times.Ticks[..count] } : null,
            Plan = series.Plan,
        };
        Effects after = (continues ? Skipping(count) : this with { Future = [], Recent = [] }).WithFutureOf(
            series,
            model,
            work
        );
        return (
            left,
            after with
            {
                Memory = memory,
                Recent = [.. after.Recent.Concat(effect).TakeLast(SeriesEnd.Kept)],
            }
        );
    }

    /// <summary>With the rows after the last value of a series as its future, if there are any.</summary>
    public Effects WithFutureOf(Series series, string model, Work work)
    {
        int first = (int)(series.Runs[^1].Origin + series.Runs[^1].Length);
        int[] rows = [.. Enumerable.Range(first, (int)series.RowCount - first)];
        if (
            series.Times is { } times
            && Array.Find(rows, row => TimeAxis.Absent(times.Cadence, times.Ticks[row - 1], times.Ticks[row]) > 0)
                is > 0
                    and int skip
        )
        {
            work.Warn(
                $"{PlainText.Quote(series.Name)} lacks a row just before {TimeAxis.Shown(times.At(skip))}, "
                    + "so its future was taken to end there. Give a row for every step ahead."
            );
            rows = rows[..(skip - first)];
        }

        return rows.Length == 0
            ? this
            : this with
            {
                Future = GivenValues.At(GivenValues.For(model, Names, series.Name, series.Given), rows),
            };
    }

    /// <summary>Without so many rows of its future.</summary>
    public Effects Skipping(int rows) =>
        Future is [var first, ..] && first.Codes.Length > rows
            ? this with
            {
                Future = GivenValues.At(Future, Enumerable.Range(rows, first.Codes.Length - rows)),
            }
            : this with
            {
                Future = [],
            };

    /// <summary>The effect at each step ahead, or its running total, with the variance of the coefficients.</summary>
    public MeanVariance[] Ahead(GivenValues[] rows, bool cumulative, Work work)
    {
        Review(rows, "the steps ahead", work);
        double[][] terms = Centred(rows, Memory).Terms;
        foreach (double[] term in cumulative ? terms : [])
        {
            for (int step = 1; step < term.Length; step++)
            {
                term[step] += term[step - 1];
            }
        }

        double Variance(int step) =>
            Covariance
                .Select((row, i) => terms[i][step] * row.Select((entry, j) => entry * terms[j][step]).Sum())
                .Sum();
        return
        [
            .. Enumerable
                .Range(0, rows[0].Codes.Length)
                .Select(step => new MeanVariance(Sum(terms, step), Math.Max(Variance(step), 0))),
        ];
    }

    private double Sum(double[][] terms, int row)
    {
        double sum = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            sum += Coefficients[i] * terms[i][row];
        }

        return sum;
    }

    private (double[][] Terms, double[] Memory) Centred(GivenValues[] columns, double[] before)
    {
        var rows = new RegressorRows(Regressors, columns);
        double[][] values = new double[Terms.Length][];
        double[] after = new double[Terms.Length];
        for (int i = 0; i < Terms.Length; i++)
        {
            double? memory = before.Length > 0 ? before[i] : null;
            values[i] = Array.ConvertAll(Terms[i].Values(rows, ref memory), value => value - Means[i]);
            after[i] = memory!.Value;
        }

        return (values, after);
    }

    /// <summary>Warns of values that are missing, or unlike all that the effect was learnt from.</summary>
    private void Review(GivenValues[] columns, string data, Work work)
    {
        foreach ((Regressor one, GivenValues column) in Regressors.Zip(columns))
        {
            int[] counts = column.Counts();
            if (counts[0] > 0 && one.Range is not null)
            {
                work.Warn(
                    $"{PlainText.Quote(one.Name)} is missing beside {PlainText.Count(counts[0], "value")} of "
                        + $"{PlainText.Quote(data)}. The one before it was used in its place."
                );
            }

            string[] strange = [.. column.Texts.Where((text, code) => counts[code] > 0 && one.IsStrange(text))];
            if (strange.Length > 0)
            {
                string some = PlainText.Some([.. strange.Select(text => Covariate.Label(one.Name, text))], 3);
                work.Warn(
                    $"Nothing like {some} in {PlainText.Quote(data)} was seen when the given columns were fitted, "
                        + "so its effect is a guess."
                );
            }
        }
    }

    private string Equation(int column) =>
        string.Join(
            ' ',
            Terms
                .Zip(Coefficients)
                .Where(one => one.First.Uses(column))
                .Select(one =>
                    $"{(one.Second < 0 ? '-' : '+')}{PlainText.Amount(Math.Abs(one.Second), 3)} "
                    + PlainText.Visible(one.First.Text(Regressors))
                )
        );
}
