using System.Runtime.InteropServices;
using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Forecasting;

/// <summary>
/// Takes a model's treatment through its own past again, to say what a chain of it would have forecast from there.
/// </summary>
internal sealed class ModelReplay(ArModel model, Timeline past)
{
    private readonly KalmanFilter? filter = model.Filter is null ? null : new KalmanFilter(model.Filter.Treatment);

    // What the regimes saw, and its bins. Before the start, that is the centre.
    private readonly List<double> seen = [];
    private readonly Codes bins = new();
    private int step;

    private int Needed => Math.Max(model.Order, model.Depth);

    /// <summary>Goes on until so many values have come; at least one.</summary>
    public void MoveTo(int origin)
    {
        while (seen.Count < Needed)
        {
            See(model.Family.Design.Centre);
        }

        for (; step < origin; step++)
        {
            if (filter is not null && !past.IsKnown(step))
            {
                filter.Skip(1);
            }

            See(
                filter is null ? past.Values[step]
                : past.IsKnown(step) ? filter.Take(past.Values[step]).Innovation
                : 0
            );
        }
    }

    /// <summary>The law of the next value.</summary>
    public PathStep Next(Chain chain, double[] parameters)
    {
        ReadOnlySpan<double> leaf = parameters.AsSpan(
            chain.Shape.LeafBefore(bins, bins.Length) * model.Family.Width,
            model.Family.Width
        );
        double expected = model.Bounds.Clamp(RegressionFamily.Expected(leaf, CollectionsMarshal.AsSpan(seen)));
        (double centre, double spread) = filter is null ? (0, 1) : (filter.Centre, filter.Spread);
        return new PathStep(double.NaN, centre + (spread * expected), spread * leaf[^1], model.Link);
    }

    /// <summary>For each chain, what its path with no noise expects.</summary>
    public double[][] Ahead(Chain[] chains, int steps)
    {
        KalmanFilter.Outlook? outlook = filter?.Ahead(steps);
        return Array.ConvertAll(chains, chain =>
        {
            outlook?.Restart();
            var path = new ArPath(
                chain,
                Codes.Of(bins.ToArray(bins.Length - Needed, Needed)),
                CollectionsMarshal.AsSpan(seen)[^model.Order..],
                null
            )
            {
                Bounds = model.Bounds,
                Outlook = outlook,
            };
            return Enumerable.Range(0, steps).Select(_ => path.Step().Expected).ToArray();
        });
    }

    private void See(double value)
    {
        seen.Add(value);
        bins.Add(Discretizer.SymbolOf(model.Family.Thresholds, value));
    }
}
