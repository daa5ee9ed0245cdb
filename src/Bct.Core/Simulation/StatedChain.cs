using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Simulation;

/// <summary>Chains that a user states.</summary>
public static class StatedChain
{
    // Lets through probabilities that were rounded to seven digits, and no slip in typing them.
    private const double Tolerance = 1e-6;

    // More numbered symbols are not single characters.
    private const int Digits = 10;

    /// <summary>
    /// The chain with these contexts, each with its next-symbol probabilities in the order of the alphabet.
    /// </summary>
    /// <param name="alphabet">
    /// Null for the symbols in the contexts, sorted; or 0, 1 and so on if those are too few.
    /// </param>
    public static Chain Of(
        IReadOnlyList<(string Context, double[] Probabilities)> leaves,
        Alphabet? alphabet = null,
        string name = "chain"
    )
    {
        if (leaves.Count == 0 || leaves[0].Probabilities.Length == 0)
        {
            throw BctException.Argument(
                "BadProbability",
                "-Probability needs at least one context with its probabilities, such as @{ '' = 0.5, "
                    + "0.5 } for a fair coin."
            );
        }

        if (
            alphabet is null
            && leaves.FirstOrDefault(leaf => leaf.Probabilities.Length != leaves[0].Probabilities.Length)
                is ({ } other, { } others)
        )
        {
            throw BctException.Argument(
                "BadProbability",
                $"The context {PlainText.Quote(ContextAlphabet.Shown(leaves[0].Context))} has "
                    + $"{leaves[0].Probabilities.Length} probabilities, but "
                    + $"{PlainText.Quote(ContextAlphabet.Shown(other))} has {others.Length}. "
                    + "Give each context one for every symbol."
            );
        }

        alphabet ??= Infer(
            [.. leaves.Select(leaf => leaf.Context).Where(context => context != ContextAlphabet.Root)],
            leaves[0].Probabilities.Length
        );
        var family = new SymbolFamily(new ContextAlphabet(alphabet, padded: false), ModelOptions.DefaultConcentration);
        int[][] contexts = [.. leaves.Select(leaf => family.Contexts.Parse(leaf.Context))];
        TreeShape shape = ProperTree.Of(contexts, family.Contexts);
        double[] parameters = Chain.Allocate(family, shape);
        for (int i = 0; i < contexts.Length; i++)
        {
            double[] given = leaves[i].Probabilities;
            double sum = given.Sum();
            string? fault =
                given.Length != alphabet.Count
                    ? $"has {given.Length} probabilities, but the alphabet has {alphabet.Count} symbols "
                        + $"({PlainText.Some(alphabet.Texts)})"
                : !Array.TrueForAll(given, probability => probability >= 0)
                    ? "has a probability that is negative or not a number"
                : !(Math.Abs(sum - 1) <= Tolerance) ? $"has probabilities that sum to {PlainText.Number(sum, 9)}, not 1"
                : null;
            if (fault is not null)
            {
                throw BctException.Argument(
                    "BadProbability",
                    $"The context {PlainText.Quote(ContextAlphabet.Shown(leaves[i].Context))} {fault}."
                );
            }

            Array
                .ConvertAll(given, probability => probability / sum)
                .CopyTo(parameters, shape.LeafNumber(contexts[i].Aggregate(0, shape.Child)) * alphabet.Count);
        }

        return new Chain(name, family, shape, [.. Enumerable.Repeat(family.Unseen, shape.LeafCount)], parameters);
    }

    private static Alphabet Infer(string[] contexts, int symbols)
    {
        var characters = Alphabet.Sorted(
            contexts.SelectMany(context => context.EnumerateRunes()).Select(rune => rune.ToString())
        );
        var words = Alphabet.Sorted(contexts.SelectMany(ContextAlphabet.Split).Select(part => part.Text));
        var numbers = Alphabet.Numbered(symbols);
        return characters.Count == symbols && !contexts.Any(context => context.Contains(' ')) ? characters
            : symbols <= Digits && characters.Texts.All(text => numbers.CodeOf(text) >= 0) ? numbers
            : words.Count == symbols ? words
            : words.Texts.All(text => numbers.CodeOf(text) >= 0) ? numbers
            : throw BctException.Argument(
                "AlphabetRequired",
                $"The contexts do not show {symbols} symbols, one for each probability: "
                    + $"they have {PlainText.Some(characters.Texts)}. List the symbols in -Alphabet."
            );
    }
}
