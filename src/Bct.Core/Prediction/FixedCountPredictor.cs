using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Prediction;

/// <summary>
/// The posterior predictive law of trees of counts, which learns nothing. Points that follow each other with the same
/// context share the work.
/// </summary>
internal sealed class FixedCountPredictor(Model model) : IFixedPredictor
{
    private readonly CountMixture law = new(model.Leaves.Counts);
    private LastContext last;

    public double Probability(Codes text, int position, int known)
    {
        if (!last.Repeats(text, position, known))
        {
            model.Predict(text, position, known, law);
        }

        return law.Probability(text[position]);
    }

    public IFixedPredictor Fork() => new FixedCountPredictor(model);
}

/// <summary>The context that a predictor was last asked about, in a text that may grow but not change.</summary>
internal struct LastContext
{
    private (Codes? Text, int Position, int Length) last;

    /// <summary>Whether so many symbols before a position are that context. They become it.</summary>
    public bool Repeats(Codes text, int position, int length)
    {
        bool repeats =
            last.Length == length && last.Text?.AgreeingBefore(last.Position, text, position, length) == length;
        last = (text, position, length);
        return repeats;
    }
}
