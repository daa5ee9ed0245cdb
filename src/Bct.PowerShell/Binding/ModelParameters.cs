namespace Bct.PowerShell.Binding;

internal static class ModelParameters
{
    /// <summary>
    /// Those that a fitted model has settled. -Tune is not one, so that it can be everyone's default.
    /// </summary>
    public static readonly string[] Fixed =
    [
        nameof(ModelCmdlet.Depth),
        nameof(ModelCmdlet.Beta),
        nameof(ModelCmdlet.Concentration),
        nameof(ModelCmdlet.Alphabet),
        nameof(ModelCmdlet.PadStart),
        nameof(ModelCmdlet.Period),
    ];
}
