using Bct.Inference;

namespace Bct.Entropy;

/// <summary>
/// The entropy rate given some columns: the mean surprise of the data's own points under the unknown laws of their
/// leaves. No chain can be solved, since the model does not say how the columns go on. Only contexts that the data
/// supports are leaves.
/// </summary>
internal static class GivenEntropy
{
    public static EntropyEstimate Of(ConditionalModel model, EntropyOptions options, Work work)
    {
        GivenFit all = model.Fitted;
        GivenQuestions questions = all.Questions with { Growth = Growth.Supported };
        var supported = new GivenFit(questions, all.Points, all.Answers, model.Recipe, work);
        var likelihood = new ConditionalLikelihood(supported.Posterior);
        int[] points = all.Points.Positions();
        double[] blocks = ConditionalLikelihood.BlockMeans(points.Length, i =>
            likelihood.LogChance(likelihood.LeafOf(points[i]), points[i])
        );
        double mean = blocks.Average();
        double sampling =
            blocks.Sum(block => (block - mean) * (block - mean)) / Math.Max(blocks.Length - 1, 1) / blocks.Length;
        MeanVariance rate = likelihood.Total().Times(-1.0 / points.Length).Widened(sampling);

        // The second half, each point of it predicted from all before.
        int half = points.Length / 2;
        var first = new GivenFit(all.Questions, all.Points.Slice(0, half), all.Answers, model.Options, work);
        double loss = (first.Posterior.LogEvidence - model.LogEvidence) / (points.Length - half);
        var estimate = new EntropyEstimate(model.Name, EntropyMethod.Bct, rate, Math.Log(model.Alphabet.Count), options)
        {
            HeldOutLoss = options.Unit.FromNats(loss),
        };
        SupportedEstimates.WarnOfGap(estimate, Math.Sqrt(2 * sampling), work);
        return estimate;
    }
}
