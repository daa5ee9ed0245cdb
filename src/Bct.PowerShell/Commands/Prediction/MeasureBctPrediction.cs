using Bct.Data;
using Bct.Inference;
using Bct.PowerShell.Views;
using Bct.Prediction;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctPrediction")]
[OutputType(typeof(PredictionScore), typeof(PredictedSymbol))]
public sealed class MeasureBctPrediction : PredictionCmdlet
{
    private Model[] models = [];
    private Model? reader;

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
    [ValidateNotNullOrEmpty]
    public PredictionMethod[] Method { get; set; } = [PredictionMethod.Bct];

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    [Parameter]
    public SwitchParameter ByCase { get; set; }

    [Parameter]
    public InformationUnit Unit { get; set; }

    private protected override string Accepted =>
        "the data to predict (a file, a sequence or symbols); a fitted model goes in -Model";

    private protected override bool NeedsData => true;

    private protected override bool UsesPrior => Method.Contains(PredictionMethod.Bct);

    private protected override TreeModel? Standard => reader;

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(TrainSize), nameof(TrainFraction));
        ForbidTogether(nameof(Detailed), nameof(ByCase));
        if (Model is not null)
        {
            Forbid(
                "cannot be used with -Model, which is already fitted: all the data is tested.",
                [nameof(TrainSize), nameof(TrainFraction), .. ModelParameters.Fixed]
            );
            models = [.. Model.SelectMany(given => GivenModels.ResolveAll<Model>(this, nameof(Model), given, Work))];
            reader = GivenModels.Reader(models);
        }
    }

    private protected override void Take(object input)
    {
        if (Model is null)
        {
            Sequence sequence = Require<Sequence>(input);
            Write(
                PredictionTest.Split(
                    sequence,
                    TrainSize ?? Values.Share(TrainFraction, sequence.SymbolCount),
                    Options,
                    Work
                )
            );
        }

        foreach (Model model in models)
        {
            Attempt(input, () => Write(PredictionTest.Against(model, SymbolsFor(model, input), Work)));
        }
    }

    /// <summary>A method that cannot cope is an error of its own, and the others go on.</summary>
    private void Write(PredictionTest test)
    {
        foreach (PredictionMethod method in Method.Distinct())
        {
            Attempt(method, () => WriteAll(Rows(test.Using(method, Seed))));
        }
    }

    private IEnumerable<object> Rows(PredictionTest test)
    {
        IEnumerable<object> rows =
            Detailed ? test.Details(Unit)
            : ByCase ? test.ScoreCases(Unit)
            : [test.Score(Unit)];
        string variant = (ByCase ? "Case" : "") + (IsGiven(nameof(Method)) ? "Method" : "");
        return variant == "" ? rows : rows.Select(row => Variants.Of(row, variant));
    }
}
