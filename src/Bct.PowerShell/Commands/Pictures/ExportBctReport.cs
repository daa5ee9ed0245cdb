using Bct.Autoregression;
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
    private TreeModel? baseline;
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

    [Parameter]
    public SwitchParameter Timing { get; set; }

    [Parameter]
    public SwitchParameter OpenCases { get; set; }

    private protected override string Accepted =>
        baseline is null
            ? "a file, a sequence, a series, symbols or a model (Export-BctPlot draws other results)"
            : "the data itself, to set against -Baseline";

    private protected override bool TakesMeasurements => true;

    private protected override TreeModel? Standard => baseline;

    private protected override void Begin()
    {
        base.Begin();
        baseline = BaselineOf(Baseline);
        if (baseline is null)
        {
            Forbid(
                "goes with -Baseline.",
                nameof(Alpha),
                nameof(Tolerance),
                nameof(NewSymbol),
                nameof(Timing),
                nameof(OpenCases)
            );
        }
    }

    private protected override void Take(object input)
    {
        report ??= new Report(Work);
        switch (baseline)
        {
            case ArModel values:
                Forbid(
                    "applies to symbols, and the baseline is of real values.",
                    nameof(NewSymbol),
                    nameof(Timing),
                    nameof(OpenCases)
                );
                Series series = ValuesFor(values, input);
                report.AddSeries(ArModel.Fit(series, null, Work), series, values, Alpha, Tolerance);
                break;
            case Model symbols:
                Sequence sequence = SymbolsFor(symbols, input);
                var options = new CheckOptions
                {
                    Baseline = symbols,
                    Alpha = Alpha,
                    Tolerance = Tolerance,
                    NewSymbol = NewSymbol,
                    Timing = Timing,
                    OpenCases = OpenCases,
                };
                CheckResult check = SequenceCheck.Run(sequence, options, Work);
                ModelOptions fit = symbols.VerdictOptions with { Alphabet = symbols.OptionsFor(sequence).Alphabet };
                report.Add(Model.Fit(sequence, fit, Work), sequence, check);
                break;
            case null when input is Series alone:
                report.AddSeries((ArModel)TreeModelOf(alone, Options), alone);
                break;
            default:
                report.Add(TreeModelOf(input, Options.ForVerdict()), input as Sequence);
                break;
        }
    }

    private protected override Action<Stream>? Writer() => report is null ? null : report.Write;
}
