using System.Globalization;
using OxyPlot.Axes;

namespace Bct.Plots;

/// <summary>An axis of days since the calendar's start, with a few ticks at round dates or times.</summary>
internal sealed class DateAxis : LinearAxis
{
    // More dates would touch each other.
    private const int MostTicks = 6;
    private const double DaysPerMonth = 30.44;
    private const int SecondsPerDay = 86400;

    private static readonly int[] Seconds =
    [
        1,
        5,
        15,
        60,
        300,
        900,
        3600,
        3 * 3600,
        6 * 3600,
        12 * 3600,
        SecondsPerDay,
        2 * SecondsPerDay,
        7 * SecondsPerDay,
        14 * SecondsPerDay,
    ];
    private static readonly int[] Months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 24000];

    private string format = "yyyy-MM-dd";

    public static double Of(DateTime time) => (double)time.Ticks / TimeSpan.TicksPerDay;

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        majorLabelValues = majorTickValues = [
            .. Ticks().SkipWhile(day => day < ClipMinimum).TakeWhile(day => day <= ClipMaximum),
        ];
        minorTickValues = [];
    }

    protected override string FormatValueOverride(double x) => TimeOf(x).ToString(format, CultureInfo.InvariantCulture);

    private static DateTime TimeOf(double day) =>
        DateTime.MinValue.AddSeconds(Math.Round(Math.Clamp(day, 0, Of(DateTime.MaxValue) - 1) * SecondsPerDay));

    private IEnumerable<double> Ticks()
    {
        double least = (ClipMaximum - ClipMinimum) / MostTicks;
        if (Array.Find(Seconds, seconds => seconds / (double)SecondsPerDay >= least) is > 0 and int step)
        {
            format =
                step >= SecondsPerDay ? "yyyy-MM-dd"
                : step >= 60 ? "MM-dd HH:mm"
                : "HH:mm:ss";
            double first = Math.Floor(ClipMinimum * SecondsPerDay / step);
            return Enumerable.Range(0, MostTicks + 2).Select(i => (first + i) * step / SecondsPerDay);
        }

        int months = Months.FirstOrDefault(count => count * DaysPerMonth >= least, Months[^1]);
        format = months >= 12 ? "yyyy" : "yyyy-MM";
        int start = TimeOf(ClipMinimum).Year * 12 / months * months;
        return Enumerable
            .Range(0, MostTicks + 14)
            .Select(i => start + (i * months))
            .Where(month => month / 12 is >= 1 and <= 9999)
            .Select(month => Of(new DateTime(month / 12, (month % 12) + 1, 1)));
    }
}
