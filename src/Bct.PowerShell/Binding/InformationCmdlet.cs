namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that estimates an amount of information, with an interval from random draws.</summary>
public abstract class InformationCmdlet : ModelCmdlet
{
    [Parameter]
    public InformationUnit Unit { get; set; }

    [Parameter]
    public double Level { get; set; } = Quantiles.DefaultLevel;

    [Parameter]
    public long? Seed { get; set; }
}
