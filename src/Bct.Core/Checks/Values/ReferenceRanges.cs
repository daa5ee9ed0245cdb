using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// What is normal for a metric: its season, and the range of each view, as some past values show them.
/// </summary>
internal sealed class ReferenceRanges
{
    // With no baseline a quarter of the stretches may hold faults, so a fault that comes in more than four is normal.
    private const int StretchesPerFault = 4;
    private const int MostStretches = 16;
    private const int ShortestStretch = 10;

    private readonly Summary[] usual;
    private readonly Summary[][] repeated;
    private readonly double deviations;
    private readonly double scale;

    /// <summary>Leaves <see cref="Averages"/> at the last of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReferenceRanges(Observation[] past, Season? season, WatchOptions options)
    {
        Season = season;
        MovingAverage[] views = MovingAverages.For(options.Window);
        Summary values = default;
        Summary moves = default;
        for (int i = 0; i < past.Length; i++)
        {
            double move = i > 0 && past[i - 1].Incident == 0 ? Math.Abs(past[i].Value - past[i - 1].Value) : 0;
            values.Add(past[i].Incident == 0 ? past[i].Value : double.NaN);
            moves.Add(past[i].Incident == 0 && move > 0 ? move : double.NaN);
        }

        Averages = new MovingAverages(views, values, moves.Mean);
        scale = Math.Max(Math.Abs(values.Lowest), Math.Abs(values.Highest));
        deviations = -Normal.InvCDF(0, 1, options.Alpha / (2.0 * views.Length * options.Per));

        usual = new Summary[views.Length];
        List<Summary[]> incidents = [];
        for (int i = 0; i < past.Length; i++)
        {
            if (past[i].Incident != 0 && (i == 0 || past[i].Incident != past[i - 1].Incident))
            {
                incidents.Add(new Summary[views.Length]);
            }

            Averages.Add(past[i], season?.Adjusted[i] ?? double.NaN, season is not null, learns: true);
            Tally(past[i].Incident == 0 ? usual : incidents[^1], Averages.Values);
        }

        repeated =
        [
            .. views.Select(
                (_, view) => incidents.Select(incident => incident[view]).Where(one => one.Count > 0).ToArray()
            ),
        ];
        Ranges = new NormalRange[views.Length];
        Learn(new Summary[views.Length]);
    }

    public Season? Season { get; }

    public MovingAverages Averages { get; }

    public NormalRange[] Ranges { get; }

    /// <summary>What a view's signal usually is.</summary>
    public double Centre(int view) => Averages.SignalAt(view, Ranges[view].Mean);

    /// <summary>Moves the views on to a new value.</summary>
    /// <param name="shift">What is added to its step.</param>
    public void See(Observation one, int shift, bool learns) =>
        Averages.Add(one, one.Value - Season?.At(one.Step + shift) ?? double.NaN, Season is not null, learns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Tally(Summary[] summaries, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            summaries[i].Add(values[i]);
        }
    }

    /// <summary>Takes more of each view's values for normal.</summary>
    public void Learn(Summary[] more)
    {
        for (int i = 0; i < usual.Length; i++)
        {
            usual[i].Add(more[i]);
            Ranges[i] = NormalRange.Of(Averages.Views[i], usual[i], repeated[i], deviations, scale);
        }
    }

    /// <summary>
    /// For values that have no baseline but themselves: each view's range is that of their stretches, without the few
    /// in which it is farthest out.
    /// </summary>
    public void Trim(Observation[] all)
    {
        int count = Math.Clamp(all.Length / ShortestStretch, 2, MostStretches);
        Summary[][] stretches = [.. Enumerable.Range(0, count).Select(_ => new Summary[usual.Length])];
        for (int i = 0; i < all.Length; i++)
        {
            Averages.Add(all[i], Season?.Adjusted[i] ?? double.NaN, Season is not null, learns: false);
            Tally(stretches[(long)i * count / all.Length], Averages.Values);
        }

        for (int view = 0; view < usual.Length; view++)
        {
            Summary[] own = [.. stretches.Select(stretch => stretch[view]).Where(one => one.Count > 0)];
            double middle = own.Select(one => one.Mean).Median();
            usual[view] = default;
            foreach (
                Summary one in own.OrderBy(one => Math.Max(one.Highest - middle, middle - one.Lowest))
                    .SkipLast((count + StretchesPerFault - 1) / StretchesPerFault)
            )
            {
                usual[view].Add(one);
            }
        }

        Learn(new Summary[usual.Length]);
    }
}
