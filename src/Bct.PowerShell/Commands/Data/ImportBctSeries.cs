using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "BctSeries", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Series))]
public sealed class ImportBctSeries : TableCmdlet
{
    [Parameter]
    public SwitchParameter MarkAbsent { get; set; }

    private protected override IEnumerable<object> Import(string path) =>
        DataFile.ReadSeries(path, TableOptions with { MarkAbsent = MarkAbsent }, Work);
}
