using System.Collections;
using Bct.Data;
using Bct.Fields;
using Bct.Reading;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Select, "BctNeighborhood")]
[OutputType(typeof(Neighborhood))]
public sealed class SelectBctNeighborhood : DataCmdlet
{
    [Parameter]
    public int Radius { get; set; } = 2;

    [Parameter]
    public double Penalty { get; set; } = 1;

    [Parameter]
    public int Top { get; set; } = 1;

    /// <summary>Here only so that its error can say why padding does not apply.</summary>
    [Parameter(DontShow = true)]
    public SwitchParameter PadStart { get; set; }

    private protected override bool TakesGiven => false;

    private protected override string Accepted =>
        "a lattice, a file that Import-BctLattice reads, an array, or a sequence";

    /// <summary>Arrays that arrive one after another are the rows of one lattice.</summary>
    private protected override bool IsLoose(object? item) =>
        Values.IsScalar(item)
        || (item is IList rows && rows.Cast<object?>().Take(1).All(first => IsLoose(Values.Unwrap(first))));

    private protected override IEnumerable<object> ReadFile(string path) => [LatticeFile.Read(path, null, Work)];

    private protected override IEnumerable<object> ReadValues(IList values) =>
        [LatticeFile.FromArray((IEnumerable)Plain(values is [IList whole] ? whole : values)!, Values.Name, null, Work)];

    private protected override void Begin()
    {
        base.Begin();
        Forbid(
            "has no meaning for a lattice: only sites whose whole neighbourhood is known are scored. "
                + "To score more, lower -Radius.",
            nameof(PadStart)
        );
    }

    private protected override void Take(object input) =>
        WriteAll(
            NeighborhoodSearch.Select(
                input is Sequence line ? Lattice.Of(line) : Require<Lattice>(input),
                Radius,
                Penalty,
                Top,
                Work
            )
        );

    private static object? Plain(object? item) =>
        Values.Unwrap(item) is IList list and not Array { Rank: > 1 }
            ? list.Cast<object?>().Select(Plain).ToArray()
            : Values.Unwrap(item);
}
