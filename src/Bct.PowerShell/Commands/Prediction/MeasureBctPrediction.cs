using Bct.Data;
using Bct.Inference;
using Bct.PowerShell.Binding;
using Bct.PowerShell.Views;
using Bct.Prediction;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctPrediction")]
[OutputType(typeof(PredictionScore), typeof(PredictedSymbol))]
public sealed class MeasureBctPrediction : ModelCmdlet
{
    private Model[] models = [];

    [Parameter]
    [ValidateRange(0L, long.MaxValue)]
    public long? TrainSize { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double TrainFraction { get; set; } = 0.5;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[]? Model { get; set; }

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    [Parameter]
    public SwitchParameter ByCase { get; set; }

    [Parameter]
    public InformationUnit Unit { get; set; }

    private protected override string Accepted => "the data to predict (a file, a sequence or symbols); a fitted model goes in -Model";

    private protected override bool NeedsData => true;

    private protected override TreeModel? Reference => models.FirstOrDefault();

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(TrainSize), nameof(TrainFraction));
        ForbidTogether(nameof(Detailed), nameof(ByCase));
        if (Model is not null)
        {
            Forbid("cannot be used with -Model, which is already fitted: all the data is tested.", [nameof(TrainSize), nameof(TrainFraction), .. ModelParameters.Fixed]);
            models = [.. Model.SelectMany(given => GivenModels.ResolveAll<Model>(this, nameof(Model), given, Work))];
        }
    }

    private protected override void Take(object input)
    {
        if (Model is null)
        {
            Sequence sequence = input as Sequence ?? throw Unsupported(input);
            Write(PredictionTest.Split(sequence, TrainSize ?? Values.Share(TrainFraction, sequence.SymbolCount), Options, Work));
        }

        foreach (Model model in models)
        {
            Attempt(input, () => Write(PredictionTest.Against(model, SymbolsFor(model, input), Work)));
        }
    }

    private void Write(PredictionTest test)
    {
        if (ByCase)
        {
            WriteAll(test.ScoreCases(Unit).Select(score => Variants.Of(score, "Case")));
        }
        else
        {
            WriteAll<object>(Detailed ? test.Details(Unit) : [test.Score(Unit)]);
        }
    }
}
