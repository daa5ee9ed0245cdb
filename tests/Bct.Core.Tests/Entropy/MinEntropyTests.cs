using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Reading;
using CsCheck;

namespace Bct.Tests.Entropy;

public class MinEntropyTests
{
    [Fact]
    public void The_rate_of_a_chain_is_the_least_mean_of_Karp_on_all_its_pasts() =>
        Gen.Select(Gen.Int[2, 3], Gen.Long[0, 9999])
            .ForAll(200, input =>
            {
                const int Depth = 3;
                (int symbols, long seed) = input;
                var options = new ModelOptions
                {
                    Depth = Depth,
                    Beta = 0.4,
                    Alphabet = Alphabet.Numbered(symbols),
                };
                Chain chain = Model.Empty("x", options).Sample(new SamplerOptions { Count = 1, Seed = seed }).Single();

                int states = (int)Math.Pow(symbols, Depth);
                double[][] walks =
                [
                    new double[states],
                    .. Enumerable.Range(0, states).Select(_ => Enumerable.Repeat(1e300, states).ToArray()),
                ];
                for (int length = 1; length <= states; length++)
                {
                    for (int step = 0; step < states * symbols; step++)
                    {
                        int past = step / symbols;
                        int leaf = chain.Shape.LeafBefore(
                            Codes.Of([past / symbols / symbols, past / symbols % symbols, past % symbols]),
                            Depth
                        );
                        double cost =
                            walks[length - 1][past] - Math.Log(chain.Parameters()[(leaf * symbols) + (step % symbols)]);
                        walks[length][step % states] = Math.Min(walks[length][step % states], cost);
                    }
                }

                double least = Enumerable
                    .Range(0, states)
                    .Min(state =>
                        Enumerable
                            .Range(0, states)
                            .Max(length => (walks[states][state] - walks[length][state]) / (states - length))
                    );
                Assert.Equal(least, MinEntropy.Of(chain).Estimate, 1e-9);
            });

    [Fact]
    public void Symbols_that_never_occur_make_no_loops()
    {
        var random = new RandomSource(1);
        Sequence coin = DataValues.ToSequence(
            Enumerable.Range(0, 4000).Select(t => t % 2 == 0 ? random.Below(2) : 2 + random.Below(2)).ToArray(),
            "x"
        );
        Model model = Model.Fit(
            coin,
            new ModelOptions
            {
                Depth = 2,
                Alphabet = Alphabet.Numbered(30),
                Tune = true,
            }
        );

        Assert.Equal(Math.Log(2), MinEntropy.Of(model, new EntropyOptions { Count = 200, Seed = 1 }).Lower.Value, 0.12);
    }
}
