namespace Bct.Inference;

/// <summary>
/// Climbs a smooth function of two variables within a box, by Newton's method on a stencil of seven points that are
/// valued together. A side of no length fixes its variable.
/// </summary>
internal sealed class NewtonAscent(
    Func<NewtonAscent.Point[], double[]> values,
    NewtonAscent.Point lowest,
    NewtonAscent.Point highest
)
{
    // Each round is a walk of the whole trie.
    private const int MostRounds = 12;

    // Of the stencil. A wide one sees past small bumps, and a narrow one places the top more exactly.
    private const double WidestStep = 0.6;
    private const double NarrowestStep = 0.03;

    // A smaller gain is not worth another round.
    private const double Settled = 0.02;

    // The reach is a trust region: it shrinks after an overshoot, and grows after a move that used it all.
    private const int ReachCut = 4;
    private const double ReachGrowth = 1.5;

    // The stencil narrows to this part of the last move, or of itself after an overshoot.
    private const int StepsPerMove = 3;

    // Only the first stencil has the full width, and the climb never ends on that one.
    private const double WidestLaterStep = 0.9 * WidestStep;

    // The top of a quadratic within a box is found one variable at a time, which costs next to nothing.
    private const int AscentTurns = 30;

    /// <summary>The top near a point, and about its value.</summary>
    public (Point At, double Value) From(Point start)
    {
        (Point At, double Value) best = (start, double.NegativeInfinity);
        Point centre = start;
        double step = WidestStep;
        double reach = 2;
        for (int round = 0; round < MostRounds; round++)
        {
            Point[] stencil = Stencil(centre, step);
            double[] found = values(stencil);
            bool overshot = found[0] < best.Value - Settled;
            for (int i = 0; i < found.Length; i++)
            {
                best = found[i] > best.Value && stencil[i] == Inside(stencil[i]) ? (stencil[i], found[i]) : best;
            }

            if (overshot && found.Max() < best.Value)
            {
                centre = best.At;
                reach /= ReachCut;
                step = Math.Max(step / StepsPerMove, NarrowestStep);
                continue;
            }

            (Point next, double gain) = Bowl.Through(found, step).Top(centre, reach, this);
            double moved = Math.Max(Math.Abs(next.X - centre.X), Math.Abs(next.Y - centre.Y));

            // A short move stays where the stencil has shown the function's shape, so it needs no check.
            if (step < WidestStep && (gain < Settled || moved < NarrowestStep))
            {
                return found[0] + gain > best.Value ? (next, found[0] + gain) : best;
            }

            centre = next;
            step = Math.Clamp(moved / StepsPerMove, NarrowestStep, WidestLaterStep);
            reach = moved < reach ? reach : ReachGrowth * reach;
        }

        return best;
    }

    private Point Inside(Point point) =>
        new(Math.Clamp(point.X, lowest.X, highest.X), Math.Clamp(point.Y, lowest.Y, highest.Y));

    private static Point[] Stencil(Point centre, double step) =>
        [
            centre,
            centre.Plus(step, 0),
            centre.Plus(-step, 0),
            centre.Plus(0, step),
            centre.Plus(0, -step),
            centre.Plus(step, step),
            centre.Plus(-step, -step),
        ];

    public readonly record struct Point(double X, double Y)
    {
        public Point Plus(double x, double y) => new(X + x, Y + y);
    }

    /// <summary>A quadratic, by its first and second derivatives at the stencil's centre.</summary>
    private readonly record struct Bowl(double X, double Y, double XX, double YY, double XY)
    {
        public static Bowl Through(double[] found, double step)
        {
            double Slope(int at) => (found[at] - found[at + 1]) / (2 * step);
            double Bend(int at) => (found[at] + found[at + 1] - (2 * found[0])) / (step * step);
            return new Bowl(Slope(1), Slope(3), Bend(1), Bend(3), (Bend(5) - Bend(1) - Bend(3)) / 2);
        }

        /// <summary>
        /// Its highest point within reach and inside the box, and how much higher that is than the centre.
        /// </summary>
        public (Point At, double Gain) Top(Point centre, double reach, NewtonAscent ascent)
        {
            Point from = ascent.Inside(centre.Plus(-reach, -reach));
            Point to = ascent.Inside(centre.Plus(reach, reach));
            double x = 0;
            double y = 0;
            for (int turn = 0; turn < AscentTurns; turn++)
            {
                x = Along(X + (XY * y), XX, from.X - centre.X, to.X - centre.X);
                y = Along(Y + (XY * x), YY, from.Y - centre.Y, to.Y - centre.Y);
            }

            double gain = (X * x) + (Y * y) + (XX * x * x / 2) + (YY * y * y / 2) + (XY * x * y);
            return (ascent.Inside(centre.Plus(x, y)), gain);
        }

        private static double Along(double slope, double bend, double least, double most) =>
            bend < 0 ? Math.Clamp(-slope / bend, least, most)
            : slope > 0 ? most
            : slope < 0 ? least
            : 0;
    }
}
