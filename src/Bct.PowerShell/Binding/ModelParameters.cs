using Bct.Inference;

namespace Bct.PowerShell.Binding;

/// <summary>The parameters of a cmdlet that fits symbols.</summary>
internal interface IModelParameters
{
    int Depth { get; }

    double? Beta { get; }

    double Concentration { get; }

    object[]? Alphabet { get; }

    SwitchParameter PadStart { get; }

    SwitchParameter Tune { get; }

    InvocationInfo MyInvocation { get; }
}

internal static class ModelParameters
{
    /// <summary>Those that a fitted model has settled. -Tune is not one, so that it can be everyone's default.</summary>
    public static readonly string[] Fixed =
    [
        nameof(IModelParameters.Depth),
        nameof(IModelParameters.Beta),
        nameof(IModelParameters.Concentration),
        nameof(IModelParameters.Alphabet),
        nameof(IModelParameters.PadStart),
    ];

    public static ModelOptions OptionsOf(IModelParameters given)
    {
        Dictionary<string, object> bound = given.MyInvocation.BoundParameters;
        return new ModelOptions
        {
            Depth = given.Depth,
            Beta = given.Beta,
            GivenConcentration = bound.ContainsKey(nameof(given.Concentration)) ? given.Concentration : null,
            Alphabet = Values.ToAlphabet(given.Alphabet),
            GivenPadStart = bound.ContainsKey(nameof(given.PadStart)) ? given.PadStart.IsPresent : null,
            Tune = bound.ContainsKey(nameof(given.Tune)) ? given.Tune.IsPresent : null,
        };
    }
}
