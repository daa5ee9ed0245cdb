using Bct.Prediction;

namespace Bct.Checks;

/// <summary>The predictor of a segment that is of one kind or another, each as likely.</summary>
/// <param name="firstBase">Before each point, the sum of what the first's log evidence lacks.</param>
internal sealed class EitherPredictor(
    IReversiblePredictor first,
    double[] firstBase,
    IReversiblePredictor second,
    double[] secondBase
) : IReversiblePredictor
{
    private double ofFirst;
    private double ofSecond;
    private double mixed;

    public void Restart(int points)
    {
        first.Restart(points);
        second.Restart(points);
        ofFirst = ofSecond = mixed = 0;
    }

    public double Learn(int from, int to)
    {
        (int low, int high) = (Math.Min(from, to), Math.Max(from, to));
        ofFirst += first.Learn(from, to) + firstBase[high] - firstBase[low];
        ofSecond += second.Learn(from, to) + secondBase[high] - secondBase[low];
        double before = mixed;
        mixed = LogMath.Add(ofFirst, ofSecond) - LogMath.Ln2;
        return mixed - before;
    }
}
