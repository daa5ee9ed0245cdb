using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Xml;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// The events of an XES log (IEEE 1849) as rows, with just the attributes that were asked for. A trace's attributes
/// have case: before their keys. One trace is held at a time.
/// </summary>
internal sealed class XesRows : Rows
{
    /// <summary>The column that tells traces apart, and the one that does so in a table exported from a log.</summary>
    public const string Case = "(case)";
    public const string ExportedCase = OfTrace + Name;

    private const string Name = "concept:name";
    private const string OfTrace = "case:";
    private const string NoTrace = "(no trace)";
    private const int LongestDeclaration = 200;

    private readonly SourceFile source;
    private readonly Work work;
    private readonly XmlReader reader;
    private readonly string[] names;
    private readonly bool[] found;

    // What the log's globals give an event or a trace that lacks an attribute.
    private readonly string?[] defaults;

    // Whether a column's key is known to occur in its exact spelling, which then is the only one to count.
    private readonly bool[] isExact;

    // The column of each key that has occurred, or -1.
    private readonly Dictionary<string, int> eventKeys = [];
    private readonly Dictionary<string, int> traceKeys = [];
    private readonly HashSet<string> ids = [];
    private readonly List<(int Line, string?[] Cells)> events = [];
    private string?[] shared;
    private string? traceName;
    private int current = -1;
    private int traces;
    private int emptyTraces;

    public XesRows(SourceFile source, TextHead head, ReadingPlan plan, Work work)
    {
        this.source = source;
        this.work = work;
        Implied = new([Name], [Case]);
        string[] asked =
        [
            .. plan.Columns.DefaultIfEmpty(Name),
            .. plan.GroupKeys,
            .. plan.SortKeys,
            .. plan.GivenColumns,
        ];
        names = [.. asked.Append(Lifecycle.Column).Where(name => name != Case).Distinct(), Case];
        found = Array.ConvertAll(names, name =>
            name == Case || (name == Lifecycle.Column && plan.Lifecycle is null && !asked.Contains(name))
        );
        isExact = Array.ConvertAll(names, name =>
            head.All.Any(line => line.Contains($"key=\"{name.Replace(OfTrace, "")}\"", StringComparison.Ordinal))
        );
        defaults = new string?[names.Length];
        shared = new string?[names.Length];

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreWhitespace = true,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            CheckCharacters = false,
        };
        reader = XmlReader.Create(source.Text(), settings);
    }

    public override string[] Names => names;

    public override int Width => names.Length;

    public override long Line => events[current].Line;

    public static bool Opens(string text) =>
        KnownFormats.RootElement(text) == "log"
        && (text.Contains("xes", StringComparison.Ordinal) || text.Contains(" key=", StringComparison.Ordinal));

    /// <summary>The encoding that the text declares, if that is neither Unicode nor unknown.</summary>
    public static Encoding? Declared(ReadOnlySpan<byte> head) =>
        KnownFormats.DeclaredEncoding(Encoding.Latin1.GetString(head[..Math.Min(head.Length, LongestDeclaration)]))
            is { } name
        && !name.StartsWith("utf", StringComparison.OrdinalIgnoreCase)
            ? CodePagesEncodingProvider.Instance.GetEncoding(name)
                ?? (name.EndsWith("8859-1", StringComparison.Ordinal) ? Encoding.Latin1 : null)
            : null;

    public override bool Next()
    {
        try
        {
            for (current++; current >= events.Count; current = 0)
            {
                if (!ReadTrace())
                {
                    return false;
                }
            }

            return true;
        }
        catch (XmlException error)
        {
            string problem = error.Message.Contains("DTD", StringComparison.Ordinal)
                ? "has a DTD, which XES does not use and which is never read. Remove its DOCTYPE."
                : $"is not valid XML at line {error.LineNumber}, column {error.LinePosition}, or is truncated there.";
            throw source.Fault("MalformedXml", problem, error);
        }
    }

    public override ReadOnlySpan<char> Cell(int column) =>
        events[current].Cells[column] ?? shared[column] ?? defaults[column];

    public override void Dispose()
    {
        reader.Dispose();
        base.Dispose();
    }

    /// <summary>Reads the next trace, or an event that stands outside any.</summary>
    private bool ReadTrace()
    {
        events.Clear();
        shared = new string?[names.Length];
        traceName = null;
        while (!reader.EOF && reader.Read())
        {
            if (reader is { NodeType: XmlNodeType.Element, Depth: 1, LocalName: "global" })
            {
                bool ofTraces = reader.GetAttribute("scope") == "trace";
                ReadChildren(defaults, ofTraces ? traceKeys : eventKeys, ofTraces ? OfTrace : "");
                traceName = null;
            }

            if (reader is { NodeType: XmlNodeType.Element, Depth: 1, LocalName: "trace" })
            {
                ReadChildren(shared, traceKeys, OfTrace);
                shared[^1] = NewId();
                emptyTraces += events.Count == 0 ? 1 : 0;
                return true;
            }

            if (reader is { NodeType: XmlNodeType.Element, Depth: 1, LocalName: "event" })
            {
                ReadEvent();
                shared[^1] = NoTrace;
                return true;
            }
        }

        Review();
        return false;
    }

    private void ReadEvent()
    {
        string?[] cells = new string?[names.Length];
        events.Add((((IXmlLineInfo)reader).LineNumber, cells));
        ReadChildren(cells, eventKeys, "");
    }

    /// <summary>
    /// Reads to the end of the current element. Attributes within attributes describe those, and are passed over.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadChildren(string?[] cells, Dictionary<string, int> keys, string prefix)
    {
        int depth = reader.Depth + 1;
        bool isEmpty = reader.IsEmptyElement;
        while (!isEmpty && reader.Read() && reader.Depth >= depth)
        {
            if (reader.NodeType != XmlNodeType.Element || reader.Depth > depth)
            {
                continue;
            }

            if (prefix == OfTrace && reader.LocalName == "event")
            {
                ReadEvent();
            }
            else if (reader.GetAttribute("key") is { } key)
            {
                if (!keys.TryGetValue(key, out int column))
                {
                    keys[key] = column = ColumnOf(prefix + key, keys);
                }

                if (column >= 0)
                {
                    cells[column] = reader.GetAttribute("value");
                    found[column] = true;
                }

                if (prefix == OfTrace && key == Name)
                {
                    traceName = reader.GetAttribute("value");
                }
            }
        }
    }

    /// <summary>
    /// The column of a key that is met for the first time, or -1. Letter case counts only where it has to.
    /// </summary>
    private int ColumnOf(string key, Dictionary<string, int> keys)
    {
        int column = Array.IndexOf(names, key);
        if (column < 0)
        {
            column = Array.FindIndex(names, name => name.Equals(key, StringComparison.OrdinalIgnoreCase));
            return column >= 0 && isExact[column] ? -1 : column;
        }

        isExact[column] = true;
        foreach (string other in keys.Keys.Where(other => keys[other] == column).ToArray())
        {
            keys[other] = -1;
        }

        return column;
    }

    /// <summary>Each trace is a case of its own, even if it has no name or that of another.</summary>
    private string NewId()
    {
        string number = (++traces).ToString(CultureInfo.InvariantCulture);
        string id = string.IsNullOrEmpty(traceName) ? number : traceName;
        while (!ids.Add(id))
        {
            id = $"{id} (trace {number})";
        }

        return id;
    }

    private void Review()
    {
        string[] keys = [.. eventKeys.Keys, .. traceKeys.Keys.Select(key => OfTrace + key)];
        if (eventKeys.Count > 0 && Array.IndexOf(found, false) is >= 0 and int absent)
        {
            throw new BctException(
                "ColumnNotFound",
                ErrorKind.NotFound,
                $"{PlainText.Quote(source.Name)} has no attribute {PlainText.Quote(names[absent])}. "
                    + $"Choose with -Column: {TableColumns.Listed(keys)}."
            );
        }

        if (emptyTraces > 0)
        {
            work.Warn(
                $"{emptyTraces:N0} of the traces of {PlainText.Quote(source.Name)} hold no events and are left out."
            );
            emptyTraces = 0;
        }
    }
}
