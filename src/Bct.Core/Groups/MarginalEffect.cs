using Bct.Data;
using Bct.Leaves;

namespace Bct.Groups;

/// <summary>
/// How much likelier a symbol is after one history than after another, on average over groups (Belloni and Oliveira,
/// section 6.2).
/// </summary>
public sealed class MarginalEffect
{
    private MarginalEffect(
        string name,
        object symbol,
        double[] effects,
        ValueList<object> history,
        ValueList<object> versus
    )
    {
        Name = name;
        Symbol = symbol;
        History = history;
        Versus = versus;
        Effects = new ValueList<double>(effects);
        Effect = effects.Average();
        StandardError =
            effects.Length < 2
                ? null
                : Math.Sqrt(
                    effects.Sum(effect => Math.Pow(effect - Effect, 2)) / (effects.Length - 1) / effects.Length
                );
    }

    public string Name { get; }

    public object Symbol { get; }

    public double Effect { get; }

    /// <summary>Of the mean across groups; null for one group.</summary>
    public double? StandardError { get; }

    public int Groups => Effects.Count;

    public ValueList<object> History { get; }

    public ValueList<object> Versus { get; }

    /// <summary>Each group's own effect.</summary>
    public ValueList<double> Effects { get; }

    /// <param name="history">Symbols in time order, as is <paramref name="versus"/>.</param>
    public static MarginalEffect Of(
        GroupTree tree,
        object symbol,
        IEnumerable<object> history,
        IEnumerable<object> versus,
        Work? work = null
    )
    {
        ContextAlphabet alphabet = tree.Family.Contexts;
        int code = tree.Alphabet.Require(SymbolText.Of(symbol), "in -Symbol");
        IEnumerable<double> After(int[] context)
        {
            (SymbolLeaf[] leaves, bool unfinished) = tree.After(context);
            if (unfinished)
            {
                work?.Warn(
                    "The tree looks further back than the history "
                        + $"{PlainText.Quote(alphabet.History(context).ToString())}, "
                        + "so the effect averages over what came before it."
                );
            }

            return leaves.Select(leaf => leaf.Frequencies()[code]);
        }

        int[] one = alphabet.FromHistory(history);
        int[] other = alphabet.FromHistory(versus);
        return new MarginalEffect(
            tree.Name,
            tree.Alphabet[code],
            [.. After(one).Zip(After(other), (a, b) => a - b)],
            alphabet.History(one),
            alphabet.History(other)
        );
    }
}
