using Bct.Checks;
using Bct.Data;
using Bct.Inference;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.New, "BctModel")]
[OutputType(typeof(Model))]
public sealed class NewBctModel : ModelCmdlet
{
    private protected override string Accepted => "a file, a sequence or symbols";

    private protected override void Take(object input)
    {
        WriteObject(input is TreeModel ? throw Unsupported(input) : ModelOf(input));
        if (input is Sequence log && RequestIds.Advice(log) is { } advice)
        {
            WriteWarning(advice);
        }
    }
}
