using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Autoregression;
using Bct.Data;

namespace Bct.Checks;

/// <summary>
/// Judges a metric value by value. An incident starts when a view leaves its normal range, and lasts until all have
/// been back for a while. Values outside incidents are learnt, and so is an incident that goes on. All that it knows is
/// the last few thousand values, from which it learns afresh now and then.
/// </summary>
internal sealed class MetricDetector
{
    /// <summary>
    /// Within an incident, a fault is worse if a view at once goes so many times as far out as it has been. A mean can
    /// only double from one value of a fault to the next.
    /// </summary>
    public const double Escalation = 2.5;

    // The search for a period takes as long as judging tens of thousands of values, so it comes ever more seldom.
    private const int MostBetweenSearches = 100_000;

    private readonly List<Observation> memory;
    private readonly WatchOptions options;
    private readonly Cadence? cadence;
    private readonly Work work;
    private readonly Incident incident;
    private readonly Summary[] block;
    private readonly double[] reached;
    private readonly long[] lastOut;
    private PhaseSearch? placing;
    private int[] periods;
    private long nextFit;
    private long nextSearch;
    private long alarmAt;
    private int incidents;
    private int inBlock;

    // The values in a row that have been far out; negative once an incident has had such a run.
    private int farRun;

    /// <param name="period">That of the baseline's own season, or 1.</param>
    public MetricDetector(Observation[] past, Cadence? cadence, int period, WatchOptions options, Work work)
    {
        (memory, this.cadence, this.options, this.work) = ([.. past], cadence, options, work);
        periods = [period];
        incident = new Incident(options, options.Quiet, past.Length);
        Reference = Fitted();
        block = new Summary[Reference.Ranges.Length];
        (reached, lastOut) = (new double[block.Length], new long[block.Length]);
    }

    /// <summary>For reference ranges that are given, and stay.</summary>
    public MetricDetector(ReferenceRanges reference, WatchOptions options)
    {
        (memory, Reference, work, periods) = ([default], reference, Work.None, []);
        this.options = options with { Fixed = true };
        incident = new Incident(this.options, options.Quiet);
        block = new Summary[Reference.Ranges.Length];
        (reached, lastOut) = (new double[block.Length], new long[block.Length]);
    }

    public ReferenceRanges Reference { get; private set; }

    /// <summary>The last value, at its step.</summary>
    public Observation Last => memory[^1];

    public bool InIncident => incident.IsOpen;

    /// <summary>Whether the last value made an incident the new normal.</summary>
    public bool HasAccepted { get; private set; }

    /// <summary>The values so far, those of the baseline included.</summary>
    private long Count => incident.Count;

    /// <summary>The last so many values.</summary>
    public double[] Latest(int values) => [.. memory.TakeLast(values).Select(one => one.Value)];

    /// <summary>Lets the next values find their own place in the season.</summary>
    public void LosePhase()
    {
        Place();
        placing = Reference.Season is { } season ? new PhaseSearch(season) : null;
    }

    /// <summary>Returns the view that raises an alarm at this value, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Judge(Observation one)
    {
        Tidy(one.Step - Last.Step, ref one);
        placing?.Add(one);
        Reference.See(one, placing?.Shift ?? 0, learns: !options.Fixed);
        incident.Advance();
        bool wasOpen = InIncident;
        int alarm = Alarming(wasOpen);
        if (alarm >= 0)
        {
            incidents += wasOpen ? 0 : 1;
            alarmAt = Count;
            MarkLast(inBlock, incidents);
            ClearBlock();
        }

        memory.Add(one with { Incident = InIncident ? incidents : 0 });
        if (incident.IsOver)
        {
            EndIncident();
        }
        else if (!InIncident && !options.Fixed)
        {
            ReferenceRanges.Tally(block, Reference.Averages.Values);
            inBlock++;
        }

        return alarm;
    }

    /// <summary>Learns what the values so far allow, before the next is judged.</summary>
    private void Tidy(long ahead, ref Observation next)
    {
        HasAccepted = false;
        if (placing is { IsDone: true })
        {
            Place();
            next = next with { Step = Last.Step + ahead };
        }

        if (!options.Fixed && !InIncident && placing is null && Count >= nextFit)
        {
            Reference = Fitted();
            ClearBlock();
        }
        else if (inBlock >= options.Quiet)
        {
            // Values are learnt in blocks, so that a fault that takes some steps to build is not learnt on its way.
            Reference.Learn(block);
            ClearBlock();
        }
        else if (options.Fixed && placing is null && memory.Count > History.Kept + options.Window)
        {
            memory.RemoveRange(0, History.Kept);
        }
    }

    private void Place()
    {
        foreach (ref Observation one in CollectionsMarshal.AsSpan(memory)[^(placing?.Count ?? 0)..])
        {
            one = one with { Step = one.Step + placing!.Shift };
        }

        placing = null;
    }

    /// <summary>Of the views that start an incident or show a worse fault, the one that is farthest out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Alarming(bool wasOpen)
    {
        (int View, double Reach) worst = (-1, 0);
        for (int view = 0; view < reached.Length; view++)
        {
            double reach = Reference.Ranges[view].Reach(Reference.Averages.Values[view]);

            // A level that has been back for a while can leave anew. A jump after a while is only the way back.
            bool isBack =
                Count - lastOut[view] > options.Quiet && Reference.Averages.Views[view].Signal <= Signal.Adjusted;
            reached[view] = isBack ? 0 : reached[view];
            if (reach > 1)
            {
                // A mean that still spans the last alarm, or the jumps and moves after it, only tells of that. So does
                // a view that has just had enough values.
                int width = Reference.Averages.Views[view].Width;
                bool isPastAlarm = Count - alarmAt >= (width == 1 ? 1 : 2 * width) && Reference.Averages.WasKnown(view);
                bool isNews = !wasOpen || (isPastAlarm && reach > Escalation * Math.Max(reached[view], 1));
                double telling = Reference.Averages.Views[view].Signal == Signal.Surprise ? 1 : reach;
                worst = isNews && telling > worst.Reach ? (view, telling) : worst;
                reached[view] = Math.Max(reached[view], reach);
                lastOut[view] = Count;
                incident.Raises(severity: 1);
            }
        }

        return Lasts() is >= 0 and var lasting && worst.View < 0 ? lasting : worst.View;
    }

    /// <summary>
    /// The view in which a run of far values has just become long, if that run raised no alarm itself: an outage is
    /// worse than a higher spike before it. Else -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Lasts()
    {
        int far = -1;
        for (int view = 0; view < reached.Length && farRun >= 0; view++)
        {
            bool isLevel = Reference.Averages.Views[view].IsSingleValue;
            far = isLevel && Reference.Ranges[view].Reach(Reference.Averages.Values[view]) > Escalation ? view : far;
        }

        farRun =
            farRun < 0 ? farRun
            : far < 0 ? 0
            : farRun + 1;
        if (farRun < Reference.Averages.Recent)
        {
            return -1;
        }

        farRun = -1;
        return Count - alarmAt >= 2 * Reference.Averages.Recent ? far : -1;
    }

    private void EndIncident()
    {
        HasAccepted = incident.IsLasting;
        if (HasAccepted)
        {
            Place();

            // The old normal is forgotten, or a return to it could never be an incident. So is the change itself.
            memory.RemoveRange(0, Math.Max(memory.Count - (options.Patience - options.Window), 0));
            MarkLast(memory.Count, 0);
        }

        incident.Close();
        farRun = 0;
        Array.Clear(reached);
        nextFit = Count;
    }

    private void MarkLast(long values, int number)
    {
        foreach (ref Observation one in CollectionsMarshal.AsSpan(memory)[^(int)Math.Min(values, memory.Count)..])
        {
            one = one with { Incident = number };
        }
    }

    private void ClearBlock()
    {
        Array.Clear(block);
        inBlock = 0;
    }

    private ReferenceRanges Fitted()
    {
        memory.RemoveRange(0, Math.Max(memory.Count - History.Kept, 0));
        Observation[] past = [.. memory];
        if (Count >= nextSearch)
        {
            periods = [.. Season.Periods(past, cadence, work).Union(periods.Take(1))];
            nextSearch = Count + Math.Min(Count / 2, MostBetweenSearches);
        }

        nextFit = Count + (past.Length / 2);
        var season = Season.Best(past, periods);
        periods = season is null ? periods : [.. periods.Prepend(season.Period).Distinct()];
        return new ReferenceRanges(past, season, options);
    }
}
