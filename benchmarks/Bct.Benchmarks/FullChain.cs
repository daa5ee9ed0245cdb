using Bct.Inference;

namespace Bct.Benchmarks;

/// <summary>Each draw's entropy rate from the chain on all m^depth histories, depth being the drawn tree's, by lazy power iteration.</summary>
internal static class FullChain
{
    public static double MeanRate(Model model, int draws) =>
        model
            .Sample(new SamplerOptions { Count = draws, Seed = 1 })
            .Average(chain => Rate(chain, model.Alphabet.Count));

    private static double Rate(Chain chain, int symbols)
    {
        int states = (int)Math.Pow(symbols, Math.Max(chain.Depth, 1)),
            older = states / symbols;
        int[] rows =
        [
            .. Enumerable
                .Range(0, states)
                .Select(state =>
                {
                    int node = 0;
                    for (; !chain.Shape.IsLeaf(node); state /= symbols)
                    {
                        node = chain.Shape.Child(node, state % symbols);
                    }

                    return chain.Shape.LeafNumber(node) * symbols;
                }),
        ];
        double[] probabilities = chain.Parameters(),
            law = [.. rows.Select(_ => 1.0 / states)],
            next = new double[states];
        for (double change = 1; change > 1e-9; (law, next) = (next, law))
        {
            Array.Clear(next);
            for (int state = 0; state < states; state++)
            {
                next[state] += law[state] / 2;
                for (int symbol = 0, first = state % older * symbols; symbol < symbols; symbol++)
                {
                    next[first + symbol] += law[state] / 2 * probabilities[rows[state] + symbol];
                }
            }

            change = 0;
            for (int state = 0; state < states; state++)
            {
                change += Math.Abs(next[state] - law[state]);
            }
        }

        return rows.Select(
                (row, state) => -law[state] * probabilities.Skip(row).Take(symbols).Sum(p => p * Math.Log(p))
            )
            .Sum();
    }
}
