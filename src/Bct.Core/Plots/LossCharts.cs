using Bct.Prediction;

namespace Bct.Plots;

/// <summary>The charts of how well symbols were predicted.</summary>
internal static class LossCharts
{
    /// <summary>
    /// A line for each sequence, model and method. Methods lie close together, so their gaps get a chart too.
    /// </summary>
    public static Figure Cumulative(IReadOnlyList<PredictedSymbol> rows)
    {
        List<Curve> curves = Curves(rows);
        bool oneName = curves.DistinctBy(curve => curve.First.Name).Count() == 1;
        bool oneMethod = curves.DistinctBy(curve => curve.First.Method).Count() == 1;
        string Label(Curve curve)
        {
            string name = oneName && !oneMethod ? "" : PlainText.Fitted(curve.First.Name, oneMethod ? 20 : 10);
            return oneMethod ? name.Trim() : $"{name} {curve.First.Method}".Trim();
        }

        Figure whole = Lines(
                new Chart("index", "cumulative log-loss", fromZero: true),
                curves,
                curve => curve.Points,
                curve => $"{Label(curve)}, mean {PlainText.Number(curve.Points[^1].Sum / curve.Points.Length)}"
            )
            .Draw("Cumulative log-loss: steeper is more surprising");
        if (oneMethod || !oneName || curves.DistinctBy(curve => curve.Points.Length).Count() > 1)
        {
            return whole;
        }

        Curve best = curves.MinBy(curve => curve.Points[^1].Sum)!;
        Figure gaps = Lines(
                new Chart("index", "extra log-loss"),
                curves,
                curve => curve.Points.Zip(best.Points, (own, least) => (own.Index, own.Sum - least.Sum)),
                Label
            )
            .Draw($"{best.First.Name}: loss beyond that of {best.First.Method}, the best");
        return Figure.Flow([whole, gaps], 0);
    }

    public static Figure Scores(IReadOnlyList<PredictionScore> rows)
    {
        bool oneMethod = rows.DistinctBy(row => row.Method).Count() == 1;
        bool oneSource = rows.DistinctBy(row => (row.Name, row.Model, row.Case)).Count() == 1;
        string Source(PredictionScore row) =>
            row.Case ?? (row.Name == row.Model ? row.Name : $"{row.Name} by {row.Model}");
        string Label(PredictionScore row) =>
            oneMethod ? Source(row)
            : oneSource ? $"{row.Method}"
            : $"{Source(row)}, {row.Method}";
        string title = oneSource && !oneMethod ? $"{Source(rows[0])}: log-loss" : "Log-loss";
        return ResultCharts.Ranking([.. rows.Select(row => (Label(row), row.LogLoss))], title);
    }

    private static Chart Lines(
        Chart chart,
        List<Curve> curves,
        Func<Curve, IEnumerable<(double, double)>> points,
        Func<Curve, string> label
    )
    {
        for (int i = 0; i < curves.Count; i++)
        {
            chart.Line(
                points(curves[i]),
                Figure.Colours[i % Figure.Colours.Length],
                i < Figure.Colours.Length ? label(curves[i]) : null
            );
        }

        return chart;
    }

    /// <summary>A curve ends where the name or method changes, or the index starts again.</summary>
    private static List<Curve> Curves(IReadOnlyList<PredictedSymbol> rows)
    {
        bool Continues(int i) =>
            rows[i].Name == rows[i - 1].Name
            && rows[i].Method == rows[i - 1].Method
            && rows[i].Index > rows[i - 1].Index;
        List<Curve> curves = [];
        for (int start = 0; start < rows.Count; start += curves[^1].Points.Length)
        {
            List<(double, double)> points = [];
            double sum = 0;
            for (int i = start; i < rows.Count && (i == start || Continues(i)); i++)
            {
                sum += rows[i].Surprise;
                points.Add((rows[i].Index, sum));
            }

            curves.Add(new Curve(rows[start], [.. points]));
        }

        return curves;
    }

    private sealed record Curve(PredictedSymbol First, (double Index, double Sum)[] Points);
}
