using Bct.Data;

namespace Bct.Checks;

/// <summary>Tests a series for single values, and for stretches, beyond all that its baseline allows.</summary>
internal sealed class OutlierShifts(SeriesPair pair, double alpha)
{
    // A leap of so many times the baseline's whole range fails, however heavy the tails.
    private const double Vast = 10;

    private readonly Series series = pair.Series;
    private readonly Measured past = pair.Past;
    private readonly Measured now = pair.Now;

    /// <summary>
    /// A value is judged by its error, or by its level if nothing comes before it. One at a usual level just after an
    /// outlier is only its echo.
    /// </summary>
    public Shift Outliers()
    {
        Func<double, bool> Beyond(double[] sample)
        {
            (double low, double high) = new TailLaw([.. sample.Where(double.IsFinite)]).Limits(
                Math.Log(now.Values.Length / alpha)
            );
            return one => one < low || one > high;
        }

        Func<double, bool> isFarError = Beyond(past.Errors);
        Func<double, bool> isFarLevel = pair.HasLevel ? Beyond(past.Levels) : _ => false;
        (double lowest, double highest) = (
            past.Levels.Where(double.IsFinite).Min(),
            past.Levels.Where(double.IsFinite).Max()
        );
        Summary usual = pair.Baseline.Values;
        double leap = Vast * (usual.Highest - usual.Lowest);
        bool IsVast(int at) =>
            Math.Abs(now.Values[at] - usual.Mean) > leap
            && Math.Abs(now.Values[at] - (at == 0 ? past.Values[^1] : now.Values[at - 1])) > leap;
        bool IsEcho(int at) =>
            pair.HasLevel
            && at > 0
            && now.Levels[at] >= lowest
            && now.Levels[at] <= highest
            && now.Errors[Math.Max(at - ArResiduals.Order, 0)..at].Any(isFarError);
        int[] found =
        [
            .. Enumerable
                .Range(0, now.Values.Length)
                .Where(at =>
                    IsVast(at)
                    || (double.IsNaN(now.Errors[at]) && isFarLevel(now.Levels[at]))
                    || (isFarError(now.Errors[at]) && !IsEcho(at))
                ),
        ];
        double share = (double)found.Length / now.Values.Length;
        return new Shift(share, found.Any(IsVast) ? 1 : share, () =>
        {
            double middle = SeriesPair.Middle(past.Levels);
            double Gap(int at) =>
                pair.InUnits(now.Values[at], pair.HasLevel ? now.Levels[at] - middle : now.Errors[at])
                    is var gap
                        and not double.NaN
                    ? gap
                    : now.Values[at] - usual.Mean;
            int worst = pair.HasLevel ? found.MaxBy(at => Math.Abs(Gap(at))) : found[0];
            long index = Run.OriginOf(series.Runs, worst);
            string place = series.Times is { } times ? TimeAxis.Shown(times.At(index)) : $"index {index}";
            string count = found.Length == 1 ? "One value is" : $"{found.Length:N0} values are";
            return $"{count} beyond what the baseline's errors allow. "
                + $"The {(pair.HasLevel ? "farthest" : "first")}, at {place}, "
                + $"is {IncidentWords.Against(now.Values[worst], Gap(worst))}.";
        });
    }

    /// <summary>
    /// A fault that fills a small part of the data moves no mean of all of it, but the detector sees it.
    /// </summary>
    public Shift Incidents(Work work)
    {
        Anomaly[] severe = Array.FindAll(
            IncidentSearch.Find(series, pair.Baseline, new AnomalyOptions { Alpha = alpha }, work),
            row => row.IsSevere && row.Symbols.Count >= ScoreShifts.FewestScores
        );
        double share = Math.Min((double)severe.Sum(row => row.Symbols.Count) / series.ValueCount, 1);
        return new Shift(share, share, () => $"There is an incident at {severe[0].Place}. {severe[0].Reason}");
    }
}
