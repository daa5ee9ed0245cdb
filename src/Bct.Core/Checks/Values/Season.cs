using System.Runtime.CompilerServices;
using Bct.Autoregression;
using Bct.Data;

namespace Bct.Checks;

/// <summary>What a metric adds to its level at each place in a cycle: a mean for each phase.</summary>
internal sealed class Season
{
    // The level and the terms are fitted in turn. The second turn mends what gaps did to the first.
    private const int Turns = 2;

    // A season must halve the variance. Few cycles of a wandering level are often that alike by chance, so each cycle
    // after the first allows only an eighth of the variance to be left.
    private const double MostLeft = 0.5;
    private const double LeftPerCycle = 0.125;

    private readonly double[] terms;
    private readonly double lastLevel;
    private readonly double slope;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Season(Observation[] past, int period)
    {
        terms = new double[period];
        int[] counts = new int[period];
        double[] levels = [];
        for (int turn = 0; turn < Turns; turn++)
        {
            levels = Levels(past);
            Array.Clear(terms);
            Array.Clear(counts);
            for (int i = 0; i < past.Length; i++)
            {
                if (past[i].Incident == 0)
                {
                    int phase = PhaseOf(past[i].Step);
                    terms[phase] += (past[i].Value - levels[i] - terms[phase]) / ++counts[phase];
                }
            }
        }

        lastLevel = levels[^1];
        slope = (levels[^1] - levels[0]) / Math.Max(past.Length - period, 1);
        Adjusted = new double[past.Length];
        Summary with = default;
        Summary without = default;
        for (int i = 0; i < past.Length; i++)
        {
            // A value is nearer to a mean that it is part of than a new one will be.
            int count = counts[PhaseOf(past[i].Step)];
            double widening = count < 2 ? double.NaN : Math.Sqrt((count + 1.0) / (count - 1));
            double rest = (past[i].Value - levels[i] - At(past[i].Step)) * widening;
            Adjusted[i] = levels[i] + rest;
            if (past[i].Incident == 0 && count >= 2)
            {
                with.Add(rest);
                without.Add(past[i].Value - levels[i]);
            }
        }

        double cycles = with.Count / Math.Max(counts.Count(count => count >= 2), 1.0);
        Variance = with.Variance;
        Matters =
            2 * with.Count > past.Length
            && Variance < without.Variance * Math.Min(MostLeft, LeftPerCycle * (cycles - 1));
        for (int phase = 0; phase < period; phase++)
        {
            terms[phase] = counts[phase] < 2 ? double.NaN : terms[phase];
        }
    }

    public int Period => terms.Length;

    /// <summary>The values that it was fitted to, less their terms, and as scattered as new ones will be.</summary>
    public double[] Adjusted { get; }

    /// <summary>Of a new value about its level and term.</summary>
    public double Variance { get; }

    private bool Matters { get; }

    /// <summary>The periods that the dates or the values suggest.</summary>
    public static int[] Periods(Observation[] past, Cadence? cadence, Work work)
    {
        // An incident stands as the last normal value before it.
        double normal = past[0].Value;
        double[] values = Array.ConvertAll(past, one => normal = one.Incident == 0 ? one.Value : normal);
        int Skip(int i) => (int)Math.Clamp(past[i].Step - past[i - 1].Step - 1, Spacing.Afresh, int.MaxValue);
        return PeriodSearch.Plausible(values, [0, .. Enumerable.Range(1, past.Length - 1).Select(Skip)], cadence, work);
    }

    /// <summary>The one that leaves the least variance; null if none matters. Incidents are left out.</summary>
    public static Season? Best(Observation[] past, IEnumerable<int> periods) =>
        periods
            .Where(period => period > 1 && 2L * period <= past.Length)
            .Select(period => new Season(past, period))
            .Where(season => season.Matters)
            .MinBy(season => season.Variance);

    /// <summary>So many values after the last, if the mean slope goes on from the middle of the last cycle.</summary>
    public double LevelAfter(int values) => lastLevel + (slope * (values + (Period / 2.0)));

    /// <summary>NaN at a phase that came less than twice.</summary>
    public double At(long step) => terms[PhaseOf(step)];

    private int PhaseOf(long step) => (int)(step % Period is < 0 and var before ? before + Period : step % Period);

    /// <summary>The mean of the cycle around each value, less the terms so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Levels(Observation[] past)
    {
        double origin = Array.Find(past, one => one.Incident == 0).Value;
        var sums = new (double Sum, int Count)[past.Length + 1];
        for (int i = 0; i < past.Length; i++)
        {
            (double sum, int count) = sums[i];
            sums[i + 1] =
                past[i].Incident == 0 ? (sum + past[i].Value - origin - At(past[i].Step), count + 1) : sums[i];
        }

        double[] levels = new double[past.Length];
        for (int i = 0; i < past.Length; i++)
        {
            int start = Math.Clamp(i - (Period / 2), 0, past.Length - Period);
            int count = sums[start + Period].Count - sums[start].Count;
            levels[i] =
                count > 0 ? origin + ((sums[start + Period].Sum - sums[start].Sum) / count)
                : i > 0 ? levels[i - 1]
                : origin;
        }

        return levels;
    }
}
