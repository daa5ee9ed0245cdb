using Bct.Leaves;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctContext")]
[OutputType(typeof(SymbolContext))]
public sealed class GetBctContext : ModelCmdlet
{
    [Parameter]
    public double Level { get; set; } = Quantiles.DefaultLevel;

    private protected override void Take(object input) => WriteAll(TreeOf(input).GetContexts(Level));
}
