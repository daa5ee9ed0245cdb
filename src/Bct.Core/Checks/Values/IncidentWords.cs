using Bct.Autoregression;
using Bct.Data;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>Says what is wrong with a stretch of values, in the data's units.</summary>
internal static class IncidentWords
{
    public static string Of(Judged judged, Fault fault, Finding found)
    {
        (Series series, Followed now, Link link, _) = judged;
        int[] points = [.. Enumerable.Range(found.Start, found.End - found.Start)];
        Experience experience = judged.ExperienceAt(found.Start);
        double[] values = series.Values[found.Start..found.End];
        string lasting = $"For {points.Length:N0} values";
        if (fault == Fault.Flat)
        {
            return $"{lasting} it stood still near {Shown(values.Median(), values.Median())}.";
        }

        // A prediction has followed a lasting shift, so that is told against the usual level if there is one.
        bool byLevel = experience.Level.Holds && (fault != Fault.Outlier || points.Length > 1);
        double Expected(int at) => link.Undo(byLevel ? experience.Level.At(now.Steps[at]) : now.Expected[at]);
        double[] expected = Array.ConvertAll(points, Expected);
        double[] gaps =
        [
            .. values.Zip(expected, (value, usual) => value - usual).Select(gap => double.IsNaN(gap) ? 0 : gap),
        ];
        int worst = Enumerable.Range(0, gaps.Length).MaxBy(i => Math.Abs(gaps[i]));
        if (points.Length == 1)
        {
            return $"The value was {Shown(values[0], gaps[0])}, where about {Shown(expected[0], gaps[0])} was "
                + "expected.";
        }

        double shift = gaps.Average();
        string farthest = experience.Level.Period > 1 ? "" : $"; the farthest was {Shown(values[worst], gaps[worst])}";
        return 2 * Math.Abs(shift) > gaps.Average(Math.Abs)
            ? $"{lasting} it averaged {Shown(values.Average(), shift)}, "
                + $"where about {Shown(values.Average() - shift, shift)} was expected{farthest}."
            : $"{lasting} it swung from {Shown(values.Min(), gaps[worst])} to "
                + $"{Shown(values.Max(), gaps[worst])}, far more than usual.";
    }

    /// <summary>With the digits that show a difference of some size.</summary>
    public static string Shown(double value, double difference) =>
        PlainText.Number(
            value,
            4
                + (
                    difference == 0 || value == 0
                        ? 0
                        : (int)Math.Clamp(Math.Log10(Math.Abs(value / difference)) - 1, 0, 10)
                )
        );
}
