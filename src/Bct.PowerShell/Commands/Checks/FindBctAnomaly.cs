using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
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

    [Parameter]
    public SwitchParameter AsSeries { get; set; }

    private protected override bool? NumbersAreValues => AsSeries.IsPresent;

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(ByCase), nameof(Window));
        ForbidTogether(nameof(Baseline), nameof(AsSeries));
    }

    private protected override void Take(object input)
    {
        IEnumerable<Anomaly> found = Find(input).Take(Top ?? int.MaxValue);
        WriteAll(
            found.Select(row =>
                Variants.Of(
                    row,
                    row.Case is not null ? "Case"
                        : row.LineNumber is not null ? "Log"
                        : row.Time is not null ? "Dated"
                        : row.Source is not null ? "Values"
                        : null
                )
            )
        );
    }

    private IReadOnlyList<Anomaly> Find(object input)
    {
        var options = new AnomalyOptions
        {
            Window = Window,
            Alpha = Alpha,
            NewSymbol = NewSymbol,
            ByCase = ByCase,
        };
        switch (Standard)
        {
            case ArModel baseline:
                return SeriesCheck.FindAnomalies(ValuesFor(baseline, input), baseline, Window, Alpha, Work);
            case Model baseline:
                return AnomalySearch.Find(SequenceOf(input), baseline, options, Work);
            case null when input is Series series:
                return SeriesCheck.FindAnomalies(Unfitted(series), null, Window, Alpha, Work);
            default:
                return AnomalySearch.FindAlone(SequenceOf(input), Options, options, Work);
        }
    }
}
