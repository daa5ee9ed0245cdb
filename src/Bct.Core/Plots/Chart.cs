using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Bct.Plots;

/// <summary>
/// A chart with two axes, drawn by OxyPlot. Users' text goes only into its heading and key, which are ours.
/// </summary>
internal sealed class Chart
{
    private const double Width = 680;
    private const double Left = 60;

    // About two stretches to a pixel. More would only make the file larger.
    private const int MostPoints = 1500;

    private readonly PlotModel model = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFontSize = Figure.FontSize,
        PlotAreaBorderColor = OxyColor.Parse(Figure.Pale),
        PlotMargins = new(Left, 8, 30, 26),
        Padding = new(0),
    };
    private readonly List<(string Label, string Colour)> key = [];
    private readonly string across;
    private readonly string up;

    public Chart(string across, string up, bool fromZero = false, bool wholeSteps = true, bool dated = false)
    {
        this.across = across;
        this.up = up;
        X = dated
            ? new DateAxis { Position = AxisPosition.Bottom }
            : new LinearAxis
            {
                Position = AxisPosition.Bottom,
                MinimumMajorStep = wholeSteps ? 1 : 0,
                IntervalLength = 80,
                LabelFormatter = value => PlainText.Number(value, 10),
            };
        var y = new LinearAxis
        {
            Position = AxisPosition.Left,
            Minimum = fromZero ? 0 : double.NaN,
            MaximumPadding = 0.06,
            IntervalLength = 40,
            LabelFormatter = value => Math.Abs(value) < 1e6 ? PlainText.Amount(value, 7) : Large(value),
        };
        (y.MajorGridlineStyle, y.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse(Figure.Wash));
        foreach (Axis axis in (Axis[])[X, y])
        {
            (axis.MinorTickSize, axis.TicklineColor, axis.TextColor) = (
                0,
                OxyColor.Parse(Figure.Pale),
                OxyColor.Parse(Figure.Ink)
            );
            model.Axes.Add(axis);
        }
    }

    private LinearAxis X { get; }

    public Chart Across(double from, double to)
    {
        (X.Minimum, X.Maximum) = to > from ? (from, to) : (from - 0.5, from + 0.5);
        return this;
    }

    public Chart Line(IEnumerable<(double X, double Y)> points, string colour, string? label = null, bool dots = false)
    {
        var series = new LineSeries
        {
            Color = OxyColor.Parse(colour),
            StrokeThickness = 1.4,
            MarkerType = dots ? MarkerType.Circle : MarkerType.None,
            MarkerSize = 2.5,
            MarkerFill = OxyColor.Parse(colour),
        };
        series.Points.AddRange(Thinned(points));
        model.Series.Add(series);
        return Keyed(label, colour);
    }

    public Chart Band(IReadOnlyList<(double X, double Low, double High)> points, string colour, string label)
    {
        var series = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            Fill = OxyColor.Parse(colour),
        };
        series.Points.AddRange(Thinned(points.Select(point => (point.X, point.Low))));
        series.Points2.AddRange(Thinned(points.Select(point => (point.X, point.High))));
        model.Series.Add(series);
        return Keyed(label, colour);
    }

    public Chart Bars(IEnumerable<(double From, double To, double Height)> bars, string colour, string? label = null)
    {
        var series = new RectangleBarSeries
        {
            FillColor = OxyColor.Parse(colour),
            StrokeColor = OxyColor.Parse(colour),
            StrokeThickness = 0.8,
        };
        foreach ((double from, double to, double height) in bars.Where(bar => bar.Height > 0))
        {
            series.Items.Add(new RectangleBarItem(from, 0, to, height));
        }

        model.Series.Add(series);
        return Keyed(label, colour);
    }

    /// <summary>A vertical line across the chart.</summary>
    public Chart Mark(double x, string colour, string? label = null)
    {
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = x,
                Color = OxyColor.Parse(colour),
                StrokeThickness = 2,
                LineStyle = LineStyle.Dash,
            }
        );
        return Keyed(label, colour);
    }

    /// <summary>
    /// A bar with two ends for each interval, above data that lies between two heights. Those that would touch are
    /// drawn at different heights.
    /// </summary>
    public Chart Intervals(
        IEnumerable<(double From, double To)> intervals,
        double bottom,
        double top,
        string colour,
        string label
    )
    {
        double step = (top > bottom ? top - bottom : 1) / 14;
        double clearance = (X.Maximum - X.Minimum) / 60;
        List<double> laneEnds = [];
        foreach ((double from, double to) in intervals.Order())
        {
            int lane = laneEnds.FindIndex(end => end + clearance < from);
            if (lane < 0)
            {
                lane = laneEnds.Count;
                laneEnds.Add(to);
            }

            laneEnds[lane] = to;
            double height = top + (step * (lane + 1.5));
            Line([(from, height), (to, height)], colour, label, dots: true);
        }

        return this;
    }

    /// <summary>A vertical strip behind the data.</summary>
    public Chart Shade(double from, double to, string colour, string? label = null)
    {
        model.Annotations.Add(
            new RectangleAnnotation
            {
                MinimumX = from,
                MaximumX = to,
                Fill = OxyColor.Parse(colour),
                Stroke = OxyColor.Parse(colour),
                StrokeThickness = 1,
                Layer = AnnotationLayer.BelowAxes,
            }
        );
        return Keyed(label, colour);
    }

    public Figure Draw(string title, double height = 240)
    {
        XElement svg = XElement.Parse(SvgExporter.ExportToString(model, Width, height, isDocument: false));

        // The picture's own font applies.
        svg.Descendants().Attributes("font-family").Remove();
        var axes = new Figure(Width, height);
        axes.Embed(svg.Elements());

        // OxyPlot places axis titles by a font of its own, too close to the numbers in ours.
        var figure = new Figure(0, 0);
        figure.Text(Left, 4, up, Figure.Faint);
        figure.Place(axes, 0, 10);
        figure.Text(Width / 2, height + 18, across, Figure.Faint, "middle");
        figure.Place(Figure.Legend(key, Width - Left), Left, height + 30);
        return figure.Titled(title);
    }

    /// <summary>
    /// The lowest and highest point of each stretch, which keeps the outline of any number of points.
    /// </summary>
    private static IEnumerable<DataPoint> Thinned(IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] all = [.. points.Where(point => double.IsFinite(point.Y))];
        return all.Chunk((all.Length / MostPoints) + 1)
            .SelectMany(chunk =>
                (((double X, double Y)[])[chunk.MinBy(point => point.Y), chunk.MaxBy(point => point.Y)])
                    .Distinct()
                    .Order()
            )
            .Select(point => new DataPoint(point.X, point.Y));
    }

    /// <summary>Millions and more in words, which fit the margin.</summary>
    private static string Large(double value) =>
        Math.Abs(value) switch
        {
            < 1e9 => $"{PlainText.Number(value / 1e6, 5)}M",
            < 1e12 => $"{PlainText.Number(value / 1e9, 5)}bn",
            _ => PlainText.Number(value, 7),
        };

    private Chart Keyed(string? label, string colour)
    {
        if (label is not null && !key.Contains((label, colour)))
        {
            key.Add((label, colour));
        }

        return this;
    }
}
