using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Entropy;
using Bct.Inference;

namespace Bct.PowerShell.Binding;

/// <summary>The checks that Test-BctSequence reports and Assert-BctSequence enforces.</summary>
public abstract partial class CheckCmdlet : BaselineCmdlet
{
    [Parameter]
    public double? MinEntropy { get; set; }

    [Parameter]
    public double? MaxEntropy { get; set; }

    [Parameter]
    [ValidateSet(nameof(EntropyMethod.Bct), nameof(EntropyMethod.MinEntropy))]
    public EntropyMethod EntropyMethod { get; set; }

    [Parameter]
    public int? MaxOrder { get; set; }

    [Parameter]
    public InformationUnit Unit { get; set; }

    private CheckOptions Checks =>
        DriftOptions with
        {
            MinEntropy = MinEntropy,
            MaxEntropy = MaxEntropy,
            EntropyMethod = EntropyMethod,
            MaxOrder = MaxOrder,
            Unit = Unit,
            Fit = Options,
        };

    private protected override void Begin()
    {
        base.Begin();
        if (Standard is ArModel)
        {
            ForbidWithArBaseline(
                nameof(Timing),
                nameof(OpenCases),
                nameof(MinEntropy),
                nameof(MaxEntropy),
                nameof(EntropyMethod),
                nameof(MaxOrder),
                nameof(Unit)
            );
        }
        else
        {
            Checks.Checked();
        }
    }

    private protected CheckResult Check(object input) =>
        Standard switch
        {
            ArModel baseline => SeriesCheck.Run(ValuesFor(baseline, input), baseline, Alpha, Tolerance, Work),
            null when input is Series series => throw BctException.Argument(
                "UnsupportedInput",
                $"{PlainText.Quote(series.Name)} holds real values, which have no entropy or order to bound. "
                    + "Check them against a -Baseline from New-BctArModel, "
                    + "or make symbols of them with -Threshold or -Bins of ConvertTo-BctSequence."
            ),
            _ => SequenceCheck.Run(SequenceOf(input), Checks, Work),
        };
}
