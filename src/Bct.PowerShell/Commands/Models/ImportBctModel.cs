using Bct.Autoregression;
using Bct.Inference;
using Bct.Storage;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "BctModel", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Model), typeof(ArModel))]
public sealed class ImportBctModel : FileCmdlet
{
    private protected override IEnumerable<object> Import(string path) => [ModelFile.Load(path, Work)];
}
