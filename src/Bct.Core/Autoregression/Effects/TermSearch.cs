using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Autoregression;

/// <summary>
/// Chooses the terms of a regression one at a time, each while it adds to the evidence, as in Friedman's (1991)
/// adaptive splines. The evidence is Schwarz's, less the price of picking a term from among many.
/// </summary>
internal sealed class TermSearch
{
    // Knots lie at the twelfths of a column. Finer ones change little, since two near knots make one in between.
    private const int Knots = 12;

    // Each term needs so many values, and more than so many terms are too many to read or to wait for.
    private const int ValuesPerTerm = 6;
    private const int MostTerms = 40;
    private const int MostCandidates = 600;

    // A term that was picked from among many must rest on about so many rows. One odd value can make any look good.
    private const double FewestRows = 3;

    // With a smaller share of its variance left by the trend and the season, a column can show next to nothing.
    private const double LeastOwn = 1e-3;

    // What is left of a vector after rounding, as a share of its square.
    private const double Rounding = 1e-12;

    // A smaller carry is as good as none, and a greater one as a trend.
    private const double LeastCarry = 0.1;
    private const double MostCarry = 0.99;

    // Effects that linger for about one and a half to ten steps.
    private static readonly double[] Carries = [0.3, 0.6, 0.8, 0.9];

    private readonly Regressor[] regressors;
    private readonly Func<Term, double[]> valuesOf;
    private readonly Whitening filter;
    private readonly Basis[] bases;
    private readonly double[] target;
    private readonly double[] time;
    private readonly double leastSquares;

    /// <param name="valuesOf">A term at the rows of the values.</param>
    public TermSearch(
        double[] values,
        Regressor[] regressors,
        Basis[] bases,
        Func<Term, double[]> valuesOf,
        Whitening filter
    )
    {
        this.regressors = regressors;
        this.bases = bases;
        this.valuesOf = valuesOf;
        this.filter = filter;
        target = filter.Apply(values);
        time = filter.Apply([.. Enumerable.Range(0, values.Length).Select(i => (double)i)]);
        leastSquares = Rounding * Spread(values);
    }

    /// <summary>The values that are left to judge terms by.</summary>
    public int Freedom => target.Length - filter.Parameters - 1;

    /// <summary>The functions of one column that are tried.</summary>
    public static IEnumerable<Basis> BasesOf(Regressor regressor, int column, IEnumerable<double> numbers)
    {
        IEnumerable<Basis> levels = regressor.Levels.Select(level => new Basis(column, BasisKind.Level, Level: level));
        if (regressor.Range is null)
        {
            return regressor.Levels.Length == 2 ? levels.Where(one => one.Level != "").TakeLast(1) : levels;
        }

        double[] knots = Discretizer.EqualFrequency([.. numbers.Order()], Knots);
        return
        [
            new Basis(column, BasisKind.Line),
            .. knots.Select(knot => new Basis(column, BasisKind.Hinge, knot)),
            .. knots.Select(knot => new Basis(column, BasisKind.Step, knot)),
            .. levels,
        ];
    }

    public Term[] Choose(Work work)
    {
        List<Term> chosen = Forward(work);

        // A term that came early may have stood in for later ones.
        while (
            chosen.Count > 0
            && chosen
                .Select(term => (Term: term, Gain: LogBayesFactor([.. chosen], term.Equals)))
                .MinBy(one => one.Gain)
                is { Gain: < 0 } weakest
        )
        {
            work.Cancellation.ThrowIfCancellationRequested();
            chosen.Remove(weakest.Term);
        }

        return [.. chosen];
    }

    /// <summary>For some terms, against those of them that are left when some are dropped.</summary>
    public double LogBayesFactor(Term[] terms, Predicate<Term> drops) =>
        (Freedom - terms.Length) / 2.0 * Math.Log(Squares(Array.FindAll(terms, term => !drops(term))) / Squares(terms))
        - Array.FindAll(terms, drops).Sum(Price);

    /// <summary>Whether a term varies, but almost only as the trend and the season do.</summary>
    public bool IsConfounded(Term term) =>
        valuesOf(term) is var values && Alone(term, []) is var left && Dot(left, left) < LeastOwn * Spread(values);

    /// <summary>
    /// For a term that is on or off: the variance of what all the terms leave where it is on, and elsewhere.
    /// </summary>
    public (double On, double Off) Scatter(Term term, Term[] terms)
    {
        double[] left = Without([.. target], Axes(terms));
        ILookup<bool, double> squares = valuesOf(term)[^left.Length..]
            .Zip(left)
            .ToLookup(row => row.First != 0, row => row.Second * row.Second);
        return (squares[true].DefaultIfEmpty().Average(), squares[false].DefaultIfEmpty().Average());
    }

    /// <summary>The mean square of what some terms leave.</summary>
    private double Variance(Term[] terms) => Squares(terms) / Math.Max(Freedom - terms.Length, 1);

    /// <summary>The least-squares coefficients, and their covariance.</summary>
    public (double[] Coefficients, double[][] Covariance) Solve(Term[] terms)
    {
        double[][] left = [.. terms.Select(term => Alone(term, terms))];
        double[] squares = Array.ConvertAll(left, one => Dot(one, one));
        double variance = Variance(terms);
        return (
            [.. left.Select((one, i) => Dot(one, target) / squares[i])],
            [
                .. left.Select(
                    (one, i) =>
                        left.Select((other, j) => variance * Dot(one, other) / squares[i] / squares[j]).ToArray()
                ),
            ]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (int i = 0; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    /// <summary>
    /// About how many rows make up the product of two vectors: the square of its robust standard score.
    /// </summary>
    private static double Agreeing(double[] one, double[] other) =>
        Math.Pow(Dot(one, other), 2) / one.Zip(other, (a, b) => a * b * a * b).Sum();

    private static double Spread(double[] values) =>
        values.Average() is var mean ? values.Sum(value => (value - mean) * (value - mean)) : 0;

    /// <summary>Takes from a vector its part along some others, which are at right angles to each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Without(double[] vector, IEnumerable<double[]> axes)
    {
        foreach (double[] axis in axes)
        {
            double share = Dot(vector, axis) / Math.Max(Dot(axis, axis), double.Epsilon);
            for (int i = 0; i < vector.Length; i++)
            {
                vector[i] -= share * axis[i];
            }
        }

        return vector;
    }

    private List<Term> Forward(Work work)
    {
        List<Term> chosen = [];
        List<double[]> axes = [time];
        double[] left = Without([.. target], axes);
        Dictionary<Term, (double[] Left, double Least)> candidates = [];
        void Offer(IEnumerable<Term> terms)
        {
            foreach (
                Term term in terms
                    .Where(term => !candidates.ContainsKey(term))
                    .TakeWhile(_ => candidates.Count < MostCandidates)
            )
            {
                double[] values = valuesOf(term);
                candidates[term] = (Without(filter.Apply(values), axes), Rounding * Spread(values));
            }
        }

        double Gain(Term term)
        {
            (double[] vector, double least) = candidates[term];
            double square = Dot(vector, vector);
            double before = Math.Max(Dot(left, left), leastSquares);
            double after = Math.Max(before - (Math.Pow(Dot(vector, left), 2) / square), leastSquares);
            double gain = ((Freedom - chosen.Count - 1) / 2.0 * Math.Log(before / after)) - Price(term);
            return square > least && least > 0 && gain > 0 && (term.IsPlain || Agreeing(vector, left) >= FewestRows)
                ? gain
                : -1;
        }

        Offer(bases.Select(basis => new Term(basis)));
        Offer(
            bases
                .Select(basis => new Term(basis))
                .Where(term => term.IsPlain)
                .SelectMany(term => Variations(term, all: false))
                .OrderBy(term => term.Regime is not null)
                .Take(MostCandidates / 2)
        );
        while (
            chosen.Count < Math.Min(MostTerms, Freedom / ValuesPerTerm)
            && candidates.Keys.MaxBy(Gain) is { } best
            && Gain(best) > 0
        )
        {
            work.Report("Fitting the given columns", chosen.Count, MostTerms);
            double[] axis = [.. candidates[best].Left];
            chosen.Add(best);
            axes.Add(axis);
            foreach (double[] vector in candidates.Values.Select(one => one.Left).Append(left))
            {
                Without(vector, [axis]);
            }

            Offer(Variations(best, all: true));
        }

        return chosen;
    }

    /// <summary>
    /// The term with an effect that lingers, and with one that another column switches on or scales.
    /// </summary>
    /// <param name="all">Whether a regime may be a range of numbers too.</param>
    private IEnumerable<Term> Variations(Term term, bool all)
    {
        // If each value feeds the next, so does an effect on it: that is the carry of the series' own persistence.
        double[] carries = [.. Carries, Math.Round(Math.Clamp(filter.Persistence, LeastCarry, MostCarry), 2)];
        bool IsRegime(Basis basis) =>
            basis.Kind is BasisKind.Level or BasisKind.Line || (all && basis.Kind == BasisKind.Step);
        Basis[] others = term.Regime is null ? Array.FindAll(bases, basis => basis.Column != term.Basis.Column) : [];
        return
        [
            term with
            {
                Carry = 0,
                IsDelayed = true,
            },
            .. carries.Select(carry => term with { Carry = carry, IsDelayed = false }),
            .. others.Where(IsRegime).Select(regime => term with { Regime = regime }),
            .. all && IsRegime(term.Basis)
                ? others.Select(basis => term with { Basis = basis, Regime = term.Basis })
                : [],
        ];
    }

    private double Price(Term term)
    {
        const int Variants = 6;
        int ofColumn = bases.Count(basis => basis.Column == term.Basis.Column && basis.Kind == term.Basis.Kind);
        double choices =
            (double)regressors.Length
            * ofColumn
            * (term.IsPlain ? 1 : Variants)
            * (term.Regime is null ? 1 : bases.Length);
        return (Math.Log(target.Length) / 2) + Math.Log(choices);
    }

    private List<double[]> Axes(IEnumerable<Term> terms)
    {
        List<double[]> axes = [time];
        foreach (Term term in terms)
        {
            axes.Add(Without(filter.Apply(valuesOf(term)), axes));
        }

        return axes;
    }

    /// <summary>What the other terms and the time leave of one.</summary>
    private double[] Alone(Term term, Term[] all) =>
        Without(filter.Apply(valuesOf(term)), Axes(all.Where(other => other != term)));

    private double Squares(Term[] terms) =>
        Without([.. target], Axes(terms)) is var left ? Math.Max(Dot(left, left), leastSquares) : 0;
}
