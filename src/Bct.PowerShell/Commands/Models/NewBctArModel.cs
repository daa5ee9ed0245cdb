using Bct.Autoregression;
using Bct.Data;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.New, "BctArModel")]
[OutputType(typeof(ArModel))]
public sealed class NewBctArModel : ArCmdlet
{
    private protected override void Take(object input) => WriteObject(ModelOf(Require<Series>(input)));
}
