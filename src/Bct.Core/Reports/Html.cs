using System.Xml.Linq;
using Bct.Data;

namespace Bct.Reports;

/// <summary>Pieces of a page. They are XML, so users' text stays text.</summary>
internal static class Html
{
    // Tables come most important row first, and this many fill a screen.
    private const int MostRows = 20;

    /// <summary>An element with a class, or with none given null. HTML needs its end tag even if it is empty.</summary>
    public static XElement Tag(string name, string? style, params object?[] content) =>
        new(name, style is null ? null : new XAttribute("class", style), "", content);

    public static XElement Text(string name, string text, string? style = null) =>
        Tag(name, style, PlainText.Visible(text));

    public static XElement List(IEnumerable<string?> items) =>
        Tag("ul", null, items.OfType<string>().Select(item => Text("li", item)));

    /// <summary>A part that stays closed until the reader opens it.</summary>
    public static XElement Folded(string heading, params object?[] content) =>
        Tag("details", null, Text("summary", heading), content);

    /// <summary>A few figures side by side, each above what it means.</summary>
    public static XElement Tiles(IEnumerable<(string Figure, string Meaning)> tiles) =>
        Tag(
            "div",
            "tiles",
            tiles.Select(tile => Tag("div", null, Text("strong", tile.Figure), Text("span", tile.Meaning)))
        );

    public static XElement Table(string[] headings, IEnumerable<object[]> rows)
    {
        static XElement Cell(object cell) =>
            cell switch
            {
                XElement content => Tag("td", null, content),
                double number => Text("td", PlainText.Number(number)),
                _ => Text("td", SymbolText.Of(cell)),
            };

        XElement head = Tag("tr", null, headings.Select(heading => Text("th", heading)));
        return Tag(
            "div",
            "table",
            Tag("table", null, head, rows.Take(MostRows).Select(row => Tag("tr", null, row.Select(Cell))))
        );
    }

    public static string Interval(double value, double lower, double upper) =>
        $"{PlainText.Amount(value, 3)} ({PlainText.Amount(lower, 3)} to {PlainText.Amount(upper, 3)})";
}
