using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

// The project file compiles this for ConvertToBctSequence too.
public partial class TableCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Separator { get; set; }

    [Parameter]
    public SwitchParameter Pool { get; set; }

    [Parameter]
    public object[]? Missing { get; set; }

    [Parameter]
    public Transform Transform { get; set; }

    private ReadOptions RowOptions =>
        new()
        {
            Separator = Separator,
            Pool = Pool,
            Missing = Values.Texts(Missing),
            Transform = Transform,
        };
}
