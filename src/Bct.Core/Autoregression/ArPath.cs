using System.Runtime.InteropServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Autoregression;

/// <summary>A path of an autoregressive chain, simulated a step at a time after a given past.</summary>
/// <param name="bins">The past as bins, as long as the tree is deep.</param>
/// <param name="past">The past as values, as long as the order.</param>
internal sealed class ArPath(Chain chain, Codes bins, IEnumerable<double> past, RandomSource random)
{
    private readonly RegressionFamily family = (RegressionFamily)chain.Family;
    private readonly double[] parameters = chain.Parameters();
    private readonly List<double> values = [.. past];

    /// <summary>A series that starts once a past at the data's centre has been forgotten.</summary>
    public static Series Simulate(Chain chain, int length, int settling, RandomSource random, Work work)
    {
        var family = (RegressionFamily)chain.Family;
        double[] past = [.. Enumerable.Repeat(family.Design.Centre, Math.Max(chain.Depth, family.Design.Order))];
        var path = new ArPath(chain, Discretizer.SymbolsOf(family.Thresholds, past), past, random);
        for (int step = -settling; step < length; step++)
        {
            if ((step & 0xFFF) == 0)
            {
                work.Report("Simulating", step, length);
            }

            if (!(Math.Abs(path.Step().Value) < 1e100))
            {
                throw BctException.BadData("Explosive", $"The regimes of {PlainText.Quote(chain.Name)} make the series grow without bound. Model its changes instead, with -Transform Difference.");
            }
        }

        return new Series(chain.Name, CollectionsMarshal.AsSpan(path.values)[^length..].ToArray());
    }

    /// <summary>Adds a value, and returns it with what was expected of it.</summary>
    public (double Value, double Expected) Step()
    {
        ReadOnlySpan<double> leaf = parameters.AsSpan(chain.Shape.LeafBefore(bins, bins.Length) * family.Width, family.Width);
        double expected = RegressionFamily.Expected(leaf, CollectionsMarshal.AsSpan(values)), value = expected + (leaf[^1] * random.Normal());
        values.Add(value);
        bins.Add(Discretizer.SymbolOf(family.Thresholds, value));
        return (value, expected);
    }
}
