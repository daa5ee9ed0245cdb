using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reports;

namespace Bct.PowerShell.Commands;

// Its parameters are in Parameters/Baseline.cs and Parameters/Drift.cs.
[Cmdlet(VerbsData.Export, "BctReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed partial class ExportBctReport : PictureCmdlet
{
    private Report? report;

    private protected override string Accepted =>
        Standard is null
            ? "a file, a sequence, a series, symbols or a model (Export-BctPlot draws other results)"
            : "the data itself, to set against -Baseline";

    private protected override void Begin()
    {
        base.Begin();
        LoadBaseline();
        if (Standard is null)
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
        switch (Standard)
        {
            case ArModel values:
                ForbidWithArBaseline(nameof(NewSymbol), nameof(Timing), nameof(OpenCases));
                Series series = ValuesFor(values, input);
                report.AddSeries(ArModel.Fit(series, null, Work), series, values, Alpha, Tolerance);
                break;
            case Model symbols:
                Sequence sequence = SymbolsFor(symbols, input);
                CheckResult check = SequenceCheck.Run(sequence, DriftOptions, Work);

                // The check has given any warning of how the data differs from the baseline's.
                sequence = symbols.Comparable(sequence, Work.Quiet);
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
