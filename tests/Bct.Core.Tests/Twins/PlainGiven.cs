using Bct.Data;
using Bct.Inference;
using CsCheck;
using MathNet.Numerics;

namespace Bct.Tests;

/// <summary>A case with given columns, and the plain sums and lists of all its trees.</summary>
/// <param name="Columns">The values of each, for all runs end to end.</param>
internal sealed record PlainGiven(Case Data, int[][] Columns)
{
    /// <summary>Few enough trees to list.</summary>
    public static readonly Gen<PlainGiven> Small = Of((2, 0, 2), (2, 1, 1), (2, 2, 1), (3, 1, 1), (2, 1, 2));

    public static readonly Gen<PlainGiven> Larger = Of((2, 4, 2), (3, 3, 1), (4, 2, 3), (12, 2, 2));

    public Sequence Sequence =>
        Data.Sequence.Beside([
            .. Columns.Select((column, i) => GivenValues.Of($"c{i}", column.Select(value => $"{value}"))),
        ]);

    private Point[] Points =>
        [
            .. Data
                .Runs.SelectMany(run => run.Select((symbol, at) => (run, symbol, at)))
                .Select(
                    (one, row) =>
                        (
                            one.at,
                            Point: new Point(
                                one.symbol,
                                [.. one.run.Take(one.at).Reverse(), Data.Symbols],
                                [.. Columns.Select(column => column[row])]
                            )
                        )
                )
                .Where(one => Data.Padded || one.at >= Data.Depth)
                .Select(one => one.Point),
        ];

    public ConditionalModel Fit() => (ConditionalModel)Model.Fit(Sequence, Data.Options);

    /// <summary>The prior times the evidence of every tree.</summary>
    public double[] Trees() =>
        Fold(
            Points,
            0,
            [],
            leaf => new[] { leaf },
            (a, b) => [.. a, .. b],
            (a, b) => [.. from x in a from y in b select x * y]
        );

    /// <summary>Their sum over the first so many points, with no context shared or left out.</summary>
    public double LogEvidence(int points = int.MaxValue) =>
        Math.Log(Fold([.. Points.Take(points)], 0, [], leaf => leaf, (a, b) => a + b, (a, b) => a * b));

    public override string ToString() =>
        $"{Data} given {string.Join(" | ", Columns.Select(column => string.Join(',', column)))}";

    private static Gen<PlainGiven> Of(params (int Symbols, int Depth, int Columns)[] sizes) =>
        from size in Gen.OneOfConst(sizes)
        from runs in Case.Run(size.Symbols, size.Depth + 2, 25).Array[1, 3]
        let length = runs.Sum(run => run.Length)
        from columns in Case.Run(2, length, length).Array[size.Columns]
        from padded in Gen.Bool
        from beta in Gen.OneOfConst<double?>(null, 0.5, 0.9, 0.05)
        from concentration in Gen.OneOfConst(0.5, 0.05, 3.0)
        select new PlainGiven(new Case(size.Symbols, size.Depth, runs, padded, beta, concentration), columns);

    private T Fold<T>(
        Point[] points,
        int depth,
        int[] asked,
        Func<double, T> one,
        Func<T, T, T> either,
        Func<T, T, T> both
    )
    {
        int[] left = [.. Enumerable.Range(0, Columns.Length).Except(asked)];
        double rest = 1 - (left.Length / 16.0);
        double beta = depth == Data.Depth ? 1 : Data.Beta ?? 1 - Math.Pow(2, 1 - Data.Symbols);
        T Below(Func<Point, bool> holds, int deeper, int[] more) =>
            Fold([.. points.Where(holds)], deeper, more, one, either, both);
        T trees = one(rest * beta * Evidence(points));
        if (depth < Data.Depth)
        {
            IEnumerable<T> children = Enumerable
                .Range(0, Data.Arity)
                .Select(symbol =>
                    Below(point => point.Past[depth] == symbol, symbol == Data.Symbols ? Data.Depth : depth + 1, asked)
                );
            trees = either(trees, children.Aggregate(one(rest * (1 - beta)), both));
        }

        foreach (int column in left)
        {
            IEnumerable<T> children = Columns[column]
                .Distinct()
                .Select(value => Below(point => point.Given[column] == value, depth, [.. asked, column]));
            trees = either(trees, children.Aggregate(one(1 / 16.0), both));
        }

        return trees;
    }

    private double Evidence(Point[] points)
    {
        static double Rising(double start, int count) =>
            SpecialFunctions.GammaLn(start + count) - SpecialFunctions.GammaLn(start);
        return Math.Exp(
            points.GroupBy(point => point.Symbol).Sum(same => Rising(Data.Concentration, same.Count()))
                - Rising(Data.Symbols * Data.Concentration, points.Length)
        );
    }

    private sealed record Point(int Symbol, int[] Past, int[] Given);
}
