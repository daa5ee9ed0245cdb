using System.Globalization;
using System.Xml.Linq;

namespace Bct.Plots;

/// <summary>A piece of SVG with a size. Text goes in as XML text, so it can never become markup.</summary>
internal sealed class Figure(double width, double height)
{
    public const double FontSize = 11;
    public const string Ink = "#222222";
    public const string Faint = "#6b6b6b";
    public const string Pale = "#d4d4d4";
    public const string Wash = "#eeeeee";
    public const string Paper = "#ffffff";
    public const string EmptyCell = "#ececec";

    public static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness tell apart.</summary>
    public static readonly string[] Colours =
    [
        "#0072b2",
        "#e69f00",
        "#009e73",
        "#cc79a7",
        "#56b4e9",
        "#d55e00",
        "#f0e442",
        "#555555",
    ];

    private const double Gap = 18;

    private readonly XElement content = new(Svg + "g");

    public double Width { get; set; } = width;

    public double Height { get; set; } = height;

    /// <summary>The room that a text needs. The font is monospaced, with East Asian characters twice as wide.</summary>
    public static double WidthOf(string text, double size = FontSize) =>
        0.615 * size * text.Sum(c => c >= '\u2e80' ? 1.7 : 1);

    /// <summary>Figures in rows, as many to a row as fit in a width.</summary>
    public static Figure Flow(IEnumerable<Figure> figures, double mostWidth)
    {
        var page = new Figure(0, 0);
        (double x, double y) = (0, 0);
        foreach (Figure figure in figures)
        {
            (x, y) = x > 0 && x + figure.Width > mostWidth ? (0, page.Height + Gap) : (x, y);
            page.Place(figure, x, y);
            x += figure.Width + Gap;
        }

        return page;
    }

    /// <summary>The figure below a heading.</summary>
    public Figure Titled(string title)
    {
        var titled = new Figure(0, 0);
        titled
            .Text(0, 9, PlainText.Fitted(title, Math.Max(90, (int)(Width / WidthOf("m", 13)))), size: 13)
            .SetAttributeValue("font-weight", "bold");
        titled.Place(this, 0, 26);
        return titled;
    }

    public void Place(Figure figure, double x, double y)
    {
        Add("g", ("transform", $"translate({Number(x)} {Number(y)})")).Add(figure.content);
        (Width, Height) = (Math.Max(Width, x + figure.Width), Math.Max(Height, y + figure.Height));
    }

    public void Embed(IEnumerable<XElement> elements) => content.Add(elements);

    /// <summary>Text centred on a height. The figure widens to hold it.</summary>
    public XElement Text(
        double x,
        double y,
        string text,
        string colour = Ink,
        string anchor = "start",
        double size = FontSize
    )
    {
        XElement element = Add(
            "text",
            ("x", x),
            ("y", y + (0.35 * size)),
            ("fill", colour),
            ("font-size", size),
            ("text-anchor", anchor)
        );
        element.Add(PlainText.Visible(text));
        Width = Math.Max(Width, x + (anchor == "start" ? WidthOf(element.Value, size) : 0));
        return element;
    }

    /// <param name="tip">What a pointer over it shows.</param>
    public void Box(double x, double y, double boxWidth, double boxHeight, string colour, string? tip = null) =>
        Add("rect", ("x", x), ("y", y), ("width", boxWidth), ("height", boxHeight), ("fill", colour))
            .Add(tip is null ? null : new XElement(Svg + "title", PlainText.Visible(tip)));

    public XElement Line(string colour, params (double X, double Y)[] points) =>
        Add("polyline", ("points", Points(points)), ("fill", "none"), ("stroke", colour));

    public void Polygon(string colour, params (double X, double Y)[] points) =>
        Add("polygon", ("points", Points(points)), ("fill", colour));

    public void Dot(double x, double y, string colour) =>
        Add("circle", ("cx", x), ("cy", y), ("r", 2.5), ("fill", colour));

    /// <summary>A key to some colours, in rows of at most a width.</summary>
    public static Figure Legend(IEnumerable<(string Label, string Colour)> entries, double mostWidth)
    {
        var legend = new Figure(0, 0);
        (double x, double y) = (0, 0);
        (string Label, string Colour)[] all = [.. entries];
        foreach (
            (string label, (_, string colour)) in ShortNames
                .Of(Array.ConvertAll(all, entry => entry.Label), 36)
                .Zip(all)
        )
        {
            (x, y) = x > 0 && x + WidthOf(label) + 14 > mostWidth ? (0, y + 17) : (x, y);
            legend.Box(x, y + 2, 10, 10, colour);
            legend.Text(x + 14, y + 7, label);
            x = x + WidthOf(label) + 28;
            legend.Height = y + 15;
        }

        return legend;
    }

    /// <summary>A whole picture on white, so that it reads on a dark page too.</summary>
    public XElement ToSvg(string description)
    {
        const double Margin = 12;
        var page = new Figure(0, 0);
        double wide = Math.Ceiling(Width + (2 * Margin));
        double high = Math.Ceiling(Height + (2 * Margin));
        page.Box(0, 0, wide, high, Paper);
        page.Place(this, Margin, Margin);
        return new XElement(
            Svg + "svg",
            Attributes([
                ("width", wide),
                ("height", high),
                ("viewBox", $"0 0 {Number(wide)} {Number(high)}"),
                ("role", "img"),
                ("aria-label", PlainText.Visible(description)),
            ]),
            new XAttribute("font-family", "Consolas, Menlo, 'DejaVu Sans Mono', 'Liberation Mono', monospace"),
            page.content
        );
    }

    private static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    private static string Points((double X, double Y)[] points) =>
        string.Join(' ', points.Select(point => $"{Number(point.X)},{Number(point.Y)}"));

    private static IEnumerable<XAttribute> Attributes((string Name, object Value)[] attributes) =>
        attributes.Select(pair => new XAttribute(pair.Name, pair.Value is double number ? Number(number) : pair.Value));

    private XElement Add(string name, params (string Name, object Value)[] attributes)
    {
        var element = new XElement(Svg + name, Attributes(attributes));
        content.Add(element);
        return element;
    }
}
