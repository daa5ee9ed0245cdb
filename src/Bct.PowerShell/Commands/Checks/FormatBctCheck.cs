using Bct.Checks;
using Bct.Display;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Format, "BctCheck")]
[OutputType(typeof(string))]
public sealed class FormatBctCheck : BctCmdlet
{
    private readonly List<CheckResult> checks = [];
    private readonly List<Anomaly> anomalies = [];
    private readonly List<Segmentation> changes = [];

    [Parameter(ValueFromPipeline = true)]
    public object?[]? InputObject { get; set; }

    [Parameter(Position = 0)]
    public CheckNotation As { get; set; }

    /// <summary>A summary that lacks a failed check would look like a pass.</summary>
    private protected override void Fail(ErrorRecord record, bool stops) => base.Fail(record, stops: true);

    private protected override void Process()
    {
        foreach (object? input in (InputObject ?? []).Select(Values.Unwrap))
        {
            Attempt(input, () => Take(input));
        }
    }

    private protected override void Finish()
    {
        if (CheckText.Of(checks, anomalies, changes, As) is { Length: > 0 } text)
        {
            WriteObject(text);
        }
    }

    private void Take(object? input)
    {
        switch (input)
        {
            case CheckResult check:
                checks.Add(check);
                break;
            case Anomaly anomaly:
                anomalies.Add(anomaly);
                break;
            case Segmentation found:
                changes.Add(found);
                break;
            default:
                throw Unsupported(
                    input,
                    "the results of Test-BctSequence -Detailed, Find-BctAnomaly and Find-BctChangePoint"
                );
        }
    }
}
