using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Entropy;

/// <summary>
/// Draws a rate as the mean entropy of the leaves along a <see cref="PosteriorPath"/>, so that only states with
/// stationary mass cost anything. Given the path, each leaf's entropy has a known mean and variance, and the rate is
/// drawn with those.
/// </summary>
internal sealed class PathSampler(Model model, bool fromPrior, int steps, long seed, Work work) : RateSampler
{
    /// <summary>The path is cut into so many stretches, whose spread shows the noise of its mean.</summary>
    public const int Batches = 32;

    // A tree that splits nearly always adds contexts at every step; its path ends before they fill the memory.
    private const int MostChoices = 1 << 22;

    // A path first runs for one part in so many of its length, to forget its start.
    private const int BurnInParts = 8;

    // Of a step, of passing a context, and of choosing whether a new one splits; see DrawnRate.
    private const double StepEffort = 30;
    private const double VisitEffort = 15;
    private const double ChoiceEffort = 150;

    private readonly PosteriorPath path = new(model, fromPrior);
    private readonly LeafEntropy entropy = new(model.Alphabet.Count, model.Concentration);
    private readonly Tally tally = new(model.Alphabet.Count);
    private readonly int[] leafAt = new int[steps];
    private double[] means = [];
    private int[] visits = [];

    public override DrawnRate Draw(int index)
    {
        var random = new RandomSource(seed, index);
        path.Start(new Codes(), random);
        Walk(leafAt.AsSpan(0, steps / BurnInParts), MostChoices / BurnInParts);
        ReadOnlySpan<int> leaves = leafAt.AsSpan(0, Walk(leafAt, MostChoices));
        (double mean, double variance, double unseen) = MeanEntropy(leaves);

        // A gamma law has the mean and variance, and keeps a rate near 0 from going below it.
        double shape = mean * mean / variance;
        double rate = double.IsFinite(shape) && shape > 0 ? mean * random.Gamma(shape) / shape : mean;
        double effort =
            (StepEffort * leaves.Length) + (VisitEffort * path.Tree.Visits) + (ChoiceEffort * path.Tree.Choices);
        return new DrawnRate(rate, effort)
        {
            IsSimulated = true,
            Noise = Noise(leaves, mean),
            UnseenMass = unseen,
        };
    }

    /// <summary>Takes a step for each item, noting its leaf, and returns how many it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Walk(Span<int> leaves, int mostChoices)
    {
        for (int step = 0; step < leaves.Length; step++)
        {
            if (step % Batches == 0)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                if (step > 0 && path.Tree.Choices > mostChoices)
                {
                    return step;
                }
            }

            leaves[step] = path.Step();
        }

        return leaves.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mean, double Variance, double UnseenMass) MeanEntropy(ReadOnlySpan<int> leaves)
    {
        int count = path.Tree.LeafCount;
        Arrays.Reserve(ref means, count);
        Arrays.Reserve(ref visits, count);
        Array.Clear(visits, 0, count);
        foreach (int leaf in leaves)
        {
            visits[leaf]++;
        }

        double sum = 0;
        double variance = 0;
        double unseen = 0;
        for (int leaf = 0; leaf < count; leaf++)
        {
            path.CountInto(tally, leaf);
            (means[leaf], double spread) = entropy.Of(tally);
            tally.Clear();

            // v (v - 1) has the mean of the square of the leaf's mass; v² would add the path's own noise.
            double times = visits[leaf];
            sum += times * means[leaf];
            unseen += path.IsUnseen(leaf) ? times : 0;
            variance += times * (times - 1) * spread;
        }

        return (sum / leaves.Length, variance / leaves.Length / (leaves.Length - 1), unseen / leaves.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Noise(ReadOnlySpan<int> leaves, double mean)
    {
        int length = leaves.Length / Batches;
        double squares = 0;
        for (int batch = 0; batch < Batches; batch++)
        {
            double sum = 0;
            foreach (int leaf in leaves.Slice(batch * length, length))
            {
                sum += means[leaf];
            }

            squares += Math.Pow((sum / length) - mean, 2);
        }

        return squares / Batches / (Batches - 1);
    }
}
