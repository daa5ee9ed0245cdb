namespace Bct.Checks;

/// <summary>
/// Places values that have no times in a season: where they were expected, unless they fit elsewhere far better.
/// </summary>
internal sealed class PhaseSearch(Season season)
{
    // In squared deviations. Another place must fit better by less than an alarm needs, or it would come too late; and
    // one outlier counts for no more than an alarm does.
    private const double Better = 12;
    private const double MostMisfit = 25;

    // A short cycle is matched several times over.
    private const int FewestValues = 48;

    // With all values at hand, so many cycles are matched. Each is gone through for every shift.
    private const int CyclesMatched = 4;

    private readonly double[] misfits = new double[season.Period];
    private readonly double variance = Math.Max(season.Variance, double.Epsilon);

    /// <summary>What to add to the expected steps.</summary>
    public int Shift { get; private set; }

    public int Count { get; private set; }

    public bool IsDone => Count >= Math.Max(season.Period, FewestValues);

    public void Add(Observation one)
    {
        Count++;
        int best = 0;
        for (int shift = 0; shift < misfits.Length; shift++)
        {
            double miss = one.Value - season.LevelAfter(Count) - season.At(one.Step + shift);
            misfits[shift] += miss * miss / variance is < MostMisfit and var misfit ? misfit : MostMisfit;
            best = misfits[shift] < misfits[best] ? shift : best;
        }

        Shift = misfits[best] + Better < misfits[0] ? best : 0;
    }

    /// <summary>For values that are all at hand. Their level may be any.</summary>
    public static int ShiftOf(Observation[] values, Season season)
    {
        Observation[] first = [.. values.Take(CyclesMatched * Math.Max(season.Period, FewestValues))];

        // The values show a smooth season in noise, and their changes one on a level that trends or wanders.
        (int Shift, double Gain) Best(bool ofChanges)
        {
            double Misfit(int shift)
            {
                Summary rest = default;
                double before = ofChanges ? double.NaN : 0;
                foreach (Observation one in first)
                {
                    double adjusted = one.Value - season.At(one.Step + shift);
                    rest.Add(adjusted - before);
                    before = ofChanges ? adjusted : 0;
                }

                return 2 * rest.Count > first.Length ? rest.Variance : double.PositiveInfinity;
            }

            int shift = Enumerable.Range(0, season.Period).MinBy(Misfit);
            return (shift, first.Length * Math.Log(Misfit(0) / Misfit(shift)));
        }

        (int best, double gain) = ((bool[])[false, true]).Select(Best).MaxBy(one => one.Gain);
        return gain > MostMisfit ? best : 0;
    }
}
