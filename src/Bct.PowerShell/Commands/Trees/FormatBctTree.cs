using Bct.Display;
using Bct.Inference;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Format, "BctTree")]
[OutputType(typeof(string))]
public sealed class FormatBctTree : ModelCmdlet
{
    [Parameter]
    public TreeNotation As { get; set; }

    [Parameter]
    public int? Top { get; set; }

    private protected override string Accepted =>
        "a tree or chain, or a file, sequence, symbols or model, whose best tree it shows";

    private protected override void Take(object input) => WriteObject(TreeText.Of(TreeOf(input), As, Top));
}
