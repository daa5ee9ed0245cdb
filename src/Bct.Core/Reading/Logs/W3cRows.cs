namespace Bct.Reading;

/// <summary>
/// A log in W3C's extended format, whose #Fields line names the columns and may name them anew later on.
/// </summary>
internal sealed class W3cRows(SourceFile source, string fields) : Rows
{
    private const string Directive = "#Fields:";

    private readonly LineReader reader = new(source);
    private int[] columns = [];
    private string[] cells = [];

    public override string[] Names { get; } = NamesIn(fields);

    public override int Width => Names.Length;

    public override long Line => reader.Line;

    /// <summary>The line that names the columns, if a text has one among the directives that it starts with.</summary>
    public static string? FieldsIn(IEnumerable<string> lines) =>
        lines
            .TakeWhile(line => line.StartsWith('#'))
            .FirstOrDefault(line => line.StartsWith(Directive, StringComparison.Ordinal));

    public static string[] NamesIn(string fields) => Split(fields)[1..];

    public override bool Next()
    {
        while (reader.NextLine(out ReadOnlySpan<char> line))
        {
            if (line.StartsWith(Directive))
            {
                string[] names = NamesIn(new string(line));
                columns = Array.ConvertAll(Names, name => Array.IndexOf(names, name));
            }
            else if (!line.IsWhiteSpace() && line[0] != '#')
            {
                cells = Split(new string(line));
                return true;
            }
        }

        return false;
    }

    /// <summary>A dash stands for no value.</summary>
    public override ReadOnlySpan<char> Cell(int column) =>
        cells.ElementAtOrDefault(columns[column]) is { } cell and not "-" ? cell : "";

    private static string[] Split(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
}
