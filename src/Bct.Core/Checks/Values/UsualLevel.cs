using Bct.Autoregression;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// Where a baseline's values lie in the long run, at each place in their season. A prediction follows the series, so
/// only this sees how far it has strayed.
/// </summary>
internal sealed class UsualLevel
{
    // With fewer independent values than this, the baseline wanders and has shown no level of its own.
    private const double FewestIndependent = 15;

    // Data is taken to start elsewhere in the season than where the baseline ended if that is so much likelier, in
    // logarithms.
    private const double ShiftEvidence = 10;
    private const int MostMatched = 4000;

    // A season that the baseline's treatment lacks must cut the variance so many times.
    private const double SeasonGain = 2;

    // A value is ordinary unless it is among this share of the farthest on its side, if the baseline has shown its
    // range by so many independent values.
    private const double Rare = 0.005;
    private const double FewestForRange = 8;

    private readonly double[] means;
    private readonly bool trends;
    private readonly (double Low, double High) usual;

    /// <param name="periods">Those that its season may have.</param>
    public UsualLevel(Followed past, bool[] usable, Treatment? treatment, int[] periods, double trimmed)
    {
        int own = treatment?.Period ?? 1;
        double[] values = [.. past.Values.Select((value, i) => usable[i] ? value : double.NaN)];
        (means, Sample) = periods
            .Where(period => period % own == 0)
            .Prepend(own)
            .Distinct()
            .Select(period => Profile(values, past.Steps, period))
            .Where(profile => profile.Means.Length == own || !profile.Means.Any(double.IsNaN))
            .MinBy(profile =>
                profile.Departures.Where(double.IsFinite).Variance() * (profile.Means.Length == own ? 1 : SeasonGain)
            );
        double[] known = [.. Sample.Where(double.IsFinite)];
        Memory = Ranks.Memory(known);
        Independent = known.Length / Memory;
        Deviation = known.StandardDeviation();
        Tails = new TailLaw(known, trimmed);
        usual = (known.Quantile(Rare), known.Quantile(1 - Rare));
        double drift = known.Length < 2 ? 0 : Correlation.Pearson(known, known.Select((_, i) => (double)i));
        trends = treatment is { Slope: > 0, SlopeStep: 0 } && drift * drift * known.Length > 9;
        Holds = Independent >= FewestIndependent && Deviation > 0 && !trends;
    }

    /// <summary>Whether the baseline keeps to a level at all.</summary>
    public bool Holds { get; }

    /// <summary>Whether that level does not even wander, so that separate data starts at it too.</summary>
    public bool IsFixed => Holds && Memory < 2;

    /// <summary>The baseline's own departures from it.</summary>
    public double[] Sample { get; }

    /// <summary>How many of those in a row are worth one independent one.</summary>
    public double Memory { get; }

    public double Independent { get; }

    public double Deviation { get; }

    public TailLaw Tails { get; }

    public int Period => means.Length;

    public double At(long step) => means[step % means.Length];

    /// <summary>Whether a value is where the baseline often was.</summary>
    public bool IsOrdinary(double value, long step) =>
        !trends && Independent >= FewestForRange && value - At(step) >= usual.Low && value - At(step) <= usual.High;

    /// <summary>The departure of each value.</summary>
    public double[] Of(Followed followed) => [.. followed.Values.Select((value, i) => value - At(followed.Steps[i]))];

    /// <summary>
    /// The departure that normal ones pass with a probability, given the doubt about their mean and deviation.
    /// </summary>
    public double Limit(double probability) =>
        Deviation
        * -StudentT.InvCDF(
            0,
            Math.Sqrt(1 + (1 / Independent)),
            Independent - 1,
            Math.Clamp(probability / 2, 1e-12, 0.4)
        );

    /// <summary>
    /// The phase at which some values start: the expected one, unless they plainly match the season elsewhere.
    /// </summary>
    public int Match(double[] values, int[] skips, int expected)
    {
        int period = means.Length;
        int count = Math.Min(values.Length, Math.Min(MostMatched, (4 * period) + 200));
        count = Array.IndexOf(skips, Spacing.Afresh, 0, count) is > 0 and var restart ? restart : count;
        double Misfit(int start)
        {
            var departures = new RunningStatistics();
            for (long i = 0, phase = start; i < count; i++, phase++)
            {
                phase += i == 0 ? 0 : skips[i];
                if (values[i] - means[phase % period] is var departure && !double.IsNaN(departure))
                {
                    departures.Push(departure);
                }
            }

            return departures.Variance;
        }

        int best = Enumerable.Range(0, period).MinBy(Misfit);
        return count * Math.Log(Misfit(expected) / Misfit(best)) / 2 > ShiftEvidence ? best : expected;
    }

    /// <summary>The mean at each phase, and each value's departure from it.</summary>
    private static (double[] Means, double[] Departures) Profile(double[] values, long[] steps, int period)
    {
        double[] sums = new double[period];
        int[] counts = new int[period];
        foreach ((double value, long step) in values.Zip(steps).Where(pair => !double.IsNaN(pair.First)))
        {
            sums[step % period] += value;
            counts[step % period]++;
        }

        // A value is nearer to a mean that it is part of than a new one will be.
        double Widening(int count) => Math.Sqrt((count + 1.0) / (count - 1));
        double[] means = [.. sums.Zip(counts, (sum, count) => count < 2 ? double.NaN : sum / count)];
        return (
            means,
            [.. values.Zip(steps, (value, step) => (value - means[step % period]) * Widening(counts[step % period]))]
        );
    }
}
