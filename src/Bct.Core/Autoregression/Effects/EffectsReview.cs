using Bct.Data;

namespace Bct.Autoregression;

/// <summary>Says where the effects of a series' given columns cannot be fitted, or cannot be trusted.</summary>
internal static class EffectsReview
{
    // Fewer leave too little to judge a term by, once the level, the trend and the memory are fitted.
    private const int FewestValues = 12;

    /// <summary>
    /// An effect that is a share of the level is no fixed amount. Its scatter joins its coefficient's variance.
    /// </summary>
    public static void AllowForScatter(
        TermSearch search,
        Term[] terms,
        double[] coefficients,
        double[][] covariance,
        Regressor[] regressors,
        string name,
        Work work
    )
    {
        // Twice the usual spread, which few rows do not reach by chance.
        const double Unsteady = 4;

        // A scatter below this share of the effect changes no one's plans.
        const double Slight = 0.05;
        for (int i = 0; i < terms.Length; i++)
        {
            if (
                terms[i] is { IsPlain: true, Basis.Kind: BasisKind.Level }
                && search.Scatter(terms[i], terms) is var (on, off)
                && on > Math.Max(Unsteady * off, Math.Pow(Slight * coefficients[i], 2))
            )
            {
                covariance[i][i] += on - off;
                work.Warn(
                    $"The effect of {terms[i].Text(regressors)} on {PlainText.Quote(name)} is no fixed amount, "
                        + "so its forecasts are rough. "
                        + "If it is a share of the level, model the logarithms of the values."
                );
            }
        }
    }

    public static void WarnIfConfounded(
        TermSearch search,
        IEnumerable<Basis> bases,
        Regressor[] regressors,
        string name,
        Work work
    )
    {
        IEnumerable<Term> plain = bases.Select(basis => new Term(basis)).Where(term => term.IsPlain);
        foreach (var column in plain.GroupBy(term => term.Basis.Column).Where(terms => terms.All(search.IsConfounded)))
        {
            work.Warn(
                $"The given column {PlainText.Quote(regressors[column.Key].Name)} all but repeats the trend or the "
                    + $"season of {PlainText.Quote(name)}, so its own effect cannot be told. "
                    + "A forecast will not follow a change in it."
            );
        }
    }

    public static void OfData(Series series, Work work)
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
}
