using System.Collections;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>
/// An <see cref="InputCmdlet"/> that reads files and values as symbols or numbers: as a model's own data was read, if
/// they will be set against one, and else by what they look like.
/// </summary>
public abstract class ReadingCmdlet : InputCmdlet
{
    /// <summary>How files and loose values are read.</summary>
    private protected virtual ReadOptions Reading => new();

    /// <summary>
    /// The fitted model that the data will be set against, if any. Data is then read as that model's was.
    /// </summary>
    private protected virtual TreeModel? Standard => null;

    /// <summary>The reader of data that meets that model.</summary>
    private protected LaterData? Later => Standard is { } model ? new LaterData(model, Work) : null;

    /// <summary>Whether that model is of a table, so that objects are its rows.</summary>
    private bool TakesRows => Standard?.Plan is { NamesColumns: true } or { ByRow: true };

    /// <summary>Whether numbers that are plainly no symbols are read as a series, and not refused.</summary>
    private protected virtual bool TakesMeasurements => false;

    /// <summary>The value of -AsSeries, for a cmdlet that has it.</summary>
    private protected virtual bool? NumbersAreValues => null;

    private protected override bool ArraysAreCases => Standard is Model { AsCases: true };

    private protected override bool IsLoose(object? item) =>
        Values.IsScalar(item) || (TakesRows && Records.IsRow(item));

    private protected override IEnumerable<object> ReadFile(string path) =>
        Later?.OfFile(path)
        ?? SymbolsOrSeries(
            work => DataFile.ReadSequences(path, Reading, work),
            () => DataFile.ReadSeries(path, null, Work)
        );

    private protected override IEnumerable<object> ReadValues(IList values)
    {
        if (Later is not { } later)
        {
            return SymbolsOrSeries(
                work => [ToSequence(values, work)],
                () => [DataValues.ToSeries(values, Values.Name, null, Work)]
            );
        }

        return TakesRows && Records.AreObjects(values)
            ? later.OfRecords(
                () => RecordColumns.ByPlan(values, later.Plan, Work),
                Values.Name,
                RecordColumns.HoldFractions(values, later.Plan)
            )
            : later.OfValues(values, Values.Name, AmongArrays);
    }

    private Sequence ToSequence(IList values, Work work) =>
        DataValues.ToSequence(values, Values.Name, AmongArrays ? Reading with { WholeStrings = true } : Reading, work);

    private IEnumerable<object> SymbolsOrSeries(
        Func<Work, IReadOnlyList<object>> symbols,
        Func<IReadOnlyList<object>> series
    )
    {
        if (NumbersAreValues == true)
        {
            return series();
        }

        bool doubts = NumbersAreValues is not null && !ModelParameters.Fixed.Any(IsGiven);
        return TakesMeasurements ? Measurements.OrSymbols(symbols, series, doubts, Work) : symbols(Work);
    }
}
