using Bct.Checks;

namespace Bct.PowerShell.Binding;

/// <summary>The checks that Test-BctSequence reports and Assert-BctSequence enforces.</summary>
public abstract class CheckCmdlet : BaselineCmdlet
{
    [Parameter]
    public double Tolerance { get; set; }

    [Parameter]
    public double? MinEntropy { get; set; }

    [Parameter]
    public double? MaxEntropy { get; set; }

    [Parameter]
    public int? MaxOrder { get; set; }

    [Parameter]
    public InformationUnit Unit { get; set; }

    private CheckOptions Checks => new()
    {
        Baseline = Reference,
        Alpha = Alpha,
        Tolerance = Tolerance,
        NewSymbol = NewSymbol,
        MinEntropy = MinEntropy,
        MaxEntropy = MaxEntropy,
        MaxOrder = MaxOrder,
        Unit = Unit,
        Fit = Options,
    };

    private protected override void Begin()
    {
        base.Begin();
        Checks.Checked();
    }

    private protected CheckResult Check(object input) => SequenceCheck.Run(SequenceOf(input), Checks, Work);
}
