using Bct.Data;
using Bct.PowerShell.Binding;
using Bct.Reading;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "BctSequence", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Sequence))]
public sealed class ImportBctSequence : TableCmdlet
{
    [Parameter]
    public SwitchParameter AsCases { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    [ValidateNotNullOrEmpty]
    public string? Weight { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Lifecycle { get; set; }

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

    private ReadOptions Options =>
        TableOptions with
        {
            AsCases = AsCases,
            Weight = Weight,
            Lifecycle = Lifecycle,
            Alphabet = Values.ToAlphabet(Alphabet),
            Threshold = Threshold,
            Bins = Bins,
            BinWidth = BinWidth,
            Start = Start,
            End = End,
        };

    private protected override IEnumerable<object> Import(string path) => DataFile.ReadSequences(path, Options, Work);
}
