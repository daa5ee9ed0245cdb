using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

// The project file compiles this for PictureCmdlet too.
public partial class ModelCmdlet
{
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

    [Parameter]
    public SwitchParameter Tune { get; set; }

    [Parameter]
    public int Period { get; set; } = 1;

    private protected virtual ModelOptions Options =>
        field ??= new()
        {
            Depth = Depth,
            Beta = Beta,
            Period = Period,
            GivenConcentration = IsGiven(nameof(Concentration)) ? Concentration : null,
            Alphabet = Values.ToAlphabet(Alphabet),
            GivenPadStart = IsGiven(nameof(PadStart)) ? PadStart.IsPresent : null,
            Tune = IsGiven(nameof(Tune)) ? Tune.IsPresent : null,
        };

    private protected override ReadOptions Reading => new() { Alphabet = Options.Alphabet };

    /// <summary>The model of either kind that was given, or the one fitted to a sequence or series.</summary>
    private protected TreeModel TreeModelOf(object input, ModelOptions options)
    {
        switch (input)
        {
            case TreeModel model:
                ForbidChanging("fitted model", ModelParameters.Fixed);
                return model;
            case Series series:
                ForbidWithSeries(nameof(Concentration), nameof(Alphabet), nameof(PadStart), nameof(Period));
                return ArModel.Fit(
                    series,
                    new ArOptions { GivenDepth = IsGiven(nameof(Depth)) ? options.Depth : null, Beta = options.Beta },
                    Work
                );
            default:
                return Model.Fit(Require<Sequence>(input), options, Work);
        }
    }

    /// <summary>The input as symbols. A series is discretised as the model's own data was.</summary>
    private protected Sequence SymbolsFor(Model model, object input) =>
        input is Series series ? model.Comparable(series, Work) : Require<Sequence>(input);

    private protected void ForbidWithSeries(params string[] parameters) =>
        Forbid("applies to symbols, and this is a series of real values.", parameters);
}
