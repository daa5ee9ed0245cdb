using Bct.Inference;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

// PictureCmdlet has another base class and these same parameters, so the project compiles this file for it too.
public abstract partial class ModelCmdlet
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
}
