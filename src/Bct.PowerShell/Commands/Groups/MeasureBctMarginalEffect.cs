using Bct.Groups;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctMarginalEffect")]
[OutputType(typeof(MarginalEffect))]
public sealed class MeasureBctMarginalEffect : BctCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public object InputObject { get; set; } = null!;

    [Parameter(Mandatory = true)]
    public object[] Symbol { get; set; } = [];

    [Parameter(Mandatory = true)]
    public object[] History { get; set; } = [];

    [Parameter(Mandatory = true)]
    public object[] Versus { get; set; } = [];

    private protected override void Process() => Attempt(InputObject, () =>
        {
            GroupTree tree = Require<GroupTree>(InputObject, "a group tree from Select-BctGroupTree");
            WriteAll(
                Values
                    .Symbols(Symbol)
                    .Select(symbol =>
                        MarginalEffect.Of(tree, symbol, Values.Symbols(History), Values.Symbols(Versus), Work)
                    )
            );
        });
}
