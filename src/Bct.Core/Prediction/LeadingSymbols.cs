using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Prediction;

/// <summary>
/// Finds the likeliest of many symbols without going through them. It knows each node's commonest symbol, and the count
/// of the next. Those counts bound all other symbols, so a node's row is searched only in a close race.
/// </summary>
internal sealed class LeadingSymbols
{
    private readonly Lead[] leads;
    private double[] bounds = new double[16];

    public LeadingSymbols(CountTable counts, int nodes)
    {
        leads = new Lead[nodes];
        for (int node = 0; node < nodes; node++)
        {
            foreach ((int symbol, long count) in counts.Row(node))
            {
                Raise(node, symbol, count);
            }
        }
    }

    /// <summary>Hears that a count has risen to this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Raise(int node, int symbol, long count)
    {
        ref Lead lead = ref leads[node];
        if (symbol == lead.Symbol)
        {
            lead.First = count;
        }
        else if (count > lead.First || (count == lead.First && symbol < lead.Symbol))
        {
            lead = new Lead
            {
                Symbol = symbol,
                First = count,
                Second = lead.First,
            };
        }
        else
        {
            lead.Second = Math.Max(lead.Second, count);
        }
    }

    /// <summary>Of symbols that tie within rounding, the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Likeliest(CountMixture law)
    {
        (int Symbol, double Probability) best = (0, law.Probability(0));
        Arrays.Reserve(ref bounds, law.Parts.Count);
        double bound = law.Floor;
        for (int i = 0; i < law.Parts.Count; i++)
        {
            Lead lead = leads[law.Parts[i].Node];
            Consider(law, lead.Symbol, ref best);
            bounds[i] = bound += law.Parts[i].Weight * lead.Second;
        }

        // A symbol that only the first node has cannot beat that node's leader.
        for (int i = law.Parts.Count - 1; i > 0 && bounds[i] * Predictors.Tie >= best.Probability; i--)
        {
            foreach ((int symbol, _) in law.Counts.Row(law.Parts[i].Node))
            {
                Consider(law, symbol, ref best);
            }
        }

        return best.Symbol;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Consider(CountMixture law, int symbol, ref (int Symbol, double Probability) best)
    {
        if (symbol == best.Symbol)
        {
            return;
        }

        double probability = law.Probability(symbol);
        bool better =
            symbol < best.Symbol
                ? probability * Predictors.Tie >= best.Probability
                : probability > best.Probability * Predictors.Tie;
        best = better ? (symbol, probability) : best;
    }

    private struct Lead
    {
        public int Symbol;
        public long First;
        public long Second;
    }
}
