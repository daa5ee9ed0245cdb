using Bct.Entropy;
using CsCheck;

namespace Bct.Tests;

public class RivalEstimatorTests
{
    [Fact]
    public void Plug_in_counts_blocks_within_runs() => Case.Any.ForAll(100, data =>
        {
            int length = data.Depth + 1;
            string[] blocks =
            [
                .. data
                    .Runs.Where(run => run.Length >= length)
                    .SelectMany(run =>
                        Enumerable.Range(0, run.Length - length + 1).Select(i => Case.Key(run[i..(i + length)]))
                    ),
            ];
            double expected =
                -blocks
                    .GroupBy(block => block)
                    .Select(same => (double)same.Count() / blocks.Length)
                    .Sum(share => share * Math.Log(share)) / length;
            Assert.Equal(expected, RivalEstimators.PlugIn(data.Sequence, length).Estimate, 1e-12);
        });

    [Fact]
    public void Lempel_Ziv_matches_a_quadratic_search() =>
        Case
            .Any.Where(data => data.Runs.Sum(run => run.Length) > 6)
            .ForAll(100, data =>
            {
                int[][] suffixes = [.. data.Runs.SelectMany(run => run.Select((_, i) => run[i..]))];
                int half = suffixes.Length / 2;
                double expected =
                    Enumerable
                        .Range(2, half - 2)
                        .Sum(i =>
                            Math.Log(i)
                            / (1 + suffixes[..i].Max(earlier => earlier.AsSpan().CommonPrefixLength(suffixes[i])))
                        ) / half;
                Assert.Equal(expected, RivalEstimators.LempelZiv(data.Sequence).Estimate, 1e-12);
            });

    [Fact]
    public void Ppm_matches_a_plain_twin() =>
        Case
            .Any.Where(data => data.Symbols < 30)
            .ForAll(60, data =>
            {
                Dictionary<string, int[]> full = [],
                    novel = [];
                double loss = 0;
                foreach (
                    (int symbol, string[] contexts) in data.Runs.SelectMany(run =>
                        run.Select(
                            (symbol, i) =>
                                (
                                    symbol,
                                    Enumerable
                                        .Range(0, Math.Min(i, 10) + 1)
                                        .Select(order => Case.Key(run[(i - order)..i]))
                                        .ToArray()
                                )
                        )
                    )
                )
                {
                    string[] seen = [.. contexts.TakeWhile(full.ContainsKey)];
                    int start = Array.FindIndex(seen, context => full[context].Count(count => count > 0) == 1)
                        is >= 0
                            and int shortest
                        ? shortest
                        : seen.Length - 1;
                    double[] law = new double[data.Symbols];
                    var excluded = new HashSet<int>();
                    double escape = 1;
                    for (int order = start; order >= 0; order--)
                    {
                        int[] counts = (order == start && start < seen.Length - 1 ? full : novel)[seen[order]];
                        int[] present = [.. Enumerable.Range(0, data.Symbols).Where(other => counts[other] > 0)];
                        double fresh = present.Except(excluded).Sum(other => counts[other]),
                            weight = fresh > 0 ? escape / (fresh + present.Length) : 0;
                        Array.ForEach(present, other => law[other] += weight * counts[other]);
                        escape = fresh > 0 ? weight * present.Length : escape;
                        excluded.UnionWith(present);
                    }

                    law = Array.ConvertAll(law, share => share + (escape / (data.Symbols + 1 - excluded.Count)));
                    loss -= Math.Log(law[symbol] / law.Sum());
                    bool predicted = false;
                    foreach (string context in Enumerable.Reverse(contexts))
                    {
                        _ = full.TryAdd(context, new int[data.Symbols]) && novel.TryAdd(context, new int[data.Symbols]);
                        novel[context][symbol] += predicted ? 0 : 1;
                        predicted |= full[context][symbol]++ > 0;
                    }
                }

                Assert.Equal(loss / data.Sequence.SymbolCount, RivalEstimators.Ppm(data.Sequence).Estimate, 1e-11);
            });
}
