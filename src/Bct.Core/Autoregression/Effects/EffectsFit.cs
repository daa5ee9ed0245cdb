using Bct.Data;

namespace Bct.Autoregression;

/// <summary>
/// Fits the effect of a series' given columns. The terms depend on the season and the memory of what they leave, and
/// those on the terms, so the two are fitted in turn.
/// </summary>
internal static class EffectsFit
{
    // The first round seeks no season, so that columns that explain one, such as a weekly closing, are given the
    // chance. The second seeks it in what the terms leave, and a third lets both settle.
    private const int Rounds = 3;

    // The latest so many values settle every coefficient, and two years of hours hold each holiday twice.
    private const int MostValues = 20_000;

    public static Effects Of(Series series, int[] seasons, Work work)
    {
        EffectsReview.OfData(series, work);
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
        double[] target = [.. recent.Values];
        double[] left = target;
        TermSearch search;
        Term[] terms;
        for (int round = 1; ; round++)
        {
            int[] periods = round == 1 && seasons.Length == 0 ? [1] : seasons;
            search = new TermSearch(target, regressors, bases, ValuesOf, Filter(recent, left, skips, periods, work));
            terms = search.Choose(work);
            left = [.. target];
            foreach (
                (double[] term, double coefficient) in terms.Select(ValuesOf).Zip(search.Solve(terms).Coefficients)
            )
            {
                left = [.. left.Zip(term, (value, part) => value - (coefficient * part))];
            }

            bool hadSpikes = round < Rounds && RemoveSpikes(target, left);
            if (round == Rounds || (round > 1 && !hadSpikes && terms.Length == 0))
            {
                break;
            }
        }

        (double[] coefficients, double[][] covariance) = search.Solve(terms);
        EffectsReview.AllowForScatter(search, terms, coefficients, covariance, regressors, series.Name, work);
        EffectsReview.WarnIfConfounded(
            search,
            bases.Where(basis => !terms.Any(term => term.Uses(basis.Column))),
            regressors,
            series.Name,
            work
        );
        double LogBayesFactor(int column) =>
            terms.Any(term => term.Uses(column)) ? search.LogBayesFactor(terms, term => term.Uses(column)) : 0;
        double least = series.Values.Min();
        return new Effects(
            regressors,
            terms,
            coefficients,
            covariance,
            [.. terms.Select(term => ValuesOf(term).Average())]
        )
        {
            LogBayesFactors = [.. Enumerable.Range(0, regressors.Length).Select(LogBayesFactor)],
            Observations = rows.Length,
            HasFloor = least == 0 || (least > 0 && series.Values.All(double.IsInteger)),
        };
    }

    /// <summary>
    /// One wild value would hide every effect in the squares. Where one holds much of them, it is put back between its
    /// neighbours, in the values and in what the terms leave of them.
    /// </summary>
    private static bool RemoveSpikes(double[] values, double[] left)
    {
        const double LargestShare = 0.15;
        const int MostRemoved = 5;

        // In fewer values, an ordinary one may hold that share.
        const int Fewest = 100;
        int removed = 0;
        for (; removed < MostRemoved && values.Length >= Fewest; removed++)
        {
            double Spike(int i) =>
                left[i] - ((left[i == 0 ? 2 : i - 1] + left[i == left.Length - 1 ? i - 2 : i + 1]) / 2);
            double[] spikes = [.. Enumerable.Range(0, left.Length).Select(Spike)];
            int wildest = Enumerable.Range(0, spikes.Length).MaxBy(i => Math.Abs(spikes[i]));
            if (Math.Pow(spikes[wildest], 2) <= LargestShare * spikes.Sum(spike => spike * spike))
            {
                break;
            }

            values[wildest] -= spikes[wildest];
            left[wildest] -= spikes[wildest];
        }

        return removed > 0;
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
