using Bct.Inference;
using Bct.Prediction;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that predicts symbols by a choice of methods.</summary>
public abstract class PredictionCmdlet : ModelCmdlet
{
    [Parameter]
    public long? Seed { get; set; }

    /// <summary>Whether the exact method is among those asked for. The others need only counts, and no prior.</summary>
    private protected abstract bool UsesPrior { get; }

    private protected override ModelOptions Options => UsesPrior ? base.Options : base.Options with { Tune = false };

    private protected override void Begin()
    {
        base.Begin();
        if (!UsesPrior)
        {
            Forbid(
                $"sets the prior of -Method {PredictionMethod.Bct}, and no other method has a use for it.",
                nameof(Beta),
                nameof(Concentration)
            );
        }
    }
}
