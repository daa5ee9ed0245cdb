using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Inference;

public partial class Model
{
    // Held weakly, so that a figure that nobody can read any more is never worked out.
    private ConditionalWeakTable<Lazy<double>, object?>? deferred;

    /// <summary>
    /// Adds data, with the result of fitting it all at once. It continues the last run unless told otherwise. If it is
    /// refused or cancelled, the model stays as it was. Nothing may read the model meanwhile.
    /// </summary>
    public void Update(Sequence sequence, bool newRun = false, Work? work = null)
    {
        (long First, long Last)? learnt = Plan.Clock?.Span;
        Sequence comparable = Comparable(sequence, work ?? Work.None);
        long known = SymbolCount;
        bool isAgain = !newRun && !AsCases && Profile?.IsStartOf(comparable) == true;
        SettleDeferred(work ?? Work.None);
        Add(comparable, newRun, work ?? Work.None);
        if (isAgain)
        {
            work?.Warn(
                $"The first {known:N0} lines of {PlainText.Quote(sequence.Name)} have just the messages that the model "
                    + $"{PlainText.Quote(Name)} had learnt. If it is the same log, they now count twice. "
                    + "Give an update only the new lines."
            );
        }

        // Events may share a time, so none is skipped. Cases that start later may well overlap the ends of earlier
        // ones.
        if (
            !newRun
            && learnt is var (first, last)
            && sequence.Plan.Clock?.Span is var (from, to)
            && (AsCases ? from <= first || to == last : from < last)
        )
        {
            work?.Warn(
                $"{PlainText.Quote(sequence.Name)} starts at {TimeAxis.Shown(new DateTime(from))}, and the model "
                    + $"{PlainText.Quote(Name)} had already learnt up to {TimeAxis.Shown(new DateTime(last))}. "
                    + "Rows that are in both now count twice. Give an update only the new rows."
            );
        }

        if (!newRun && !AsCases && sequence.Discretizer is { Transform: not Transform.None })
        {
            work?.Warn(
                $"{PlainText.Quote(sequence.Name)} starts a new run, since its transform left out the change "
                    + "at the join. To continue the last run, give the numbers themselves."
            );
        }
    }

    /// <summary>
    /// The same for numbers, which are transformed and discretised as the model's data was. Dated rows that it has
    /// learnt already are skipped.
    /// </summary>
    public void Update(Series series, bool newRun = false, Work? work = null)
    {
        lock (Gate)
        {
            work ??= Work.None;
            Transform transform = DiscretizerFor(series).Transform;
            long? last = newRun ? null : Plan.Clock?.Span?.Last + (series.Plan.Clock?.Offset ?? 0);
            ReviewMissing(series.Before(transform), work);
            if (
                NewRows.Of(series.Before(transform), Name, Plan, last, null, work) is { } rows
                && Continuation(rows, transform, newRun) is { } next
            )
            {
                SettleDeferred(work);
                Add(Comparable(next, work), newRun, work);
            }
        }
    }

    /// <summary>A figure of the model as it is now, worked out when it is first read or before an update.</summary>
    internal Lazy<double> Defer(Func<double> measure)
    {
        var figure = new Lazy<double>(measure, LazyThreadSafetyMode.PublicationOnly);
        LazyInitializer.EnsureInitialized(ref deferred).Add(figure, null);
        return figure;
    }

    private protected virtual void Add(Sequence sequence, bool newRun, Work work)
    {
        lock (Gate)
        {
            retuned = null;
            supported = null;
            LogProfile? profile = Profile is null ? null : LogProfile.Sum([Profile, LogSurvey.Of(sequence, work)]);
            if (AsCases)
            {
                AddCases(sequence, work);
            }
            else if (sequence.Shapes is not null && Admitting(sequence, work) is var wider && wider != this)
            {
                wider.Count(sequence.In(wider.Alphabet), newRun, work);
                Become(wider);
            }
            else
            {
                // Event times are binned from a start, so each file of them is a recording of its own.
                Count(sequence.In(Alphabet), newRun || sequence.Discretizer?.BinWidth is not null, work);
            }

            Profile = profile ?? Profile;
            Waits = sequence.Waits is null ? Waits : Waits.Sum([Waits, sequence.Waits]);
            SymbolCount += sequence.SymbolCount;
            LastValue = sequence.LastValue;
            KeepClock(sequence.Plan);
        }
    }

    private void SettleDeferred(Work work)
    {
        foreach ((Lazy<double> figure, _) in deferred ?? [])
        {
            work.Cancellation.ThrowIfCancellationRequested();
            _ = figure.Value;
        }

        deferred = null;
    }

    /// <summary>
    /// New symbols join the alphabet. That takes a new trie, which replaces this one only once it is whole.
    /// </summary>
    private void AddCases(Sequence cases, Work work)
    {
        Model target = Admitting(cases, work);
        cases = cases.In(target.Alphabet);
        var variants = new CaseVariants([.. target.Variants!.All, .. CaseVariants.In(cases)]);
        target.Count(cases, newRun: true, work);
        Become(target);
        Variants = variants;
    }

    private void Count(Sequence sequence, bool newRun, Work work)
    {
        Leaves.MakeRoomFor(Observations + sequence.SymbolCount);
        var addition = new Addition(sequence.Codes, sequence.Runs, newRun, sequence.EndsInGap, Skipped: Depth);
        Append(addition, work, (node, item) => Leaves.Writable.Add(node, sequence.Codes[item], 1));
    }
}
