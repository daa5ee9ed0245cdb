using System.Text.RegularExpressions;
using Bct.Data;
using Sylvan.Data.Csv;

namespace Bct.Reading;

/// <summary>Gives the value in a named column of a row, if it has that column.</summary>
internal delegate bool ColumnSource(string column, out object? value);

/// <summary>
/// Takes the value and the time from each row of a stream, by a model's plan. A row is an object, a line that a pattern
/// matches, or a line of a table whose header has come.
/// </summary>
internal sealed class RowStream(ReadingPlan plan, Work work)
{
    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    private readonly UserPattern? pattern = plan.Pattern is null
        ? null
        : new UserPattern(plan.Pattern, "-Pattern", RegexOptions.Compiled);
    private readonly MissingValues missing = new(plan);
    private (string Line, string[] Names, char Delimiter)? header;
    private string? group;
    private bool hasWarned;

    // Whether the header is that of a stream before a restart, which the first line may replace.
    private bool isOld;

    /// <summary>The line that named the columns.</summary>
    public string? Header
    {
        get => header?.Line;
        set => (header, isOld) = (value is null ? null : HeaderOf(value), value is not null);
    }

    /// <summary>
    /// Whether a line is a row, and not the value itself. A header is none, and says that the rest are.
    /// </summary>
    /// <param name="row">Null for a line that holds no event.</param>
    public bool IsRow(string line, out ColumnSource? row)
    {
        row = null;
        if (pattern is not null)
        {
            row = Matched(line);
            return true;
        }

        if (plan.Columns.Length == 0)
        {
            return false;
        }

        if (isOld)
        {
            (header, isOld) = (HeaderOf(line) ?? header, false);
        }

        if (header is not var (first, names, delimiter))
        {
            header = HeaderOf(line);
            return header is null && IsHeadless(line)
                ? throw BctException.BadData(
                    "NoHeader",
                    $"{PlainText.Quote(line)} looks like a row of a table, but no header with the column "
                        + $"{PlainText.Quote(plan.Columns[0])} has come. Pipe the header first, or pipe objects."
                )
                : header is not null;
        }

        if (line != first && !string.IsNullOrWhiteSpace(line))
        {
            string[] cells = Cells(line, delimiter);
            if (cells.Length != names.Length)
            {
                throw BctException.BadData(
                    "MalformedTable",
                    $"The line {PlainText.Quote(line)} has {PlainText.Count(cells.Length, "cell")}, but the header has "
                        + $"{names.Length}."
                );
            }

            row = (string column, out object? value) =>
                (value = IndexOf(names, column) is >= 0 and var at ? cells[at] : null) is not null;
        }

        return true;
    }

    /// <summary>The value, null if it is missing, and the cell of its time if it has one.</summary>
    public (object? Value, object? Time) Read(ColumnSource row)
    {
        object? Cell(string column) =>
            row(column, out object? value)
                ? value
                : throw BctException.Argument(
                    "ColumnNotFound",
                    $"The baseline's data had the column {PlainText.Quote(column)}, which this item lacks. "
                        + "Give it that property, or pipe the values themselves."
                );

        if (plan.Columns.Length == 0)
        {
            throw BctException.Argument(
                "UnsupportedInput",
                "The baseline's data had no columns, so it cannot pick one from an object. Pipe the values themselves."
            );
        }

        RequireOneGroup(row);
        object? time = plan.TimeColumn is { } clock && row(clock, out object? cell) ? cell : null;
        if (plan.Columns is [var only])
        {
            return (Cell(only), time);
        }

        string?[] parts = Array.ConvertAll(plan.Columns, column =>
            JointSymbols.PartOf(SymbolText.Of(Cell(column) ?? ""), missing)
        );
        return (parts.Contains(null) ? null : string.Join('+', parts), time);
    }

    private static int IndexOf(string[] names, string column) =>
        Array.IndexOf(names, column) is >= 0 and var exact
            ? exact
            : Array.FindIndex(names, name => name.Equals(column, StringComparison.OrdinalIgnoreCase));

    private static string[] Cells(string line, char delimiter)
    {
        if (!line.Contains('"'))
        {
            return line.Split(delimiter, StringSplitOptions.TrimEntries);
        }

        try
        {
            var options = new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = delimiter,
                Comment = '\0',
                BufferSize = line.Length + 256,
            };
            using var reader = CsvDataReader.Create(new StringReader(line), options);
            return reader.Read()
                ? [.. Enumerable.Range(0, reader.RowFieldCount).Select(at => reader.GetString(at).Trim())]
                : [];
        }
        catch (CsvFormatException)
        {
            return [line];
        }
    }

    /// <summary>Whether a line has several cells, as the rows of the model's table had.</summary>
    private bool IsHeadless(string line) =>
        plan is { Format: DataFormat.Table, Values: not ValueKind.Templates }
        && line.AsSpan().ContainsAny(Delimiters)
        && !NumberText.IsNumber(line);

    private (string, string[], char)? HeaderOf(string line)
    {
        if (!line.Contains(plan.Columns[0], StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        foreach (char delimiter in plan.Delimiter is { } stated ? [stated] : Delimiters)
        {
            string[] names = Cells(line.TrimStart('\uFEFF'), delimiter);
            if (plan.Columns.All(column => IndexOf(names, column) >= 0))
            {
                // A table of one column has no delimiter, and its numbers may have commas.
                return (line, names, names.Length == 1 ? CsvRows.NoDelimiter : delimiter);
            }
        }

        return null;
    }

    private ColumnSource? Matched(string line)
    {
        Match match = pattern!.Match(line);
        if (match.Success)
        {
            return (string column, out object? value) =>
                (value = match.Groups.TryGetValue(column, out Group? cell) ? cell.Value.Trim() : null) is not null;
        }

        if (!hasWarned && !string.IsNullOrWhiteSpace(line))
        {
            hasWarned = true;
            work.Warn($"Lines that -Pattern does not match are left out. The first is {PlainText.Quote(line)}.");
        }

        return null;
    }

    /// <summary>
    /// The lines of a log are counted whatever their order. Other values depend on those before them.
    /// </summary>
    private void RequireOneGroup(ColumnSource row)
    {
        if (plan.GroupKeys.Length == 0 || plan.Values == ValueKind.Templates)
        {
            return;
        }

        string own = string.Join(
            ", ",
            plan.GroupKeys.Select(key => row(key, out object? value) ? SymbolText.Of(value ?? "") : "")
        );
        if (own != (group ??= own))
        {
            throw BctException.BadData(
                "SeveralGroups",
                $"This row is of {PlainText.Quote(own)}, and the first was of {PlainText.Quote(group)}. "
                    + "A watch follows one group: pick its rows with Where-Object."
            );
        }
    }
}
