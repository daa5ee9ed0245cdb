using Bct.Checks;
using Bct.Data;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Find, "BctAnomaly")]
[OutputType(typeof(Anomaly))]
public sealed class FindBctAnomaly : BaselineCmdlet
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Window { get; set; } = AnomalySearch.DefaultWindow;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Top { get; set; }

    private protected override void Take(object input)
    {
        Sequence sequence = SequenceOf(input);
        WriteAll(AnomalySearch.Find(sequence, Reference ?? ModelOf(sequence), Window, Alpha, Work).Take(Top ?? int.MaxValue));
    }
}
