using Bct.Data;
using Bct.Inference;

namespace Bct.Reading;

/// <summary>
/// Readings of one input for a model, in order of preference. The first that fits the model stands, and later ones are
/// not made; if none does, the one that fits best. Only the reading that stands gives its warnings.
/// </summary>
/// <param name="plan">The model's, as it applies to later data.</param>
/// <param name="mostStrange">The share of its symbols that a reading may have outside the model, and still fit.</param>
internal sealed class ReadingTrials(TreeModel model, ReadingPlan plan, double mostStrange, Work work)
{
    // The complete plans that have been read by, as text.
    private readonly HashSet<string> tried = [];
    private (IReadOnlyList<object> Data, double Strange, List<string> Warnings)? best;
    private BctException? firstError;

    /// <summary>Detects some contents, and hands them to a function that reads them.</summary>
    public delegate IReadOnlyList<object>? Trial(Work work, Func<Contents, IReadOnlyList<object>?> read);

    /// <summary>
    /// Whether the plan's columns were not found, or its wide rows may be no rows at all. Bad or strange values in the
    /// right columns are no reason to look at others.
    /// </summary>
    public bool LacksColumns => tried.Count == 0 || (plan.Wide && best is not null);

    /// <param name="mustFit">Whether it counts only if it fits, and not merely because no other could be made.</param>
    public void Try(Trial trial, bool mustFit = false)
    {
        if (best?.Strange <= mostStrange)
        {
            return;
        }

        List<string> warnings = [];
        Work trialWork = work.WarningTo(warnings.Add);
        string? settled = null;
        IReadOnlyList<object>? ReadIfNew(Contents contents)
        {
            using (contents)
            {
                settled = contents.Plan.ToString();
                return tried.Contains(settled) ? null : Read(contents, trialWork);
            }
        }

        try
        {
            if (trial(trialWork, ReadIfNew) is { } data)
            {
                double strange = StrangeShare(data);
                bool isBetter = mustFit ? strange <= mostStrange : best is null || strange < best.Value.Strange;
                best = isBetter ? (data, strange, warnings) : best;
            }
        }
        catch (BctException error)
        {
            firstError ??= error;
        }

        if (settled is not null)
        {
            tried.Add(settled);
        }
    }

    /// <summary>If no reading could be made, it throws the error of the first.</summary>
    public IReadOnlyList<object> Best()
    {
        best?.Warnings.ForEach(work.Warn);
        return best?.Data ?? throw firstError!;
    }

    /// <summary>A field that was renamed or stopped leaves little to judge, and that little may look fine.</summary>
    private static void WarnIfMostlyMissing(string name, long present, long missing, Work trialWork)
    {
        if (missing > present)
        {
            trialWork.Warn(
                $"{missing:N0} of the {present + missing:N0} values of {PlainText.Quote(name)} are missing, "
                    + "so only the rest met the model."
            );
        }
    }

    /// <summary>The sequences or series of some contents, whose plan is the model's or derived from it.</summary>
    private IReadOnlyList<object> Read(Contents contents, Work trialWork)
    {
        if (
            plan.Column is { } lacking
            && contents.Plan.Column is { } taken
            && !taken.Equals(lacking, StringComparison.OrdinalIgnoreCase)
        )
        {
            trialWork.Warn(
                $"{PlainText.Quote(contents.Name)} has no column {PlainText.Quote(lacking)}, which the model "
                    + $"{PlainText.Quote(model.Name)} was read from, so {PlainText.Quote(taken)} was read in its place."
            );
        }

        if (!plan.AreNumbers)
        {
            List<Sequence> symbols = contents.Symbols(trialWork);
            foreach (Sequence sequence in symbols)
            {
                StraySymbols.ReviewAgainst(plan.Now.Expected!, sequence, trialWork);
                WarnIfMostlyMissing(sequence.Name, sequence.SymbolCount, sequence.MissingCount, trialWork);
            }

            return symbols;
        }

        List<Series> numbers = contents.Numbers(trialWork);
        numbers.ForEach(series => WarnIfMostlyMissing(series.Name, series.ValueCount, series.MissingCount, trialWork));
        if (contents.Plan.AsCases)
        {
            List<Sequence> parts = Discretizing.Apply(contents.Name, numbers, plan.Discretizer!.Later, trialWork);
            return Contents.Arranged(contents.Name, parts, contents.Plan, trialWork);
        }

        numbers.ForEach(series => WarnIfDiscrete(series, trialWork));
        return numbers;
    }

    /// <summary>
    /// The share of the symbols that the model lacks; 1 if rows that should be sequences hold one value each.
    /// </summary>
    private double StrangeShare(IReadOnlyList<object> data)
    {
        long count = 0;
        long strange = 0;
        long runs = 0;
        foreach (object one in data)
        {
            if (one is Sequence sequence)
            {
                count += sequence.SymbolCount - (sequence.AsCases ? sequence.RunCount : 0);
                strange += sequence.CountOutside(plan.Now.Expected!);
            }

            count += (one as Series)?.ValueCount ?? 0;
            runs += (one as Sequence)?.RunCount ?? ((Series)one).RunCount;
        }

        bool isWide = ((data[0] as Sequence)?.Plan ?? ((Series)data[0]).Plan) is { Wide: true };
        return isWide && runs > 1 && count == runs ? 1 : (double)strange / count;
    }

    private void WarnIfDiscrete(Series series, Work trialWork)
    {
        // Fewer values could be small whole numbers by chance.
        const int Fewest = 10;
        if (
            model is Model symbols
            && series.ValueCount >= Fewest
            && series.Values.All(value => double.IsInteger(value) && value >= 0 && value < symbols.Alphabet.Count)
        )
        {
            trialWork.Warn(
                $"{PlainText.Quote(series.Name)} was taken for measurements and discretised by "
                    + $"{symbols.Discretization}, as the model's data was. If it is already symbols, "
                    + "pass it through ConvertTo-BctSequence first."
            );
        }
    }
}
