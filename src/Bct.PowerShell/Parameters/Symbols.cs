using Bct.Reading;

namespace Bct.PowerShell.Commands;

// The project file compiles this for ConvertToBctSequence too.
public partial class ImportBctSequence
{
    [Parameter]
    public SwitchParameter AsCases { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Ignore { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Mask { get; set; }

    [Parameter]
    public object[]? Alphabet { get; set; }

    [Parameter]
    public double[]? Threshold { get; set; }

    [Parameter]
    public int? Bins { get; set; }

    [Parameter]
    [Seconds]
    public double? BinWidth { get; set; }

    [Parameter]
    [Seconds]
    public double? Start { get; set; }

    [Parameter]
    [Seconds]
    public double? End { get; set; }

    private ReadOptions WithSymbols(ReadOptions options) =>
        options with
        {
            AsCases = AsCases,
            Ignore = Ignore ?? [],
            Mask = Mask ?? [],
            Alphabet = Values.ToAlphabet(Alphabet),
            Threshold = Threshold,
            Bins = Bins,
            BinWidth = BinWidth,
            Start = Start,
            End = End,
        };
}
