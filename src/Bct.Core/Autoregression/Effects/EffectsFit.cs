using Bct.Data;

namespace Bct.Autoregression;

/// <summary>
/// Fits the effect of a series' given columns. The terms depend on the season and the memory of what they leave, and
/// those on the terms, so the two are fitted in turn.
/// </summary>
internal static class EffectsFit
{
    private const int Rounds = 3;

    // The latest so many values settle every coefficient, and two years of hours hold each holiday twice.
    private const int MostValues = 20_000;
    private const int FewestValues = 12;

    public static Effects Of(Series series, int[] seasons, Work work)
    {
        Review(series, work);
        Series recent = series.Last(MostValues);
        int[] rows = [.. recent.Rows()];
        Regressor[] regressors = Array.ConvertAll(GivenValues.At(series.Given, rows), Regressor.Of);
        var known = new RegressorRows(
            regressors,
            GivenValues.At(series.Given, Enumerable.Range(rows[0], rows[^1] + 1 - rows[0]))
        );
        double[] ValuesOf(Term term)
        {
            double? memory = null;
            double[] all = term.Values(known, ref memory);
            return Array.ConvertAll(rows, row => all[row - rows[0]]);
        }

        Basis[] bases = [.. regressors.SelectMany((one, i) => TermSearch.BasesOf(one, i, known.Numbers[i]))];
        int[] skips = Spacing.Of(recent);
        double[] left = recent.Values;
        for (int round = 1; ; round++)
        {
            Whitening filter = Filter(recent, left, skips, seasons, work);
            var search = new TermSearch(recent.Values, regressors, bases, ValuesOf, filter);
            Term[] terms = search.Choose(work);
            (double[] coefficients, double[][] covariance) = search.Solve(terms);
            double[][] values = Array.ConvertAll(terms, ValuesOf);
            left =
            [
                .. recent.Values.Select(
                    (value, i) => value - values.Select((term, j) => coefficients[j] * term[i]).Sum()
                ),
            ];
            if (round == Rounds || terms.Length == 0)
            {
                return new Effects(
                    regressors,
                    terms,
                    coefficients,
                    covariance,
                    [.. values.Select(term => term.Average())]
                )
                {
                    LogBayesFactors =
                    [
                        .. regressors.Select(
                            (_, i) =>
                                terms.Any(term => term.Uses(i)) ? search.LogBayesFactor(terms, term => term.Uses(i)) : 0
                        ),
                    ],
                    Observations = rows.Length,
                    HasFloor =
                        series.Values.Min() is >= 0 and var least
                        && (least == 0 || series.Values.All(double.IsInteger)),
                };
            }
        }
    }

    private static void Review(Series series, Work work)
    {
        if (series.Transform != Transform.None)
        {
            throw GivenValues.Refusal("-Transform", series.Name);
        }

        if (series.ValueCount < FewestValues)
        {
            throw BctException.BadData(
                "TooShort",
                $"{PlainText.Quote(series.Name)} has {series.ValueCount} values, and given columns need {FewestValues}."
            );
        }

        ArModel.RequireInRange(series);
        Array.ForEach(series.Given, column => Covariate.Of(column).Review(series.Name, series.RowCount, work));
    }

    /// <summary>With the period that has the most evidence, by Schwarz's measure.</summary>
    private static Whitening Filter(Series series, double[] values, int[] skips, int[] seasons, Work work)
    {
        var left = new Series(series.Name, values, series.Runs, series.MissingCount) { Times = series.Times };
        IEnumerable<int> periods =
            seasons.Length > 0 ? seasons : PeriodSearch.Propose(left, skips, work).Select(one => one.Period);
        return periods
            .Where(period => 2L * period <= values.Length)
            .Append(1)
            .Select(period => new Whitening(values, skips, period))
            .MinBy(filter =>
                (values.Length * Math.Log(filter.Apply(values).Average(value => value * value)))
                + (filter.Parameters * Math.Log(values.Length))
            )!;
    }
}
