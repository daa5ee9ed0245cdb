using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.PowerShell.Binding;
using Bct.Reading;
using Bct.Reports;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Export, "BctReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportBctReport : ExportCmdlet
{
    private Model? baseline;
    private Report? report;

    [Parameter]
    [ValidateNotNull]
    public object? Baseline { get; set; }

    [Parameter]
    public double Alpha { get; set; } = CheckOptions.DefaultAlpha;

    [Parameter]
    public int Depth { get; set; } = ModelOptions.DefaultDepth;

    [Parameter]
    public double? Beta { get; set; }

    [Parameter]
    public double Concentration { get; set; } = ModelOptions.DefaultConcentration;

    [Parameter]
    public object[]? Alphabet { get; set; }

    [Parameter]
    public SwitchParameter PadStart { get; set; }

    private protected override string Accepted => baseline is null ? "data or a model" : "the data itself, to set against -Baseline";

    private protected override ReadOptions Reading => new() { Alphabet = Values.ToAlphabet(Alphabet) };

    private protected override TreeModel? Reference => baseline;

    private protected override void Begin()
    {
        base.Begin();
        if (Baseline is not null)
        {
            Forbid("cannot be used with -Baseline, whose own settings apply.", ModelCmdlet.ModelParameters);
            baseline = Baselines.Resolve(this, Baseline, Work);
        }
    }

    private protected override void Take(object input)
    {
        report ??= new Report(Work);
        if (baseline is not null)
        {
            Sequence sequence = SymbolsFor(baseline, input);
            CheckResult check = SequenceCheck.Run(sequence, new CheckOptions { Baseline = baseline, Alpha = Alpha }, Work);
            report.Add(Model.Fit(sequence, baseline.OptionsFor(sequence), Work), sequence, check);
            return;
        }

        var options = new ModelOptions { Depth = Depth, Beta = Beta, Concentration = Concentration, Alphabet = Reading.Alphabet, PadStart = PadStart };
        report.Add(TreeModelOf(input, options), input as Sequence);
    }

    private protected override Action<Stream>? Writer() => report is null ? null : report.Write;
}
