using System.Collections;
using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Commands;

// More of its parameters are in Parameters/Rows.cs and Parameters/Symbols.cs.
[Cmdlet(VerbsData.ConvertTo, "BctSequence")]
[OutputType(typeof(Sequence))]
public sealed partial class ConvertToBctSequence : InputCmdlet
{
    private readonly List<Sequence> pooled = [];
    private readonly List<Series> series = [];
    private readonly List<IList> arrays = [];
    private readonly Records records = new();

    [Parameter(Position = 0)]
    public object[]? Property { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object[]? GroupBy { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object[]? SortBy { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object[]? Given { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Weight { get; set; }

    [Parameter]
    [ValidateSet(nameof(DataFormat.Auto), nameof(DataFormat.Log))]
    public DataFormat Format { get; set; }

    [Parameter]
    public string? Name { get; set; }

    private protected override string Accepted => "values, objects with -Property, a series, or sequences";

    private protected override bool ArraysAreCases => AsCases;

    private ReadOptions Reading =>
        field ??= WithSymbols(RowOptions) with
        {
            Column = records.Columns(Property),
            GroupBy = records.Columns(GroupBy),
            SortBy = records.Columns(SortBy),
            Given = records.Columns(Given),
            Weight = Weight is null ? null : records.Columns([Weight])[0],
            Format = Format,
        };

    private bool Pools => Pool || AsCases;

    private bool TakesRecords => (Property ?? GroupBy ?? SortBy ?? Given ?? Weight ?? Separator) is not null;

    private protected override void Begin() => Reading.Checked();

    private protected override bool IsLoose(object? item) =>
        item is PSObject or IDictionary || (TakesRecords ? item is string or not IEnumerable : Values.IsScalar(item));

    /// <summary>Each of several files may well be one case, which is no cause for a warning.</summary>
    private protected override IEnumerable<object> ReadFile(string path) =>
        DataFile
            .ReadSequences(
                path,
                TakesRecords ? Reading : Reading with { AsCases = false, Pool = Pool && !AsCases },
                Work
            )
            .Select(sequence => new Converted(sequence));

    private protected override IEnumerable<object> ReadValues(IList values)
    {
        List<Sequence> sequences = AreRecords(values)
            ? RecordColumns.ToSequences(records, values, Name ?? Values.Name, Reading, Work)
            : [DataValues.ToSequence(values, Name ?? Values.Name, Reading with { WholeStrings = AmongArrays }, Work)];
        return sequences.Select(sequence => new Converted(sequence));
    }

    /// <summary>Arrays that are pooled wait for the rest, to be read as one.</summary>
    private protected override IEnumerable<object> ReadArray(IList items)
    {
        if (!Pools || Reading.IsLog || AreRecords(items) || (items is [string] && !AmongArrays))
        {
            return ReadValues(items);
        }

        arrays.Add(items);
        return [];
    }

    private protected override void Take(object input)
    {
        TakeArrays();
        switch (input)
        {
            case Series numbers:
                Forbid("does not apply to a series. Give it to Import-BctSeries.", nameof(Missing));
                series.Add(numbers);
                break;
            case Converted converted:
                Emit(converted.Sequence);
                break;
            case Sequence sequence:
                Forbid(
                    "does not apply to a sequence, which is symbols already. Pipe a series or the values themselves.",
                    nameof(Format),
                    nameof(Ignore),
                    nameof(Mask),
                    nameof(Missing),
                    nameof(Transform),
                    nameof(Threshold),
                    nameof(Bins),
                    nameof(BinWidth)
                );
                Emit(sequence);
                break;
            default:
                throw Unsupported(input);
        }
    }

    private protected override void Finish()
    {
        base.Finish();
        TakeArrays();
        if (series.Count > 0)
        {
            Discretizing.Apply(Name ?? series[0].Name, series, Reading, Work).ForEach(Emit);
        }

        if (pooled.Count > 0)
        {
            string name = Name ?? (pooled.Count > 1 && AsCases ? Values.Name : pooled[0].Name);
            WriteObject(AsCases ? Cases.Of(name, pooled, Work) : Pooling.Of(name, pooled));
        }
    }

    private bool AreRecords(IList values) => TakesRecords || Records.AreObjects(values);

    private void TakeArrays()
    {
        if (arrays.Count == 0)
        {
            return;
        }

        IList[] lists = [.. arrays];
        arrays.Clear();
        string name = Name ?? Values.Name;
        List<Sequence> parts = DataValues.ToSequences(lists, name, Reading with { WholeStrings = true }, Work);
        Emit(AsCases ? Cases.Of(name, parts, Work) : parts[0]);
    }

    private void Emit(Sequence sequence)
    {
        sequence = sequence.In(Reading.Alphabet ?? sequence.Alphabet);
        if (Pools)
        {
            pooled.Add(sequence);
        }
        else
        {
            WriteObject(Name is null || GroupBy is not null ? sequence : Pooling.Of(Name, [sequence]));
        }
    }

    /// <summary>A sequence made here, with the parameters applied, and not one that was piped in.</summary>
    private sealed record Converted(Sequence Sequence);
}
