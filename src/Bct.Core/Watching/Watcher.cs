using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Storage;

namespace Bct.Watching;

/// <summary>
/// Watches a stream against a baseline, which is not changed. An alarm depends on nothing later than its item. To carry
/// on after a restart, it judges the last items of the old stream again, in silence.
/// </summary>
internal sealed class Watcher
{
    // So many alarms within what is remembered are far more than long tails bring.
    private const int ManyAlarms = 10;

    private readonly TreeModel baseline;
    private readonly ReadingPlan plan;
    private readonly RowStream rows;
    private readonly CellStream cells;
    private readonly StreamDetector detector;
    private readonly Queue<StreamItem> journal = new();
    private readonly Work work;
    private long count;

    // The indices of the last few; null once it has warned of them.
    private Queue<long>? alarms = new();

    // Until a later row comes, those up to this time were watched before the restart.
    private long? watchedUntil;
    private bool hasSkipped;

    public Watcher(TreeModel baseline, WatchOptions options, WatchState? state, Work work)
    {
        if (baseline is ConditionalModel or ArModel { Effects: not null })
        {
            throw GivenValues.Refusal("Watching", baseline.Name);
        }

        (this.baseline, this.work) = (baseline, work);
        plan = new LaterData(baseline, work).Plan;
        (rows, cells) = (
            new RowStream(plan, work),
            new CellStream(plan, (baseline as ArModel)?.Ending.Cadence?.Hours is not null, work)
        );
        detector = new StreamDetector(baseline, plan, options, work);
        if (state is not null)
        {
            Resume(state);
        }
    }

    public WatchState State => new(WatchState.Format, Fingerprint, count, [.. journal]) { Header = rows.Header };

    private string Fingerprint =>
        baseline switch
        {
            ArModel series => $"{series.Observations} values, {PlainText.Number(series.LogEvidence, 9)}",
            _ => $"{((Model)baseline).Observations} symbols, {PlainText.Number(((Model)baseline).LogEvidence, 9)}",
        };

    /// <summary>
    /// Takes a value, a symbol or a line. One that cannot be read is an error, and counts as missing.
    /// </summary>
    public Alarm? Take(object? item) => Take(item, null);

    /// <summary>The same for an object with columns.</summary>
    public Alarm? TakeRow(ColumnSource row) => Take(null, row);

    /// <summary>Takes the rows of a series in turn, with their times.</summary>
    public IEnumerable<Alarm> TakeAll(Series series)
    {
        series = series.Original ?? series;
        return TakeAll(series.Runs, at => series.Values[at], series.Times);
    }

    /// <summary>
    /// Takes the symbols of a sequence in turn. A log's or a discretised one's are not what was read.
    /// </summary>
    public IEnumerable<Alarm> TakeAll(Sequence sequence) =>
        plan.Values == ValueKind.Symbols && sequence is { Shapes: null, AsCases: false }
            ? TakeAll(sequence.Runs, at => sequence.Alphabet.Texts[sequence.Codes[at]], null)
            : throw BctException.Argument(
                "UnsupportedInput",
                $"{PlainText.Quote(sequence.Name)} cannot be watched against {PlainText.Quote(baseline.Name)}. "
                    + "Pipe the lines or numbers themselves, or give it to Find-BctAnomaly."
            );

    private IEnumerable<Alarm> TakeAll(Run[] runs, Func<int, object> itemAt, TimeAxis? times)
    {
        long row = 0;
        foreach (Run run in runs)
        {
            for (; row < run.Origin + run.Length; row++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                object? item = row < run.Origin ? null : itemAt(run.Start + (int)(row - run.Origin));
                if (Take(item, null, times?.At(row), mayBeRow: false) is { } alarm)
                {
                    yield return alarm;
                }
            }
        }
    }

    private Alarm? Take(object? item, ColumnSource? row, DateTime? at = null, bool mayBeRow = true)
    {
        long index = count++;
        string? line = item as string;
        bool isRow = row is not null;
        (long Ticks, DateTime Shown)? time = null;
        StreamItem read = default;
        try
        {
            isRow = isRow || (mayBeRow && line is not null && !detector.Knows(line) && rows.IsRow(line, out row));
            if (isRow && row is null)
            {
                return null;
            }

            (object? value, object? clock) = row is null ? (item, at) : rows.Read(row);
            time = cells.Time(clock);
            if (time?.Ticks <= watchedUntil)
            {
                if (!hasSkipped)
                {
                    hasSkipped = true;
                    work.Warn(
                        $"Rows up to {TimeAxis.Shown(new DateTime(watchedUntil!.Value))} were watched before the "
                            + "restart, and are skipped."
                    );
                }

                return null;
            }

            read = Read(value, time?.Ticks, index);
        }
        catch (BctException)
        {
            Judge(default);
            throw;
        }

        watchedUntil = null;
        if (Judge(read) is not { } alert)
        {
            return null;
        }

        WarnIfMany(index);
        return new Alarm(baseline.Name, index, alert.Score, alert.Reason)
        {
            Time = time?.Shown,
            Line = isRow || detector.IsOfLog ? line ?? read.Text : null,
        };
    }

    private void WarnIfMany(long index)
    {
        alarms?.Enqueue(index);
        if (alarms?.Count == ManyAlarms && index - alarms.Dequeue() is < Incident.Memory and var items)
        {
            alarms = null;
            work.Warn(
                $"There were {ManyAlarms} alarms in {items + 1:N0} items. If the stream is healthy, the baseline "
                    + $"{PlainText.Quote(baseline.Name)} does not describe it and -Alpha does not hold. "
                    + "Fit it to more data, or keep only the rows of a high Score."
            );
        }
    }

    private StreamItem Read(object? value, long? time, long index)
    {
        if (!plan.AreNumbers)
        {
            return new StreamItem(null, value is null ? null : SymbolText.Of(value), time);
        }

        // A value too large to square is as vast as any.
        const double Largest = 1e100;
        double number = cells.Number(value, index);
        return new StreamItem(double.IsNaN(number) ? null : Math.Clamp(number, -Largest, Largest), null, time);
    }

    private Alert? Judge(StreamItem item)
    {
        journal.Enqueue(item);
        if (journal.Count > Incident.Memory)
        {
            journal.Dequeue();
        }

        return detector.Judge(item);
    }

    private void Resume(WatchState state)
    {
        if (state.Baseline != Fingerprint)
        {
            throw BctException.Argument(
                "StateMismatch",
                $"The file in -State was written for another baseline than {PlainText.Quote(baseline.Name)}. "
                    + "Delete it to start afresh, or name another."
            );
        }

        foreach (StreamItem item in state.Items)
        {
            try
            {
                Judge(item);
            }
            catch (BctException)
            {
                // It was told when the item first came.
            }
        }

        detector.Resume();
        rows.Header = state.Header;
        count = state.Count;
        watchedUntil = plan.AreNumbers ? state.Items.LastOrDefault(item => item.Time is not null).Time : null;
        work.Note($"{baseline.Name}: carrying on after {PlainText.Count(count, "item")}.");
    }
}
