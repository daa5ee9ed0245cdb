namespace Bct.Entropy;

/// <summary>
/// The densest point of a sample. The narrowest window that holds a twentieth of it finds the highest peak and sets a
/// bandwidth from that peak's own width, so a second peak does not blur it; mean shift then finds the top.
/// </summary>
internal static class SampleMode
{
    public static double Of(double[] sorted)
    {
        int span = Math.Min(sorted.Length - 1, Math.Max(sorted.Length / 20, (int)Math.Sqrt(sorted.Length) + 1));
        int best = 0;
        for (int start = 1; start + span < sorted.Length; start++)
        {
            best = sorted[start + span] - sorted[start] < sorted[best + span] - sorted[best] ? start : best;
        }

        // A normal law with the window's density has this standard deviation.
        double width = sorted[best + span] - sorted[best];
        double mode = sorted[best] + (width / 2);
        double bandwidth = 0.4 * width * sorted.Length / Math.Max(span, 1) * 0.6 * Math.Pow(sorted.Length, -1.0 / 7);
        for (int step = 0; bandwidth > 0 && step < 100; step++)
        {
            double weights = 0;
            double pull = 0;
            int nearest = Array.BinarySearch(sorted, mode - (4 * bandwidth));
            for (int i = nearest < 0 ? ~nearest : nearest; i < sorted.Length && sorted[i] < mode + (4 * bandwidth); i++)
            {
                double gap = (sorted[i] - mode) / bandwidth;
                double weight = Math.Exp(-gap * gap / 2);
                weights = weights + weight;
                pull = pull + (weight * gap);
            }

            if (!(Math.Abs(pull) > 1e-3 * weights))
            {
                break;
            }

            mode += bandwidth * pull / weights;
        }

        return mode;
    }
}
