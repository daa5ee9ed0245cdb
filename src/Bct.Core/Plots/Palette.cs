using Bct.Data;
using Bct.Leaves;

namespace Bct.Plots;

/// <summary>
/// A fixed colour for each symbol of a small alphabet, or for the commonest of a large one. The others share a grey.
/// </summary>
internal sealed class Palette
{
    public const string Other = "#9a9a9a";

    private readonly Dictionary<string, string> colours;

    /// <param name="overall">How often each symbol came, if that is known.</param>
    public Palette(Alphabet alphabet, SymbolLeaf? overall)
    {
        IEnumerable<int> symbols = Enumerable.Range(0, alphabet.Count).Where(symbol => symbol != alphabet.New);
        HasOthers = alphabet.Count > Figure.Colours.Length;
        if (HasOthers)
        {
            // The last colour is itself a grey.
            symbols = symbols.OrderByDescending(symbol => overall?.CountOf(symbol)).Take(Figure.Colours.Length - 1);
        }

        Key = [.. symbols.Select(symbol => alphabet.Texts[symbol]).Zip(Figure.Colours)];
        colours = Key.ToDictionary();
    }

    public bool HasOthers { get; }

    public (string Label, string Colour)[] Key { get; }

    public string Of(string symbol) => colours.GetValueOrDefault(symbol, Other);
}
