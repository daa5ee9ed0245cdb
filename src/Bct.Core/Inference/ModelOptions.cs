using Bct.Data;

namespace Bct.Inference;

/// <summary>How to fit a discrete sequence.</summary>
public sealed record ModelOptions
{
    internal const int DefaultDepth = 10;
    internal const double DefaultConcentration = 0.5;

    /// <summary>The longest context considered.</summary>
    public int Depth { get; init; } = DefaultDepth;

    /// <summary>The prior probability that a context is a leaf; null for 1 - 2^(1-m), or to tune it.</summary>
    public double? Beta { get; init; }

    /// <summary>Of the symmetric Dirichlet prior at each leaf. Once it is set, it is not tuned.</summary>
    public double Concentration
    {
        get => GivenConcentration ?? DefaultConcentration;
        init => GivenConcentration = value;
    }

    /// <summary>Null for the sequence's own.</summary>
    public Alphabet? Alphabet { get; init; }

    /// <summary>
    /// Whether a start marker precedes each run, so that every symbol is scored. Unless it is set, one does for cases.
    /// </summary>
    public bool PadStart
    {
        get => GivenPadStart ?? false;
        init => GivenPadStart = value;
    }

    /// <summary>
    /// Whether to choose by evidence whichever of <see cref="Beta"/> and <see cref="Concentration"/> is not set. Left
    /// null, cases and raw logs are tuned, and other data has the papers' prior and a warning if it rejects that; false
    /// gives no warning.
    /// </summary>
    public bool? Tune { get; init; }

    /// <summary>The position in a run, modulo this, is a given column; 1 for none.</summary>
    public int Period { get; init; } = 1;

    internal double? GivenConcentration { get; init; }

    internal bool? GivenPadStart { get; init; }

    internal bool TunesBeta => Tune == true && Beta is null;

    internal bool TunesConcentration => Tune == true && GivenConcentration is null;

    /// <summary>The options with the alphabet settled, and whatever else depends on the kind of data.</summary>
    internal ModelOptions For(Sequence sequence)
    {
        Alphabet alphabet = Alphabet ?? sequence.Alphabet;
        return sequence.AsCases
            ? this with
            {
                Alphabet = alphabet.WithEndAndNew(),
                PadStart = GivenPadStart ?? true,
                Tune = Tune ?? true,
            }
            : (sequence.Shapes is null ? this : ForVerdict()) with
            {
                Alphabet = alphabet,
            };
    }

    internal int CheckedPeriod() =>
        Period is >= 1 and <= Limits.Season
            ? Period
            : throw BctException.Limit("BadPeriod", $"-Period must be from 1, for none, to {Limits.Season:N0}.");

    /// <summary>The options for a verdict, which tunes unless something was said about the prior.</summary>
    internal ModelOptions ForVerdict() =>
        Tune is null && Beta is null && GivenConcentration is null ? this with { Tune = true } : this;
}
