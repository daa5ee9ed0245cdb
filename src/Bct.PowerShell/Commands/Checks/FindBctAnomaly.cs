using Bct.Checks;
using Bct.Data;
using Bct.PowerShell.Binding;
using Bct.PowerShell.Views;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Find, "BctAnomaly")]
[OutputType(typeof(Anomaly))]
public sealed class FindBctAnomaly : BaselineCmdlet
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Window { get; set; } = AnomalyOptions.DefaultWindow;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Top { get; set; }

    [Parameter]
    public SwitchParameter ByCase { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(ByCase), nameof(Window));
    }

    private protected override void Take(object input)
    {
        Sequence sequence = SequenceOf(input);
        var options = new AnomalyOptions { Window = Window, Alpha = Alpha, NewSymbol = NewSymbol, ByCase = ByCase };
        IReadOnlyList<Anomaly> found = Reference is { } baseline
            ? AnomalySearch.Find(sequence, baseline, options, Work)
            : AnomalySearch.FindAlone(sequence, Options, options, Work);
        WriteAll(found.Take(Top ?? int.MaxValue).Select(row => Variants.Of(row, row.Case is null ? null : "Case")));
    }
}
