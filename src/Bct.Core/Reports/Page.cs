using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>One HTML file that needs no network and runs no script.</summary>
internal sealed class Page
{
    // On a narrow screen a picture shrinks this far, and then scrolls.
    private const double LeastScale = 0.6;

    // A browser's tab has no room for more names.
    private const int NamesInTitle = 3;

    private readonly List<(string Name, XElement Content)> sections = [];
    private int figures;

    public void Add(string name, params object?[] content) =>
        sections.Add((name, Html.Tag("section", null, Html.Text("h1", name), content)));

    public XElement Picture(Figure figure, string description)
    {
        XElement svg = Plot.WithUniqueIds(figure.ToSvg(description), $"f{++figures}-");
        svg.SetAttributeValue(
            "style",
            string.Create(CultureInfo.InvariantCulture, $"min-width: {LeastScale * figure.Width:f0}px")
        );
        return Html.Tag("figure", null, svg);
    }

    public void Write(Stream stream)
    {
        static XElement Meta(string kind, string name, string content) =>
            new("meta", new XAttribute(kind, name), new XAttribute("content", content));

        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        string names = string.Join(", ", sections.Take(NamesInTitle).Select(section => section.Name));
        var head = new XElement(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            Meta("http-equiv", "Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'"),
            Meta("name", "viewport", "width=device-width, initial-scale=1"),
            Html.Text("title", $"Bct report: {names}"),
            new XElement("style", style.ReadToEnd())
        );
        XElement body = Html.Tag("body", null, sections.Select(section => section.Content));
        stream.Write("<!DOCTYPE html>\n"u8);
        using var writer = XmlWriter.Create(
            stream,
            new XmlWriterSettings { Encoding = new UTF8Encoding(false), OmitXmlDeclaration = true }
        );
        new XElement("html", new XAttribute("lang", "en"), head, body).Save(writer);
    }
}
