using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>The predictor of trees with given columns, starting from a fit that it only reads.</summary>
internal sealed class GivenPredictor : ISymbolPredictor
{
    private readonly ConditionalLaw law;
    private readonly Codes text;
    private readonly int[] positions;
    private readonly double[] room;

    /// <param name="answers">Of each column, by position in the points' text.</param>
    public GivenPredictor(GivenFit fit, TrieInput points, Codes[] answers, Work work)
    {
        ConditionalTrie later = fit.Questions.Group(points, answers, work);
        law = new ConditionalLaw(fit.Posterior, later.Data, later);
        text = points.Text;
        positions = points.Positions();
        room = new double[points.Symbols];
    }

    public long Misses { get; private set; }

    public double Learn(int from, int to)
    {
        double log = 0;
        for (int point = from; point < to; point++)
        {
            log += Math.Log(Step(point, out _));
        }

        return log;
    }

    public double Step(int point, out int likeliest)
    {
        law.MoveTo(positions[point]);
        law.CopyTo(room);
        likeliest = Predictors.Likeliest(room);
        Misses += likeliest == text[positions[point]] ? 0 : 1;
        return law.Take(text[positions[point]]);
    }
}
