using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// The evidence of stretches of the scored points, with contexts that read across their starts. The evidence does not depend
/// on the order of the points, so one pass from a boundary, forwards or backwards, gives all stretches that start or end there.
/// Several threads may make passes.
/// </summary>
internal sealed class SegmentEvidence(TrieInput input, ModelOptions options, Work work)
{
    private readonly int[] positions = input.Positions();
    private readonly Work step = work.Quiet;
    private readonly Model prior = Model.Empty("prior", options);
    private readonly ConcurrentStack<SequentialScorer> idle = new();

    public int Points => positions.Length;

    public int PositionOf(int point) => positions[point];

    /// <summary>The log evidence of the points between one boundary and each of some others, which lead away from it in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] From(int start, ReadOnlySpan<int> ends)
    {
        double[] evidences = new double[ends.Length];
        if (ends.IsEmpty)
        {
            return evidences;
        }

        SequentialScorer scorer = idle.TryPop(out SequentialScorer? spare) ? spare : new SequentialScorer(prior, input, step);
        scorer.Begin(Math.Abs(ends[^1] - start));
        double log = 0, product = 1;
        for (int i = 0, at = start; i < ends.Length; i++)
        {
            while (at != ends[i])
            {
                if ((product *= scorer.Learn(positions[at < ends[i] ? at++ : --at])) < 1e-150 || (at & 0x3FF) == 0)
                {
                    step.Report("Weighing segments", Math.Abs(at - start), Math.Abs(ends[^1] - start));
                    (log, product) = (log + Math.Log(product), 1);
                }
            }

            evidences[i] = log + Math.Log(product);
        }

        scorer.Rewind();
        idle.Push(scorer);
        return evidences;
    }

    /// <summary>For each boundary from start to end, the log evidence of the points before it and of those after it.</summary>
    public (double[] Before, double[] After) Splits(int start, int end)
    {
        int[] boundaries = [.. Enumerable.Range(start, end - start + 1)];
        double[] before = From(start, boundaries);
        Array.Reverse(boundaries);
        double[] after = From(end, boundaries);
        Array.Reverse(after);
        return (before, after);
    }
}
