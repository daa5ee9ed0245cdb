using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "BctLattice", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Lattice))]
public sealed class ImportBctLattice : FileCmdlet
{
    [Parameter]
    public object[]? Alphabet { get; set; }

    [Parameter]
    public object[]? Missing { get; set; }

    [Parameter]
    public char? Delimiter { get; set; }

    [Parameter]
    public double[]? Threshold { get; set; }

    [Parameter]
    public int? Bins { get; set; }

    private protected override IEnumerable<object> Import(string path) =>
        [
            LatticeFile.Read(
                path,
                new ReadOptions
                {
                    Alphabet = Values.ToAlphabet(Alphabet),
                    Missing = Values.Texts(Missing),
                    Delimiter = Delimiter,
                    Threshold = Threshold,
                    Bins = Bins,
                },
                Work
            ),
        ];
}
