using System.Collections;
using Bct.Data;
using Bct.Inference;

namespace Bct.Reading;

/// <summary>
/// Reads data that meets a model, by that model's plan. The plan is tried first. Only if the data is plainly in another
/// container, so that this fails or gives strange symbols, is the container detected again. What the values mean never
/// is.
/// </summary>
internal sealed class LaterData(TreeModel model, Work work)
{
    // Text that is split in the wrong places has strange symbols everywhere: "a b" as characters is a third blanks.
    private const double MostStrange = 0.25;

    // A longer stretch of digits is symbols that were discretised already, not one number.
    private const int LongestNumber = 20;

    public ReadingPlan Plan { get; } = PlanOf(model);

    /// <summary>The plan without what belongs to a single file.</summary>
    private ReadingPlan InAnyContainer =>
        Plan.OfTypedNumbers with
        {
            Values = Plan.Format == DataFormat.Log ? ValueKind.Symbols : Plan.Values,
            Format = DataFormat.Auto,
            IsFormatStated = false,
            Delimiter = null,
            TextEncoding = null,
            Sheet = null,
        };

    /// <summary>The plan for data that is only the values, with no other columns.</summary>
    private ReadingPlan OfValuesAlone =>
        InAnyContainer with
        {
            Columns = [],
            GroupKeys = [],
            SortKeys = [],
            Wide = false,
            Separator = null,
            Weight = null,
            Lifecycle = null,
            Pool = false,
        };

    public IReadOnlyList<object> OfFile(string path)
    {
        if (model is Model && DataFile.Open(path, work.Quiet, HoldsSymbols))
        {
            return DataFile.Open(path, work, AsSymbols);
        }

        var trials = new ReadingTrials(model, Plan, MostStrange, work);
        void Try(ReadingPlan plan, bool mustFit = false) =>
            trials.Try(
                (trialWork, read) =>
                    DataFile.Open(path, trialWork, source => read(Detection.OfFile(source, plan, trialWork))),
                mustFit
            );
        Try(Plan);
        Try(InAnyContainer);
        if (trials.LacksColumns && Plan is { Pattern: null } and not { AsCases: true, IsGrouped: true })
        {
            Try(OfValuesAlone);
        }

        // Piped symbols and older files have no format to say whether a line is one symbol or several words.
        if (Plan is { Format: DataFormat.Auto, Values: ValueKind.Symbols, NamesColumns: false, ByRow: false })
        {
            Try(Plan.Stating(DataFormat.Lines), mustFit: true);
            Try(Plan.Stating(DataFormat.Tokens), mustFit: true);
        }

        return trials.Best();
    }

    /// <summary>Values, or the lines of a file like the model's own if they are not its values.</summary>
    /// <param name="areEvents">Whether a lone string is one symbol, and not its characters.</param>
    public IReadOnlyList<object> OfValues(IList values, string name, bool areEvents)
    {
        if (model is Model && Plan.AreNumbers && values is [string text] && AreDigits(text))
        {
            return DataValues.Of(values, name, Plan with { Values = ValueKind.Symbols }, areEvents, work).Symbols(work);
        }

        var trials = new ReadingTrials(model, Plan, mostStrange: 0, work);
        bool areLines = values.Count > 0 && values.Cast<object?>().All(value => value is string);
        if (!(areLines && Plan.Format == DataFormat.Log))
        {
            trials.Try((trialWork, read) => read(DataValues.Of(values, name, Plan, areEvents, trialWork)));
        }

        // A file of one bare column is its values, and as a table its first line might pass for a header.
        bool isBare = Plan is { Format: DataFormat.Auto or DataFormat.Table, NamesColumns: false, ByRow: false };
        if (areLines && (!isBare || Plan.Pattern is not null))
        {
            trials.Try(
                (trialWork, read) =>
                    SourceFile.Read(
                        name,
                        DataValues.TextOf(values, areMessages: Plan.Format == DataFormat.Log),
                        trialWork,
                        source => read(Detection.OfFile(source, OfLines(), trialWork))
                    )
            );
        }

        return trials.Best();
    }

    /// <param name="open">Gives the objects as rows, each time from the first.</param>
    /// <param name="areTyped">Whether they hold numbers as such, and not as text.</param>
    public IReadOnlyList<object> OfRecords(Func<Rows> open, string name, bool areTyped)
    {
        var trials = new ReadingTrials(model, Plan, MostStrange, work);
        void Try(ReadingPlan plan) =>
            trials.Try((trialWork, read) => read(Detection.OfRows(name, open(), plan, "object", trialWork)));
        if (!areTyped)
        {
            Try(Plan with { Format = DataFormat.Auto });
        }

        Try(Plan.OfTypedNumbers with { Format = DataFormat.Auto });
        if (trials.LacksColumns && Plan is not { AsCases: true, IsGrouped: true })
        {
            Try(OfValuesAlone);
        }

        return trials.Best();
    }

    /// <summary>Whether there are values and each is missing.</summary>
    public bool IsGap(IList values)
    {
        var missing = new MissingValues(Plan);
        return values.Count > 0
            && values
                .Cast<object?>()
                .All(value => value is null or double.NaN or float.NaN || missing.IsListed(SymbolText.Of(value)));
    }

    /// <summary>
    /// A model's plan as it applies to other data. Records and files that were pooled to fit it are still judged one by
    /// one; only groups of rows are pooled, and those of a log always are.
    /// </summary>
    private static ReadingPlan PlanOf(TreeModel model)
    {
        ReadingPlan plan = model.Plan;
        bool isLog = plan.Values == ValueKind.Templates || plan.Pattern is not null;
        ValueKind values =
            plan.Discretizer?.BinWidth is not null ? ValueKind.EventTimes
            : model is not Model || plan.Discretizer is not null ? ValueKind.Numbers
            : plan.Values;
        bool asCases = model is Model { AsCases: true };
        return plan with
        {
            Values = values,
            IsFormatStated = plan.IsFormatStated || plan.Format == DataFormat.Log,
            AsCases = asCases,
            Pool = (plan.Pool && plan.IsGrouped) || (isLog && model is Model),
            Now = new()
            {
                Expected = (model as Model)?.Alphabet,
                MeetsModel = true,
                KeepsTimes = values == ValueKind.Numbers && !asCases,
            },
        };
    }

    private static bool AreDigits(string text) => text.Length > LongestNumber && text.TrimEnd().All(char.IsAsciiDigit);

    /// <summary>
    /// Piped lines have no name to tell their format, and a guess could take a new symbol for a caption.
    /// </summary>
    private ReadingPlan OfLines() =>
        Plan with
        {
            IsFormatStated = Plan.Format != DataFormat.Auto && !Plan.NamesColumns,
            TextEncoding = TextEncodings.Utf8,
            Sheet = null,
        };

    private bool HoldsSymbols(SourceFile source) =>
        ExportedSequences.Marks(source)
        || (
            Plan.AreNumbers
            && !source.IsWorkbook
            && new TextHead(source.HeadText(Plan.TextEncoding), source.IsWhole).Lines is [var first, ..]
            && AreDigits(first)
        );

    private List<Sequence> AsSymbols(SourceFile source)
    {
        if (ExportedSequences.Marks(source))
        {
            return Contents.Arranged(
                source.Name,
                ExportedSequences.Read(source, new ReadOptions()),
                OfValuesAlone,
                work
            );
        }

        using Contents contents = Detection.OfFile(source, OfValuesAlone with { Values = ValueKind.Symbols }, work);
        return contents.Symbols(work);
    }
}
