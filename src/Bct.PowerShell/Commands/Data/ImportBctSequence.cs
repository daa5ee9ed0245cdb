using Bct.Data;
using Bct.PowerShell.Binding;
using Bct.Reading;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "BctSequence", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Sequence))]
public sealed class ImportBctSequence : TableCmdlet
{
    private readonly List<Sequence> logs = [];

    [Parameter]
    public SwitchParameter AsCases { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    [ValidateNotNullOrEmpty]
    public string? Weight { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Lifecycle { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Ignore { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Mask { get; set; }

    [Parameter]
    public object[]? Alphabet { get; set; }

    [Parameter]
    public double[]? Threshold { get; set; }

    [Parameter]
    public int? Bins { get; set; }

    [Parameter]
    [Seconds]
    public double? BinWidth { get; set; }

    [Parameter]
    [Seconds]
    public double? Start { get; set; }

    [Parameter]
    [Seconds]
    public double? End { get; set; }

    private ReadOptions Options =>
        TableOptions with
        {
            AsCases = AsCases,
            Weight = Weight,
            Lifecycle = Lifecycle,
            Ignore = Ignore ?? [],
            Mask = Mask ?? [],
            Alphabet = Values.ToAlphabet(Alphabet),
            Threshold = Threshold,
            Bins = Bins,
            BinWidth = BinWidth,
            Start = Start,
            End = End,
        };

    /// <summary>Whether each log is one case of a sequence that they make together.</summary>
    private bool PoolsFiles => AsCases && Pool && !Wide && ((object?)GroupBy ?? Separator) is null;

    private protected override IEnumerable<object> Import(string path)
    {
        if (!PoolsFiles)
        {
            return DataFile.ReadSequences(path, Options, Work);
        }

        IReadOnlyList<Sequence> read = DataFile.ReadCases(path, Options, Work);
        if (read is not [{ RunCount: 1, Shapes: not null } log])
        {
            return read;
        }

        logs.Add(log);
        return [];
    }

    private protected override void Finish()
    {
        if (logs.Count > 0)
        {
            WriteObject(Cases.OfLogs(logs, Work));
        }
    }
}
