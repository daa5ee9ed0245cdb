using Bct.Data;

namespace Bct.Inference;

/// <summary>Makes a tree of the leaves that a user names.</summary>
internal static class ProperTree
{
    private const string Rule =
        "Every past must match exactly one context, each written most recent symbol first and in quotes.";

    /// <summary>
    /// An error names a context that is missing or that overlaps another. Contexts that end in the start marker may be
    /// left out.
    /// </summary>
    public static TreeShape Of(int[][] contexts, ContextAlphabet alphabet)
    {
        string Text(IEnumerable<int> context) => PlainText.Quote(ContextAlphabet.Shown(alphabet.Format([.. context])));
        int symbols = alphabet.Symbols.Count;
        contexts = [.. contexts.Order(ContextAlphabet.Order)];
        for (int i = 0; i < contexts.Length; i++)
        {
            if (i > 0 && contexts[i].AsSpan().StartsWith(contexts[i - 1]))
            {
                string problem =
                    contexts[i].Length == contexts[i - 1].Length ? "is given twice" : $"overlaps {Text(contexts[i])}";
                throw BctException.Argument(
                    "OverlappingContext",
                    $"The contexts are not a proper tree: {Text(contexts[i - 1])} {problem}. {Rule}"
                );
            }

            if (Array.IndexOf(contexts[i], symbols) is >= 0 and int marker && marker < contexts[i].Length - 1)
            {
                throw BctException.Argument(
                    "BadContext",
                    "Nothing comes before the start of a run, "
                        + $"so {ContextAlphabet.Marker} can only end a context, unlike in {Text(contexts[i])}."
                );
            }
        }

        // Nodes are met in sorted order, so the next context in the list lies at or below the current node.
        int next = 0;
        return TreeShape.Grow(alphabet.Arity, context =>
        {
            if (
                next < contexts.Length
                && contexts[next].Length >= context.Count
                && (context.Count == 0 || contexts[next].Take(context.Count).SequenceEqual(context))
            )
            {
                bool inner = contexts[next].Length > context.Count;
                next += inner ? 0 : 1;
                return inner;
            }

            return context.Count > 0 && context[^1] == symbols
                ? false
                : throw BctException.Argument(
                    "MissingContext",
                    $"The contexts are not a proper tree: {Text(context)} is missing. {Rule}"
                );
        });
    }
}
