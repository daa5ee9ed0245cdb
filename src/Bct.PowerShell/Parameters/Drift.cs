using Bct.Checks;
using Bct.Inference;

namespace Bct.PowerShell.Binding;

// The project file compiles this for ExportBctReport too.
public partial class CheckCmdlet
{
    [Parameter]
    public double Tolerance { get; set; }

    [Parameter]
    public SwitchParameter Timing { get; set; }

    [Parameter]
    public SwitchParameter OpenCases { get; set; }

    private CheckOptions DriftOptions =>
        new()
        {
            Baseline = Standard as Model,
            Alpha = Alpha,
            Tolerance = Tolerance,
            NewSymbol = NewSymbol,
            Timing = Timing,
            OpenCases = OpenCases,
        };
}
