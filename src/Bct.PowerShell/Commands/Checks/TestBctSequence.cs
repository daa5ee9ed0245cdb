using Bct.Checks;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "BctSequence")]
[OutputType(typeof(bool), typeof(CheckResult))]
public sealed class TestBctSequence : CheckCmdlet
{
    private bool anyInput;

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    private protected override void Take(object input)
    {
        anyInput = true;
        CheckResult result = Check(input);
        WriteObject(Detailed ? result : result.Passed);
    }

    private protected override void Finish()
    {
        base.Finish();
        if (anyInput)
        {
            return;
        }

        const string Nothing = "The pipeline was empty, so nothing was checked.";
        WriteWarning(Nothing);
        if (Detailed)
        {
            WriteObject(CheckEntries.Unchecked(Values.Name, Nothing));
        }
    }

    /// <summary>A list of results that lacked an input would look like a pass.</summary>
    private protected override void Fail(ErrorRecord record, bool stops)
    {
        anyInput = true;
        if (Detailed && !stops)
        {
            WriteObject(CheckEntries.Unchecked(record));
        }

        base.Fail(record, stops);
    }
}
