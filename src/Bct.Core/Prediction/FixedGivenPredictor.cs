using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>The posterior predictive law of trees with given columns, which learns nothing.</summary>
/// <param name="points">Whose text it will be asked about.</param>
/// <param name="answers">Of each column, by position in that text.</param>
internal sealed class FixedGivenPredictor(GivenFit fit, TrieInput points, Codes[] answers) : IFixedPredictor
{
    private readonly ConditionalLaw law = fit.LawOf(points, answers);

    public double Probability(Codes text, int position, int known)
    {
        law.MoveTo(position);
        return law.Take(text[position]);
    }

    public IFixedPredictor Fork() => new FixedGivenPredictor(fit, points, answers);
}
