namespace Bct.Entropy;

/// <summary>
/// The densest point of a sample. The narrowest window that holds a twentieth of it finds the highest peak and sets a
/// bandwidth from that peak's own width, so a second peak does not blur it; mean shift then finds the top.
/// </summary>
internal static class SampleMode
{
    // A narrower window would find peaks in the noise, and a wider one blur two into one.
    private const int WindowParts = 20;

    // The peak of the standard normal density, 1 / √(2π).
    private const double NormalPeak = 0.4;

    // The bandwidth is this times the deviation times n^(-1/7), the usual rate for a mode: noise against bias.
    private const double BandwidthScale = 0.6;

    // In bandwidths: beyond the first a point has next to no weight, and a shift below the second is the last.
    private const double Reach = 4;
    private const double Tolerance = 1e-3;

    // On a flat top the shifts die away slowly, and any point of it will do.
    private const int MostShifts = 100;

    public static double Of(double[] sorted)
    {
        int span = Math.Min(
            sorted.Length - 1,
            Math.Max(sorted.Length / WindowParts, (int)Math.Sqrt(sorted.Length) + 1)
        );
        int best = 0;
        for (int start = 1; start + span < sorted.Length; start++)
        {
            best = sorted[start + span] - sorted[start] < sorted[best + span] - sorted[best] ? start : best;
        }

        double width = sorted[best + span] - sorted[best];
        double mode = sorted[best] + (width / 2);

        // A normal law with the window's density has this standard deviation.
        double deviation = NormalPeak * width * sorted.Length / Math.Max(span, 1);
        double bandwidth = deviation * BandwidthScale * Math.Pow(sorted.Length, -1.0 / 7);
        for (int step = 0; bandwidth > 0 && step < MostShifts; step++)
        {
            double weights = 0;
            double pull = 0;
            int nearest = Array.BinarySearch(sorted, mode - (Reach * bandwidth));
            double end = mode + (Reach * bandwidth);
            for (int i = nearest < 0 ? ~nearest : nearest; i < sorted.Length && sorted[i] < end; i++)
            {
                double gap = (sorted[i] - mode) / bandwidth;
                double weight = Math.Exp(-gap * gap / 2);
                weights += weight;
                pull += weight * gap;
            }

            if (!(Math.Abs(pull) > Tolerance * weights))
            {
                break;
            }

            mode += bandwidth * pull / weights;
        }

        return mode;
    }
}
