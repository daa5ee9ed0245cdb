using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.PowerShell.Binding;
using Bct.Reports;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Export, "BctReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportBctReport : PictureCmdlet
{
    private Model? baseline;
    private Report? report;

    [Parameter]
    [ValidateNotNull]
    public object? Baseline { get; set; }

    [Parameter]
    public double Alpha { get; set; } = CheckOptions.DefaultAlpha;

    [Parameter]
    public double Tolerance { get; set; }

    [Parameter]
    public NewSymbolRule? NewSymbol { get; set; }

    private protected override string Accepted => baseline is null ? "a file, a sequence, a series, symbols or a model (Export-BctPlot draws other results)" : "the data itself, to set against -Baseline";

    private protected override TreeModel? Reference => baseline;

    private protected override void Begin()
    {
        base.Begin();
        baseline = BaselineOf(Baseline);
        if (baseline is null)
        {
            Forbid("goes with -Baseline.", nameof(Alpha), nameof(Tolerance), nameof(NewSymbol));
        }
    }

    private protected override void Take(object input)
    {
        report ??= new Report(Work);
        if (baseline is not null)
        {
            Sequence sequence = SymbolsFor(baseline, input);
            var options = new CheckOptions { Baseline = baseline, Alpha = Alpha, Tolerance = Tolerance, NewSymbol = NewSymbol };
            CheckResult check = SequenceCheck.Run(sequence, options, Work);
            report.Add(Model.Fit(sequence, baseline.OptionsFor(sequence), Work), sequence, check);
            return;
        }

        report.Add(TreeModelOf(input, Options.ForVerdict()), input as Sequence);
    }

    private protected override Action<Stream>? Writer() => report is null ? null : report.Write;
}
