using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Autoregression;
using Bct.Data;
using Bct.Leaves;

namespace Bct.Checks;

/// <summary>
/// What a baseline made of each of some values. All is on its treatment's scale, and NaN where it could not judge.
/// </summary>
/// <param name="Errors">The value less what was expected, in the baseline's own deviations.</param>
/// <param name="Moves">The size of the change from the value before.</param>
/// <param name="Steps">The step of each, counted so that it has its place in any season.</param>
internal sealed record Followed(double[] Values, double[] Expected, double[] Errors, double[] Moves, long[] Steps)
{
    public Followed Slice(Range range) =>
        new(Values[range], Expected[range], Errors[range], Moves[range], Steps[range]);
}

/// <summary>
/// Predicts values one at a time from a baseline. Its level, slope and season follow them; its regimes learn nothing.
/// </summary>
internal sealed class Follower(ArModel model)
{
    // After so many outliers in a row, the series is taken to have moved for good.
    private const int Patience = 100;

    // A value is not judged while the treatment is so many times as unsure as it was at the end of the baseline.
    private const double Unsettled = 2;

    // A rarer regime has learnt its own points by heart, and its errors on them would flatter it. Its parent stands in.
    private const int FewestInRegime = 200;

    private const double Negligible = 1e-6;

    private readonly Track? track = model.Track is null ? null : new Track(model.Track.Treatment);
    private readonly List<(int Node, double Weight)> governing = [];
    private readonly List<double> lags = [.. new double[model.Order]];
    private readonly Codes bins = new();
    private int known;
    private int held;
    private double last = double.NaN;

    /// <summary>Of the next value.</summary>
    public long Step { get; private set; }

    /// <summary>Forgets the last values, and the level unless told to keep it, and goes to a step.</summary>
    public void Release(long step, bool keepsLevel = false)
    {
        int period = model.Season;
        track?.Skip((((step - Step) % period) + period) % period);
        if (!keepsLevel)
        {
            track?.Release();
        }

        Step = step;
        Break();
    }

    /// <param name="skips">What comes before each value; see <see cref="Spacing"/>.</param>
    /// <param name="isOutlier">Which errors are of values that must not be followed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Followed Follow(double[] values, int[] skips, Func<double, bool> isOutlier, Work work)
    {
        double[] Room() => new double[values.Length];
        var followed = new Followed(
            Array.ConvertAll(values, model.Link.Apply),
            Room(),
            Room(),
            Room(),
            new long[values.Length]
        );
        double vaguest = Unsettled * (model.Track?.Spread ?? 1);
        for (int i = 0; i < values.Length; i++)
        {
            if ((i & 0x3FF) == 0)
            {
                work.Report("Following the series", i, values.Length);
            }

            Pass(skips[i]);
            double value = followed.Values[i];
            (double centre, double spread) =
                track is null ? (0, 1)
                : track.Phase < 0 ? (value, double.PositiveInfinity)
                : (track.Centre, track.Spread);
            bool judged = known >= model.Order && (spread <= vaguest || held > 0);
            (double mean, double deviation) = judged ? Next() : (double.NaN, double.NaN);
            followed.Steps[i] = Step++;
            followed.Expected[i] = centre + (spread * mean);
            followed.Errors[i] = (value - followed.Expected[i]) / (spread * deviation);
            followed.Moves[i] = Math.Abs(value - last);
            last = value;
            if (judged && isOutlier(followed.Errors[i]))
            {
                Hold(mean);
            }
            else
            {
                held = 0;
                Push(track?.Take(values[i]).Surprise ?? value);
            }
        }

        return followed;
    }

    private void Pass(int skip)
    {
        if (skip == Spacing.Afresh)
        {
            Release(0);
        }
        else if (skip > 0)
        {
            track?.Skip(skip);
            Step += skip;
            Break();
        }
    }

    private void Break()
    {
        known = 0;
        held = 0;
        last = double.NaN;
    }

    /// <summary>Goes on as if the value had been the expected one, so that an outlier has no echo.</summary>
    private void Hold(double expected)
    {
        track?.Skip(1);
        Push(expected);
        if (++held == Patience)
        {
            Release(Step);
        }
    }

    private void Push(double seen)
    {
        lags.Add(seen);
        bins.Add(Discretizer.SymbolOf(model.Family.Thresholds, seen));
        known++;
    }

    /// <summary>The mean and deviation of what the regimes see next, averaged over all trees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mean, double Deviation) Next()
    {
        model.Posterior.Governing(bins, bins.Length, Math.Min(known, model.Depth), governing);
        double total = 0;
        double mean = 0;
        double squares = 0;
        int trusted = model.Posterior.Trie.Root;
        foreach ((int node, double weight) in governing)
        {
            trusted = node >= 0 && model.Leaves.Observations(node) >= FewestInRegime ? node : trusted;
            if (weight > Negligible)
            {
                StudentLaw law = model.Leaves.Predictive(trusted, CollectionsMarshal.AsSpan(lags));
                double shift = law.Location - mean;
                total += weight;
                mean += shift * weight / total;
                squares += weight * ((law.Scale * law.Scale) + (shift * (law.Location - mean)));
            }
        }

        return (mean, Math.Sqrt(squares / total));
    }
}
