using System.Collections;
using Bct.Data;
using Bct.Inference;
using Bct.Prediction;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctPrediction")]
[OutputType(typeof(SymbolPrediction))]
public sealed class GetBctPrediction : PredictionCmdlet
{
    [Parameter]
    [AllowEmptyCollection]
    public object[]? History { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Given { get; set; }

    [Parameter]
    public int Steps { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Count { get; set; } = Lookahead.DefaultCount;

    [Parameter]
    public PredictionMethod Method { get; set; }

    private protected override string Accepted =>
        "a file, a sequence, symbols or a model of symbols (Get-BctForecast predicts real values)";

    private protected override bool UsesPrior => Method == PredictionMethod.Bct;

    private protected override bool NeedsData => Method == PredictionMethod.Ppm;

    private protected override void Take(object input)
    {
        Model model = ModelOf(input);
        object[]? history = History is null ? null : Values.Symbols(History);
        if (!UsesPrior && (Given is not null || model is ConditionalModel))
        {
            throw GivenValues.Refusal($"-Method {Method}", model.Name);
        }

        Dictionary<string, object?>? given = Given is null ? null : Values.ToGiven(Given);
        int steps = IsGiven(nameof(Steps)) ? Steps : Values.StepsIn(given) ?? Steps;
        WriteAll(
            given is not null ? Lookahead.PredictGiven(model, given, history, steps, Count, Seed, Work)
            : UsesPrior ? Lookahead.Predict(model, history, Steps, Count, Seed, Work)
            : Lookahead.Predict(Method, model, input as Sequence, history, Steps, Count, Seed, Work)
        );
    }
}
