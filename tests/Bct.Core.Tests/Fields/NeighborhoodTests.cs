using Bct.Data;
using Bct.Fields;
using Bct.Reading;
using Bct.Samples;
using CsCheck;

namespace Bct.Tests;

public class NeighborhoodTests
{
    [Fact]
    public void The_best_neighbourhoods_are_those_of_counting_every_candidate() =>
        Gen.Select(
                Gen.OneOfConst<(int[], int)>(([900], 5), ([30, 41], 1), ([1100], 1)),
                Gen.Int[2, 3],
                Gen.OneOfConst(1, 0.02),
                Gen.Int[0, 9999],
                Gen.OneOfConst(1, 5, 40)
            )
            .ForAll(30, input =>
            {
                ((int[] shape, int radius), int symbols, double penalty, int seed, int top) = input;
                var random = new Random(seed);
                int width = shape[^1];
                object[] values = new object[shape.Aggregate((a, b) => a * b)];
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] =
                        random.Next(200) == 0
                            ? null
                            : (i > 3 && random.Next(3) > 0 ? values[i - 1 - (2 * random.Next(2))] : null)
                                ?? random.Next(symbols);
                }

                int[] steps = shape.Length == 1 ? [.. Enumerable.Range(1, radius)] : [1, width - 1, width, width + 1];
                int[] centres =
                [
                    .. Enumerable
                        .Range(steps[^1], values.Length - (2 * steps[^1]))
                        .Where(i =>
                            i % width >= radius
                            && i % width < width - radius
                            && steps.Append(0).All(step => values[i + step] is not null && values[i - step] is not null)
                        ),
                ];
                double[] expected =
                [
                    .. Enumerable
                        .Range(0, 1 << steps.Length)
                        .Select(mask => steps.Where((_, pair) => ((mask >> pair) & 1) == 1).ToArray())
                        .Select(used =>
                            (
                                penalty
                                * Math.Pow(symbols, 2 * used.Length)
                                * Math.Log(values.Count(value => value is not null))
                            )
                            - centres
                                .GroupBy(i =>
                                    string.Concat(used.Select(step => $"{values[i + step]}{values[i - step]}"))
                                )
                                .Sum(block =>
                                    block
                                        .GroupBy(i => values[i])
                                        .Sum(same => same.Count() * Math.Log((double)same.Count() / block.Count()))
                                )
                        )
                        .Order()
                        .Take(top),
                ];

                var lattice = new Lattice(shape, DataValues.ToSequence(values, "field"));
                Assert.Equal(
                    expected,
                    NeighborhoodSearch.Select(lattice, radius, penalty, top).Select(found => found.Pic),
                    (a, b) => Math.Abs(a - b) < 1e-7
                );
            });

    [Fact]
    public void Known_neighbourhoods_are_found_in_every_dimension()
    {
        static IEnumerable<string> Found(int[] shape, int radius, params (int[], double)[] couplings) =>
            NeighborhoodSearch
                .Select(ExampleFields.Ising("field", shape, couplings, seed: 2), radius)[0]
                .Offsets.Order(StringComparer.Ordinal);
        Assert.Equal(["(-3)", "(3)"], Found([5000], 4, ([3], 0.5)));
        Assert.Equal(["(-1,0)", "(0,-1)", "(0,1)", "(1,0)"], Found([100, 100], 2, ([0, 1], 0.3), ([1, 0], 0.3)));
        Assert.Equal(["(-1,2)", "(0,-2)", "(0,2)", "(1,-2)"], Found([90, 120], 2, ([0, 2], 0.45), ([1, -2], -0.2)));
        Assert.Equal(
            ["(-1,0,0)", "(0,-1,-1)", "(0,1,1)", "(1,0,0)"],
            Found([20, 22, 24], 1, ([1, 0, 0], 0.3), ([0, 1, 1], 0.3))
        );
        Assert.Empty(Found([80, 80], 2));
    }

    [Fact]
    public void The_conditional_law_is_that_of_the_field()
    {
        Neighborhood found = NeighborhoodSearch.Select(
            ExampleFields.Ising("field", [200, 200], [([0, 1], 0.4)], seed: 1),
            1
        )[0];
        Assert.Equal(". . .\n# o #\n. . .", found.Picture);
        Assert.Equal(
            [-1.6, 0, 0, 1.6],
            found.GetContexts().Select(row => Math.Log(row.Probabilities[1] / row.Probabilities[0])),
            (a, b) => Math.Abs(a - b) < 0.1
        );
    }

    [Fact]
    public void A_search_too_large_is_refused_with_its_size() =>
        Assert.Contains(
            "neighbourhoods",
            Assert
                .Throws<BctException>(() =>
                    NeighborhoodSearch.Select(ExampleFields.Ising("field", [200, 200], [], seed: 1, sweeps: 0), 6)
                )
                .Message
        );
}
