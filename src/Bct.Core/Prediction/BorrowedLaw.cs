using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Prediction;

/// <summary>
/// A model's prediction, with its prior's weight shared out among the symbols as the shorter contexts suggest, and not
/// evenly. A common step in a new place is then far less surprising than a rare step. One thread's tool.
/// </summary>
internal sealed class BorrowedLaw(Model model) : IFixedPredictor
{
    private readonly double priorWeight = model.Alphabet.Count * model.Concentration;
    private readonly List<(int Node, double Weight)> governing = [];
    private readonly Dictionary<(int Node, int Symbol), (int With, int All)> spreads = [];

    public IFixedPredictor Fork() => new BorrowedLaw(model);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Probability(Codes text, int position, int known)
    {
        CountTable counts = model.Leaves.Counts;
        int symbol = text[position];
        double shorter = 1.0 / model.Alphabet.Count;
        double mixed = 0;
        model.Posterior.Governing(text, position, known, governing);
        foreach ((int node, double weight) in governing)
        {
            long total = node < 0 ? 0 : counts.Total(node);
            if (total == 0)
            {
                mixed += weight * shorter;
                continue;
            }

            (long count, int kinds) = counts.Find(node, symbol);
            mixed += weight * (count + (priorWeight * shorter)) / (total + priorWeight);
            (int with, int all) = Spread(node, symbol);
            shorter = (with + (kinds * shorter)) / (all + kinds);
        }

        return mixed;
    }

    /// <summary>
    /// How many of a node's children a symbol followed, and the sum of that over all symbols. This, and not its count,
    /// says how likely the symbol is in a child that has not had it (Kneser and Ney, 1995).
    /// </summary>
    private (int With, int All) Spread(int node, int symbol)
    {
        if (!spreads.TryGetValue((node, symbol), out (int With, int All) spread))
        {
            foreach (int child in model.Posterior.Trie.Children(node))
            {
                (long count, int kinds) = model.Leaves.Counts.Find(child, symbol);
                spread = (spread.With + (count > 0 ? 1 : 0), spread.All + kinds);
            }

            spreads[(node, symbol)] = spread;
        }

        return spread;
    }
}
