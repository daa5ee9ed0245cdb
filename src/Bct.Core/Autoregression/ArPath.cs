using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Autoregression;

/// <summary>
/// One step of a path: its value, and the normal law on the linked scale that the value was drawn from.
/// </summary>
internal readonly record struct PathStep(double Value, double Centre, double Spread, Link Link)
{
    public double Expected => Link.Mean(Centre, Spread);
}

/// <summary>A path of an autoregressive chain, simulated a step at a time after a given past.</summary>
/// <param name="bins">The past as bins, as long as the tree is deep.</param>
/// <param name="past">The past as values, as long as the order.</param>
/// <param name="random">Null for the path with no noise.</param>
internal sealed class ArPath(Chain chain, Codes bins, ReadOnlySpan<double> past, RandomSource? random)
{
    private readonly RegressionFamily family = (RegressionFamily)chain.Family;
    private readonly double[] parameters = chain.Parameters();
    private readonly List<double> values = [.. past];

    /// <summary>What no regime may expect to pass.</summary>
    public ForecastBounds Bounds { get; init; } = ForecastBounds.None;

    /// <summary>What makes values of the chain's, if those are a treatment's innovations.</summary>
    public KalmanFilter.Outlook? Outlook { get; init; }

    /// <summary>A series that starts once a past at the data's centre has been forgotten.</summary>
    /// <param name="model">
    /// The chain's, if it was drawn from one: its trend and season then go on from where its data ends.
    /// </param>
    public static Series Simulate(Chain chain, ArModel? model, int length, int settling, RandomSource random, Work work)
    {
        var family = (RegressionFamily)chain.Family;
        double[] past = [.. Enumerable.Repeat(family.Design.Centre, Math.Max(chain.Depth, family.Design.Order))];
        var path = new ArPath(chain, Discretizer.SymbolsOf(family.Thresholds, past), past, random)
        {
            Bounds = model?.Bounds ?? ForecastBounds.None,
        };
        KalmanFilter? filter = model?.Filter?.Clone();
        double[] series = new double[length];
        for (int step = -settling; step < length; step++)
        {
            if (step % StepsPerReport.Medium == 0)
            {
                work.Report("Simulating", step, length);
            }

            double value = path.Step().Value;
            if (filter is not null && step >= 0)
            {
                value = filter.Treatment.Link.Undo(filter.Centre + (filter.Spread * value));
                filter.Take(value);
            }

            series[Math.Max(step, 0)] =
                Math.Abs(value) < ArModel.LargestValue
                    ? value
                    : throw BctException.BadData(
                        "Explosive",
                        $"The regimes of {PlainText.Quote(chain.Name)} make the series grow without bound. "
                            + "Model its changes instead, with -Transform Difference."
                    );
        }

        return new Series(chain.Name, series);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PathStep Step()
    {
        ReadOnlySpan<double> leaf = parameters.AsSpan(
            chain.Shape.LeafBefore(bins, bins.Length) * family.Width,
            family.Width
        );
        double expected = Bounds.Clamp(RegressionFamily.Expected(leaf, CollectionsMarshal.AsSpan(values)));
        double value = expected + (leaf[^1] * (random?.Normal() ?? 0));
        values.Add(value);
        bins.Add(Discretizer.SymbolOf(family.Thresholds, value));
        if (Outlook is null)
        {
            return new PathStep(value, expected, leaf[^1], default);
        }

        (double centre, double spread) = Outlook.Step(value);
        return new PathStep(
            Outlook.Link.Undo(centre + (spread * value)),
            centre + (spread * expected),
            spread * leaf[^1],
            Outlook.Link
        );
    }
}
