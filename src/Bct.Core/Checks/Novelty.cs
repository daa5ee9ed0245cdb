using Bct.Data;
using Bct.Inference;
using MathNet.Numerics;

namespace Bct.Checks;

/// <summary>What a check makes of a symbol that its baseline lacks.</summary>
public enum NewSymbolRule
{
    /// <summary>Any such symbol is a fault.</summary>
    Fail,

    /// <summary>They are a fault if they come more often than the baseline itself met a new symbol.</summary>
    Judge,

    /// <summary>They are passed over.</summary>
    Ignore,
}

/// <summary>
/// How often a baseline met a new symbol, by Good and Turing's estimate: the share of its events, or of its cases, that
/// have a symbol found in no other.
/// </summary>
/// <param name="Alone">How many have one.</param>
internal readonly record struct Novelty(long Alone, long Total)
{
    /// <summary>
    /// Whether no event of its cases is rare, so that a new one is no chance. This rule is outside Alpha.
    /// </summary>
    private bool HasNoRareEvent { get; init; }

    /// <summary>Whether none of its cases is the only one of its kind.</summary>
    private bool AreAlike { get; init; }

    /// <summary>The chance that the next one has a new symbol.</summary>
    public double Rate => (Alone + 1.0) / (Total + 1);

    /// <summary>
    /// Whether an event is in so few cases or stretches that others like it may have been missed: in one or two (Chao,
    /// 1984), or in under a tenth.
    /// </summary>
    public static bool IsRare(long with, long all) => with > 0 && (with <= 2 || 10 * with < all);

    public static NewSymbolRule RuleFor(Model baseline, NewSymbolRule? given) =>
        given ?? (baseline.AsCases || baseline.Profile is not null ? NewSymbolRule.Judge : NewSymbolRule.Fail);

    public static Novelty Of(Model baseline)
    {
        if (baseline.Variants is not { } variants)
        {
            return new Novelty(baseline.Frequencies.Count(entry => entry.Count == 1), baseline.Observations);
        }

        long[] casesWith = new long[baseline.Alphabet.Count];
        foreach ((int[] codes, long count) in variants.All)
        {
            foreach (int code in codes.Distinct())
            {
                casesWith[code] += count;
            }
        }

        return new Novelty(
            variants.All.Count(variant => variant.Codes.Any(code => casesWith[code] == 1)),
            variants.CaseCount
        )
        {
            HasNoRareEvent = !casesWith.Any(count => IsRare(count, variants.CaseCount)),
            AreAlike = variants.All.All(variant => variant.Count > 1),
        };
    }

    /// <summary>
    /// How many events or cases of new data have a new symbol, and how many there are in all. Those of one run among
    /// many count once, since they come together.
    /// </summary>
    public static (long Found, long Among) In(KnownSymbols data)
    {
        Sequence source = data.Source;
        int found =
            source.AsCases || source.RunCount >= Clusters.FewRuns
                ? data.NewPositions.Select(position => Run.NumberAt(source.Runs, position)).Distinct().Count()
                : data.NewPositions.Count;
        return (found, source.AsCases ? source.RunCount : source.SymbolCount);
    }

    /// <summary>
    /// The chance of so many or more. The count is negative binomial, since the rate is known only from the baseline;
    /// and from half its count, since one new symbol may come several times.
    /// </summary>
    public double Chance(long found, long among)
    {
        double shape = 1 + (Alone / 2.0);
        double expected = among * Rate;
        return found == 0 ? 1
            : Forbids(among) ? 0
            : SpecialFunctions.BetaRegularized(found, shape, expected / (expected + shape));
    }

    /// <summary>
    /// Whether any new event fails so many cases. A few varied cases say little of many more, unless they are alike.
    /// </summary>
    public bool Forbids(long among) => HasNoRareEvent && (AreAlike || among <= Total);
}
