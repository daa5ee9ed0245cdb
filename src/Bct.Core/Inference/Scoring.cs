using Bct.Data;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>Which symbols of a sequence get scored, and what the user should hear about it.</summary>
internal static class Scoring
{
    /// <summary>For a method that asks about nothing but the past.</summary>
    public static TrieInput Prepare(Sequence sequence, ModelOptions options, Work work) =>
        ConditionalModel.IsNeeded(sequence, options)
            ? throw GivenValues.Refusal("This command or method", sequence.Name)
            : OfPast(sequence, options, work);

    /// <summary>The points and their pasts, whatever else is known of them.</summary>
    public static TrieInput OfPast(Sequence sequence, ModelOptions options, Work work)
    {
        sequence = sequence.In(options.Alphabet ?? sequence.Alphabet);
        var input = TrieInput.Of(sequence, TreeModel.CheckedDepth(options.Depth), options.PadStart);
        Review(sequence.Name, sequence.Alphabet, options.Depth, sequence.SymbolCount, input.Points, work);
        return input;
    }

    /// <summary>Refuses data with nothing to score, and warns of a fit that means less than it seems to.</summary>
    public static void Review(string name, Alphabet alphabet, int depth, long symbols, long scored, Work work)
    {
        if (scored == 0)
        {
            throw BctException.BadData(
                "TooShort",
                $"{PlainText.Quote(name)} is too short for depth {depth}: the first {depth} symbols of a run "
                    + "only give context, and none of its runs is longer. Lower -Depth, "
                    + "or score every symbol with -PadStart."
            );
        }

        if (alphabet.Count == 1)
        {
            work.Warn(OneSymbol(name, alphabet));
        }
        else if (LeavesMuchUnscored(symbols, scored))
        {
            work.Warn(
                $"{symbols - scored:N0} of the {symbols:N0} symbols of {PlainText.Quote(name)} only give "
                    + $"context, being among the first {depth} of a run. -PadStart scores them all."
            );
        }
    }

    /// <summary>Every run loses its start, so the loss is worth a warning only above a tenth of the data.</summary>
    public static bool LeavesMuchUnscored(long all, long scored) => 10 * (all - scored) > all;

    public static string OneSymbol(string name, Alphabet alphabet) =>
        $"{PlainText.Quote(name)} has just one symbol, {PlainText.Quote(alphabet.Texts[0])}, "
        + "so it is certain and has no memory. If others are possible, list them all in -Alphabet.";
}
