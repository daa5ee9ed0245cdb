using System.Collections;
using Bct.Checks;
using Bct.Data;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsLifecycle.Assert, "BctSequence")]
[OutputType(typeof(Sequence))]
public sealed class AssertBctSequence : CheckCmdlet
{
    private bool anyChecked;

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Take(object input)
    {
        anyChecked = true;
        CheckResult result = Check(input);
        if (!result.Passed)
        {
            var error = BctException.BadData(
                "CheckFailed",
                $"{PlainText.Quote(result.Name)} failed its check. {string.Join(' ', result.Reasons)}"
            );
            Fail(new ErrorRecord(error, error.Id, ErrorCategory.InvalidResult, result), stops: true);
        }

        if (PassThru)
        {
            WriteObject(input);
        }
    }

    private protected override void Finish()
    {
        base.Finish();
        if (!anyChecked)
        {
            throw NoInput();
        }
    }

    /// <summary>
    /// Data that cannot be checked has not passed, so every error stops the script, as throw does. A terminating error
    /// would end only the statement.
    /// </summary>
    private protected override void Fail(ErrorRecord record, bool stops)
    {
        // PowerShell fills -ErrorVariable only with errors that a command writes, and this one is thrown.
        if (MyInvocation.BoundParameters.TryGetValue("ErrorVariable", out object? name))
        {
            (Values.Unwrap(GetVariableValue($"{name}".TrimStart('+'))) as IList)?.Add(record);
        }

        throw new RuntimeException(record.Exception.Message, record.Exception, record)
        {
            WasThrownFromThrowStatement = true,
        };
    }
}
