using Bct.Checks;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "BctSequence")]
[OutputType(typeof(bool), typeof(CheckResult))]
public sealed class TestBctSequence : CheckCmdlet
{
    [Parameter]
    public SwitchParameter Detailed { get; set; }

    private protected override void Take(object input)
    {
        CheckResult result = Check(input);
        WriteObject(Detailed ? result : result.Passed);
    }

    /// <summary>A list of results that lacked an input would look like a pass.</summary>
    private protected override void Fail(ErrorRecord record, bool stops)
    {
        if (Detailed && !stops)
        {
            WriteObject(CheckEntries.Unchecked(record));
        }

        base.Fail(record, stops);
    }
}
