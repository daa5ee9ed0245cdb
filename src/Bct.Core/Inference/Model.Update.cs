using Bct.Data;

namespace Bct.Inference;

public sealed partial class Model
{
    /// <summary>
    /// Adds data, with the result of fitting it all at once. It continues the last run unless told otherwise. If it is
    /// refused or cancelled, the model stays as it was. Nothing may read the model meanwhile.
    /// </summary>
    public void Update(Sequence sequence, bool newRun = false, Work? work = null)
    {
        Add(Comparable(sequence, work ?? Work.None), newRun, work ?? Work.None);
        if (!newRun && !AsCases && sequence.Discretizer is { Transform: not Transform.None })
        {
            work?.Warn(
                $"{PlainText.Quote(sequence.Name)} starts a new run, since its transform left out the change "
                    + "at the join. To continue the last run, give the numbers themselves."
            );
        }
    }

    /// <summary>The same for numbers, which are transformed and discretised as the model's data was.</summary>
    public void Update(Series series, bool newRun = false, Work? work = null)
    {
        lock (Gate)
        {
            if (Continuation(series, DiscretizerFor(series).Transform, newRun) is { } next)
            {
                Add(Comparable(next, work ?? Work.None), newRun, work ?? Work.None);
            }
        }
    }

    private void Add(Sequence sequence, bool newRun, Work work)
    {
        lock (Gate)
        {
            retuned = null;
            supported = null;
            if (AsCases)
            {
                AddCases(sequence, work);
            }
            else
            {
                // Event times are binned from a start, so each file of them is a recording of its own.
                Count(sequence.In(Alphabet), newRun || sequence.Discretizer?.BinWidth is not null, work);
            }

            SymbolCount += sequence.SymbolCount;
            LastValue = sequence.LastValue;
        }
    }

    /// <summary>
    /// New symbols join the alphabet. That takes a new trie, which replaces this one only once it is whole.
    /// </summary>
    private void AddCases(Sequence cases, Work work)
    {
        Model target = this;
        if (cases.Alphabet.MapTo(Alphabet).Contains(-1))
        {
            target = ModelJoin.Of([this], Name, OptionsFor(cases), work);
        }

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
