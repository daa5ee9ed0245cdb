using Bct.Entropy;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>What a sequence is checked against. At least one of the baseline and the bounds is needed.</summary>
public sealed record CheckOptions
{
    internal const double DefaultAlpha = 0.01;

    public Model? Baseline { get; init; }

    /// <summary>The allowed probability of a false alarm, for each check.</summary>
    public double Alpha { get; init; } = DefaultAlpha;

    /// <summary>Drift passes unless its effect size is credibly above this.</summary>
    public double Tolerance { get; init; }

    /// <summary>Null for Judge with a baseline of cases or of a log, and else Fail.</summary>
    public NewSymbolRule? NewSymbol { get; init; }

    /// <summary>Whether the durations in a log's messages, and the waits between steps, are compared too.</summary>
    public bool Timing { get; init; }

    /// <summary>Whether cases may have been cut at either end, so that how they start and end is not judged.</summary>
    public bool OpenCases { get; init; }

    public double? MinEntropy { get; init; }

    public double? MaxEntropy { get; init; }

    /// <summary>Which rate the entropy bounds apply to: Bct for Shannon's, or MinEntropy.</summary>
    public EntropyMethod EntropyMethod { get; init; }

    /// <summary>Of the entropy bounds.</summary>
    public InformationUnit Unit { get; init; }

    public int? MaxOrder { get; init; }

    /// <summary>How to fit the sequence when there is no baseline, whose settings are used otherwise.</summary>
    public ModelOptions Fit { get; init; } = new();

    internal static double CheckedAlpha(double alpha) =>
        alpha is > 0 and < 1
            ? alpha
            : throw BctException.Argument(
                "BadAlpha",
                $"-Alpha must lie strictly between 0 and 1, such as 0.01; it is {PlainText.Number(alpha)}."
            );

    internal static double CheckedTolerance(double tolerance) =>
        tolerance is >= 0 and < 1
            ? tolerance
            : throw BctException.Argument(
                "BadCheck",
                "-Tolerance is a share of probability, from 0 up to but not including 1, such as 0.01."
            );

    internal CheckOptions Checked()
    {
        CheckedAlpha(Alpha);
        CheckedTolerance(Tolerance);
        TreeModel.CheckedDepth(Fit.Depth);
        bool boundsEntropy = (MinEntropy ?? MaxEntropy) is not null;
        string? fault = this switch
        {
            { Baseline: null, MaxOrder: null } when !boundsEntropy =>
                "There is nothing to check. Give -Baseline, -MinEntropy, -MaxEntropy or -MaxOrder.",
            _ when MinEntropy is not (null or >= 0) || MaxEntropy is not (null or >= 0) || MinEntropy > MaxEntropy =>
                "-MinEntropy and -MaxEntropy must be numbers from 0 up, the first not above the second.",
            { EntropyMethod: not (EntropyMethod.Bct or EntropyMethod.MinEntropy) } =>
                "-EntropyMethod must be Bct or MinEntropy, the two that have an interval.",
            { EntropyMethod: EntropyMethod.MinEntropy } when !boundsEntropy =>
                "-EntropyMethod says which rate -MinEntropy or -MaxEntropy bounds, so it needs one of them.",
            { Baseline: null } when Tolerance > 0 || NewSymbol is not null =>
                "-Tolerance and -NewSymbol go with -Baseline.",
            { Baseline: null, Timing: true } => "-Timing goes with -Baseline.",
            { Baseline: not { AsCases: true }, OpenCases: true } => "-OpenCases goes with a -Baseline of cases.",
            { MaxOrder: < 0 or >= Limits.Depth } => $"-MaxOrder must be from 0 to {Limits.Depth - 1:N0}.",
            _ => null,
        };
        return fault is null ? this : throw BctException.Argument("BadCheck", fault);
    }
}
