using Bct.Inference;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that writes a picture or page, and fits a model when it is given data.</summary>
public abstract class PictureCmdlet : ExportCmdlet, IModelParameters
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

    private protected override ReadOptions Reading => new() { Alphabet = Values.ToAlphabet(Alphabet) };

    private protected ModelOptions Options => ModelParameters.OptionsOf(this);
}
