using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Commands;

// More of its parameters are in Parameters/Symbols.cs.
[Cmdlet(VerbsData.Import, "BctSequence", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Sequence))]
public sealed partial class ImportBctSequence : TableCmdlet
{
    private readonly List<Sequence> logs = [];

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    [ValidateNotNullOrEmpty]
    public string? Weight { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Lifecycle { get; set; }

    private ReadOptions Options => WithSymbols(TableOptions with { Weight = Weight, Lifecycle = Lifecycle });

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
