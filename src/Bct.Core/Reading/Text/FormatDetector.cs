using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Tells a text's format from its name and first lines, and refuses where two readings are plausible. docs/data.md
/// gives the rules in the order in which they are tried here.
/// </summary>
internal sealed class FormatDetector(SourceFile source, TextHead head, ReadingPlan plan)
{
    private readonly LogFormatDetector log = new(source, head, plan);
    private readonly PlainFormatDetector plain = new(source, head, plan);
    private readonly string[] lines = head.Lines;
    private readonly bool numbers = plan.AreNumbers;

    public DataFormat Detect()
    {
        string text = string.Join('\n', head.All.Select(line => line.Trim()).Where(line => line != ""));
        if (source.Extension == ".xes" || XesRows.Opens(text))
        {
            return DataFormat.Xes;
        }

        KnownFormats.RefuseText(source, text, plan.NamesColumns);
        if (lines.Length == 0)
        {
            return head.IsWhole ? throw Arrangement.NoData(source.Name)
                : plan.NamesColumns ? DataFormat.Table
                : DataFormat.Tokens;
        }

        if (lines[0].StartsWith("```", StringComparison.Ordinal))
        {
            throw source.Fault(
                "CodeFence",
                "starts with a Markdown code fence. Remove the lines of backticks, or if they are data, give -Format."
            );
        }

        return this switch
        {
            _ when log.IsStyledLog() => DataFormat.Log,
            _ when IsJson() && !log.IsLogInBrackets() => DataFormat.Json,
            _ when SequenceFormats.Of(source.Extension, head) is { } residues => residues,
            _ when IsColumnOfNumbers() => DataFormat.Lines,
            _ when IsDeclaredTable() || HasCaption() || AreIdsAndLists() => DataFormat.Table,
            _ when plan.Separator is not null => TableHeader.IsEvident(head, plan)
                ? DataFormat.Table
                : DataFormat.Lines,
            _ when FollowsPlan() => plan.Format,
            _ when log.IsLog() => log.NeedsTemplates() ? DataFormat.Log : DataFormat.Lines,
            _ when log.IsOutput() => DataFormat.Log,
            _ => plain.Detect(),
        };
    }

    private static bool StartsJsonValue(ReadOnlySpan<char> text) =>
        text is [] or ['"' or '{' or '-' or (>= '0' and <= '9'), ..]
        || text.StartsWith("true")
        || text.StartsWith("false")
        || text.StartsWith("null")
        || text.StartsWith("NaN");

    private bool IsJson()
    {
        // An array that is laid out an item a line has shown a comma by then; "[1] 0 1 1", as R prints, has none.
        const int OpeningLines = 3;
        string first = lines[0];
        bool opensObject =
            first == "{"
                ? lines is [_, ['"', ..], ..]
                : first[0] == '{' && first.Contains("\":", StringComparison.Ordinal);
        bool opensArray =
            first[0] == '['
            && StartsJsonValue(first.AsSpan().TrimStart("[ "))
            && lines.Take(OpeningLines).Any(line => line.Contains(','));
        return JsonRows.IsJsonExtension(source.Extension) || opensObject || opensArray;
    }

    /// <summary>
    /// Text that does not say what it is has the format of a model's own data. Numbers are the same however they are
    /// separated, unless they stand in columns.
    /// </summary>
    private bool FollowsPlan() =>
        plan.Format is DataFormat.Table
        || (
            !numbers
            && plan.Format is DataFormat.Characters or DataFormat.Tokens or DataFormat.Lines or DataFormat.Fasta
        );

    /// <summary>Whether each row is as "id,a b c" is.</summary>
    private bool AreIdsAndLists() =>
        plan.Wide
        && CsvLayout.Delimiter(head, plan.Delimiter, null) is { } delimiter and not ' '
        && RowReader.AreIdsAndLists(CsvLayout.Split(lines, delimiter));

    /// <summary>
    /// Whether the parameters, a sep= line or the file's name say so. One line in a CSV file is a list of values,
    /// unless it is a header.
    /// </summary>
    private bool IsDeclaredTable()
    {
        bool isNamedSo = CsvLayout.IsTableExtension(source.Extension);
        return plan.NamesColumns
            || CsvLayout.Stated(lines[0]) is not null
            || (isNamedSo && (lines.Length > 1 || IsLoneHeader()));
    }

    private bool IsLoneHeader()
    {
        string[] cells = TokenReader.Words(lines[0], plan.Delimiter);
        bool areNames = cells.All(cell =>
            cell.Length > 1 && cell.Any(char.IsLetter) && 2 * cell.Distinct().Count() > cell.Length
        );
        return areNames && cells.Distinct().Count() == cells.Length;
    }

    /// <summary>
    /// Whether the first line names the values below it: a word above numbers, or above single characters.
    /// </summary>
    private bool HasCaption()
    {
        bool isName = lines[0].Length > 1 && !PlainFormatDetector.IsValue(lines[0]) && lines[0].Any(char.IsLetter);
        bool aboveNumbers = lines.Length > 2 && lines.Skip(1).All(PlainFormatDetector.IsValue);
        bool aboveCharacters =
            lines.Length > PlainFormatDetector.FewestBelowHeader
            && lines.Skip(1).All(line => line.Length == 1 || line == "NA");
        return isName && (aboveNumbers || aboveCharacters);
    }

    private bool IsColumnOfNumbers() =>
        IsColumnOfDecimalCommas() || (numbers && !plan.NamesColumns && !plan.Wide && (AreAmounts() || AreEventTimes()));

    private bool AreAmounts() => lines.All(PlainFormatDetector.IsValue) && lines.Any(Amounts.HasUnit);

    private bool AreEventTimes() => plan.Values == ValueKind.EventTimes && lines.All(PartialTimes.IsOne);

    /// <summary>
    /// Whether each line is one number with a decimal comma, by the user's word or as 0,05 and -0,5 show, which are no
    /// pairs.
    /// </summary>
    private bool IsColumnOfDecimalCommas()
    {
        static bool IsNoPair(string line) =>
            line.StartsWith("-0,", StringComparison.Ordinal)
            || (line.Contains(',') && line.AsSpan(line.IndexOf(',') + 1) is ['0', _, ..]);
        bool isOneColumn = !plan.NamesColumns && !plan.Wide && plan.Delimiter is null && lines.Length > 1;
        return isOneColumn && plain.AreNumbersWithCommas() && (plan.DecimalSeparator == ',' || lines.Any(IsNoPair));
    }
}
