using Bct.Data;
using Bct.Samples;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctDataset")]
[OutputType(typeof(Dataset), typeof(Sequence), typeof(Series), typeof(Lattice))]
public sealed class GetBctDataset : BctCmdlet
{
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(DatasetCompleter))]
    [ValidateNotNull]
    public string[]? Name { get; set; }

    private protected override void Process()
    {
        if (Name is null)
        {
            WriteAll(Dataset.All);
        }

        foreach (string name in Name ?? [])
        {
            Attempt(name, () => WriteObject(Dataset.Named(name).Load()));
        }
    }
}
