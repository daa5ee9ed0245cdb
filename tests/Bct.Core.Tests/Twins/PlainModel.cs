using MathNet.Numerics;

namespace Bct.Tests;

/// <summary>
/// The definitions, written as plainly as possible: a dictionary of every context of every length, and sums over listed
/// trees. A context is a string of symbol codes, most recent first; the marker is the code after the last symbol's.
/// </summary>
internal sealed class PlainModel
{
    private readonly Case data;

    public PlainModel(Case data)
    {
        this.data = data;
        foreach (int[] run in data.Runs)
        {
            for (int i = data.Padded ? 0 : data.Depth; i < run.Length; i++)
            {
                string past = Case.Key(run.Take(i).Reverse().Append(data.Symbols));
                for (int length = 0; length <= Math.Min(data.Depth, past.Length); length++)
                {
                    Counts.TryAdd(past[..length], new long[data.Symbols]);
                    Counts[past[..length]][run[i]]++;
                }
            }
        }
    }

    public Dictionary<string, long[]> Counts { get; } = [];

    public double LogEvidence => Weighted("");

    private double LogSplit => data.Beta is { } beta ? Math.Log(1 - beta) : (1 - data.Symbols) * Math.Log(2);

    private double LogStop => Math.Log(1 - Math.Exp(LogSplit));

    public static double LogSum(IEnumerable<double> logs) =>
        logs.Max() is var most && double.IsFinite(most) ? most + Math.Log(logs.Sum(log => Math.Exp(log - most))) : most;

    /// <summary>The leaves of every proper tree below a context.</summary>
    public static IEnumerable<string[]> Trees(string context, Func<string, bool> isEnd, int arity)
    {
        IEnumerable<string[]> split = isEnd(context)
            ? []
            : Enumerable
                .Range(0, arity)
                .Aggregate(
                    (IEnumerable<string[]>)
                        [
                            [],
                        ],
                    (made, symbol) =>
                        made.SelectMany(left =>
                            Trees(context + (char)symbol, isEnd, arity).Select(right => (string[])[.. left, .. right])
                        )
                );
        return split.Prepend([context]);
    }

    public double Leaf(string context)
    {
        long[] counts = Counts.GetValueOrDefault(context) ?? [];
        double alpha = data.Concentration,
            total = data.Symbols * alpha;
        return counts.Sum(count => SpecialFunctions.GammaLn(count + alpha) - SpecialFunctions.GammaLn(alpha))
            - SpecialFunctions.GammaLn(counts.Sum() + total)
            + SpecialFunctions.GammaLn(total);
    }

    public double Mean(string context, int symbol)
    {
        long[] counts = Counts.GetValueOrDefault(context) ?? new long[data.Symbols];
        return (counts[symbol] + data.Concentration) / (counts.Sum() + (data.Symbols * data.Concentration));
    }

    public double LogPrior(string[] leaves) =>
        ((leaves.Length - 1) / (data.Arity - 1) * LogSplit) + (leaves.Count(leaf => !IsEnd(leaf)) * LogStop);

    /// <summary>Every tree with its log posterior, best first, and the evidence that they sum to.</summary>
    public (List<(string[] Leaves, double LogPosterior)> Trees, double LogEvidence) Enumerate(
        Func<string, double> leaf = null
    )
    {
        var scores = new Dictionary<string, double>();
        double Score(string context) =>
            scores.TryGetValue(context, out double score) ? score : scores[context] = (leaf ?? Leaf)(context);
        var joint = Trees("", IsEnd, data.Arity)
            .Select(leaves => (leaves, log: LogPrior(leaves) + leaves.Sum(Score)))
            .ToList();
        double evidence = LogSum(joint.Select(tree => tree.log));
        return (
            [.. joint.Select(tree => (tree.leaves, tree.log - evidence)).OrderByDescending(tree => tree.Item2)],
            evidence
        );
    }

    /// <summary>ln P(depth ≤ bound, data) by the recursion of the definition.</summary>
    public double Bounded(string context, int bound) =>
        IsEnd(context) ? Leaf(context)
        : context.Length == bound ? LogStop + Leaf(context)
        : LogSum([
            LogStop + Leaf(context),
            LogSplit
                + Children(context)
                    .Sum(child =>
                        Counts.ContainsKey(child) || IsEnd(child) ? Bounded(child, bound) : Unseen(child.Length, bound)
                    ),
        ]);

    private double Unseen(int depth, int bound) =>
        depth == data.Depth ? 0
        : depth == bound ? LogStop
        : LogSum([LogStop, LogSplit + (data.Symbols * Unseen(depth + 1, bound))]);

    private bool IsEnd(string context) => context.Length == data.Depth || context.Contains((char)data.Symbols);

    private IEnumerable<string> Children(string context) =>
        Enumerable.Range(0, data.Arity).Select(symbol => context + (char)symbol);

    private double Weighted(string context) =>
        !Counts.ContainsKey(context) ? 0
        : IsEnd(context) ? Leaf(context)
        : LogSum([LogStop + Leaf(context), LogSplit + Children(context).Sum(Weighted)]);
}
