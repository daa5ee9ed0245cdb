using Bct.Groups;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctMarginalEffect")]
[OutputType(typeof(MarginalEffect))]
public sealed class MeasureBctMarginalEffect : GroupTreeCmdlet
{
    [Parameter(Mandatory = true)]
    public object[] Symbol { get; set; } = [];

    [Parameter(Mandatory = true)]
    public object[] History { get; set; } = [];

    [Parameter(Mandatory = true)]
    public object[] Versus { get; set; } = [];

    private protected override void Take(GroupTree tree) =>
        WriteAll(
            Values
                .Symbols(Symbol)
                .Select(symbol =>
                    MarginalEffect.Of(tree, symbol, Values.Symbols(History), Values.Symbols(Versus), Work)
                )
        );
}
