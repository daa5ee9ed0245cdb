using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Tells a text's format from its name and first lines, and refuses where two readings are plausible. docs/data.md
/// gives the rules in the order in which they are tried here.
/// </summary>
internal sealed class FormatDetector(SourceFile source, TextHead head, ReadingPlan plan)
{
    // Lines of one length from this width on are wrapped characters; no one wraps much narrower.
    private const int WrapWidth = 20;

    // Anything longer is a stretch of characters, even if they are digits.
    private const int LongestValue = 30;

    // The four bases and N. Bits and other small alphabets have no more, and words seldom so few.
    private const int FewLetters = 5;

    // With fewer lines below it, a first line may differ from them by chance.
    private const int FewestBelowHeader = 3;

    private const string EachWord =
        "each word a symbol (-Format Tokens; add -Wide if each line is a sequence of its own)";
    private const string EachCharacter =
        "each character a symbol (-Format Characters; add -Wide if each line is a sequence of its own)";

    private readonly LogFormatDetector log = new(source, head, plan);
    private readonly string[] lines = head.Lines;
    private readonly bool numbers = plan.AreNumbers;

    private int LetterCount => Distinct(lines.SelectMany(line => line));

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
            _ when lines.Any(HasSeparator) => OfSeparated(),
            _ => OfBare(),
        };
    }

    private static bool IsValue(string text) =>
        text.Length < LongestValue && (NumberText.IsNumber(text) || MissingValues.IsStandardAmongNumbers(text));

    private static int Distinct<T>(IEnumerable<T> items) => new HashSet<T>(items).Count;

    private static bool StartsJsonValue(ReadOnlySpan<char> text) =>
        text is [] or ['"' or '{' or '-' or (>= '0' and <= '9'), ..]
        || text.StartsWith("true")
        || text.StartsWith("false")
        || text.StartsWith("null")
        || text.StartsWith("NaN");

    /// <summary>Whether some column's values are mostly its own, as those of a time or an id are.</summary>
    private static bool ColumnsDiffer(string[][] rows)
    {
        const double OwnShare = 0.8;

        // In so few rows symbols may keep to one column by chance, so another column must have none of its own.
        const int FewRows = 10;
        var columnsOf = rows.SelectMany(row => row.Select((word, column) => (word, column)))
            .Distinct()
            .ToLookup(cell => cell.word);
        int[] own =
        [
            .. Enumerable
                .Range(0, rows[0].Length)
                .Select(column => rows.Count(row => columnsOf[row[column]].Count() == 1)),
        ];
        return own.Max() > OwnShare * rows.Length && (rows.Length > FewRows || own.Min() == 0);
    }

    /// <summary>
    /// Whether the words are too long and too varied to be symbols: they are characters, with a stray blank or two.
    /// </summary>
    private static bool AreStretches(string[] words) =>
        words.Average(word => word.Length) >= LongestValue && 2 * Distinct(words) > words.Length;

    /// <summary>
    /// Whether the words are blocks of a few letters set apart for the eye, as DNA is printed in tens.
    /// </summary>
    private static bool AreBlocks(string[] words)
    {
        // Shorter words, or ones that repeat, could be codes such as codons.
        const int ShortestBlock = 8;
        const double DistinctShare = 0.9;
        return words[0].Length >= ShortestBlock
            && words[..^1].All(word => word.Length == words[0].Length)
            && Distinct(words.SelectMany(word => word)) <= FewLetters
            && Distinct(words) > DistinctShare * words.Length;
    }

    /// <summary>Whether phrases that repeat could as well be symbols that combine freely, or columns.</summary>
    private static bool WordsCombineFreely(string[] lines, string[][] rows)
    {
        // Phrases may all have two or three words by chance, but hardly more.
        const int WidestEvenPhrases = 3;
        return Distinct(lines) > Distinct(rows.SelectMany(row => row))
            || (IsGrid(rows) && rows[0].Length > WidestEvenPhrases);
    }

    private static bool IsGrid(string[][] rows) => rows.All(row => row.Length == rows[0].Length);

    /// <summary>Whether rows with no evident header could be a table's, and not one wrapped sequence.</summary>
    private static bool CouldBeTable(string[][] rows)
    {
        // A grid this wide is taken for wrapped values, unless its columns differ.
        const int NarrowestWrap = 5;
        int width = rows[0].Length;

        // R leaves the column of row names out of the header.
        bool hasRowNames =
            rows.Length > FewestBelowHeader
            && rows[1..].All(row => row.Length == width + 1)
            && Distinct(rows.Select(row => row.FirstOrDefault())) == rows.Length;
        return hasRowNames || (IsGrid(rows) && rows.Length > 2 && (width < NarrowestWrap || ColumnsDiffer(rows)));
    }

    private static bool OpensPrintedList(string word) =>
        word == "[1]" || (word[0] == '[' && word.Length > 1 && !word.Contains(']'));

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
        string[] cells = Words(lines[0]);
        bool areNames = cells.All(cell =>
            cell.Length > 1 && cell.Any(char.IsLetter) && 2 * Distinct(cell) > cell.Length
        );
        return areNames && Distinct(cells) == cells.Length;
    }

    /// <summary>
    /// Whether the first line names the values below it: a word above numbers, or above single characters.
    /// </summary>
    private bool HasCaption()
    {
        bool isName = lines[0].Length > 1 && !IsValue(lines[0]) && lines[0].Any(char.IsLetter);
        bool aboveNumbers = lines.Length > 2 && lines.Skip(1).All(IsValue);
        bool aboveCharacters =
            lines.Length > FewestBelowHeader && lines.Skip(1).All(line => line.Length == 1 || line == "NA");
        return isName && (aboveNumbers || aboveCharacters);
    }

    /// <summary>Lines with no separator: characters, or a value a line.</summary>
    private DataFormat OfBare()
    {
        bool signedOrFractional = lines.All(IsValue) && lines.Any(line => line.AsSpan().ContainsAny(".-"));
        if (numbers || signedOrFractional)
        {
            return DataFormat.Tokens;
        }

        if (lines.Length == 1 || plan.Wide)
        {
            return DataFormat.Characters;
        }

        int width = lines[0].Length;
        bool wrapped = width > 1 && lines[..^1].All(line => line.Length == width) && lines[^1].Length <= width;
        if (wrapped && width >= WrapWidth)
        {
            return AreLongCodes() ? DataFormat.Tokens : DataFormat.Characters;
        }

        bool areLongAndVaried = lines.Average(line => line.Length) >= WrapWidth && !head.LinesRepeat;
        return areLongAndVaried || (SpellWithFewLetters(wrapped) && !AreSmallNumbers())
            ? throw Ambiguous(EachCharacter, "each line a symbol (-Format Tokens)")
            : DataFormat.Tokens;
    }

    /// <summary>Whether lines of one width are hashes or the like that recur, and not wrapped characters.</summary>
    private bool AreLongCodes()
    {
        // Wrapped digits or DNA with a cycle repeat whole too, but have no more kinds of character than this.
        const int Digits = 10;
        return head.LinesRepeat && LetterCount > Digits && Distinct(lines) > 1 && lines[^1].Length == lines[0].Length;
    }

    /// <summary>
    /// Whether the lines could be pieces of one text, as 0110, 1001 and 11 are. A few words that recur are fewer than
    /// their letters.
    /// </summary>
    private bool SpellWithFewLetters(bool wrapped)
    {
        // Lines of uneven length that are mostly shorter are taken for codes.
        const int ShortestUneven = 4;
        int kinds = Distinct(lines);
        return LetterCount <= FewLetters
            && lines.Average(line => line.Length) >= (wrapped ? 2 : ShortestUneven)
            && (kinds > LetterCount || kinds == lines.Length);
    }

    /// <summary>Whether they are numbers such as 10, 11 and 12, which have few kinds of digit too.</summary>
    private bool AreSmallNumbers()
    {
        const int MostDigits = 3;
        return lines.All(line => line.Length <= MostDigits && SymbolText.Canonical(line) is not null);
    }

    /// <summary>Lines with separators: tokens, a table, or a phrase a line.</summary>
    private DataFormat OfSeparated()
    {
        if (TableHeader.IsEvident(head, plan))
        {
            return DataFormat.Table;
        }

        string[][] rows = [.. lines.Select(Words)];
        string[] words = [.. rows.SelectMany(row => row)];
        if (words.Length > 0 && !numbers && plan.Delimiter is null && AreStretches(words))
        {
            return lines.Any(line => line.AsSpan().ContainsAny(',', ';', '\t'))
                ? throw Ambiguous(EachCharacter, "each word a symbol (-Format Tokens)")
                : OfBare();
        }

        if (words.Length > 1 && !numbers && plan.Delimiter is null && AreBlocks(words))
        {
            throw Ambiguous(
                "each character a symbol, with the blanks left out (-Format Fasta)",
                "each word a symbol (-Format Tokens)"
            );
        }

        if (words is [var first, _, ..] && OpensPrintedList(first))
        {
            throw source.Fault(
                "PrintedList",
                $"starts with {PlainText.Quote(first)}, as a list printed by Python or R does. "
                    + "Write the values alone or as JSON, or if the brackets are data, use -Format Tokens."
            );
        }

        // A 2 among lines such as 1,5 shows that they are not pairs.
        if (
            !plan.Wide
            && plan.Delimiter is null
            && AreNumbersWithCommas()
            && lines[..^1].Any(line => !line.Contains(','))
        )
        {
            return DataFormat.Lines;
        }

        if (lines.Length == 1 || plan.Wide || rows.All(row => row.Length <= 1))
        {
            return DataFormat.Tokens;
        }

        // A line with more words is a stretch of the sequence, and not the name of one event.
        const int LongestPhrase = 8;
        bool arePhrases =
            head.LinesRepeat
            && rows.All(row => row.Length <= LongestPhrase)
            && !words.All(IsValue)
            && words.Any(word => word.Length > 1);
        if (arePhrases)
        {
            return WordsCombineFreely(lines, rows)
                ? throw Ambiguous(EachWord, "each line a symbol (-Format Lines)")
                : DataFormat.Lines;
        }

        string decimals = AreNumbersWithCommas() ? ", or numbers with decimal commas (-Format Lines)" : "";
        return AreNumbersWithCommas() || CouldBeTable(rows)
            ? throw Ambiguous(
                "one sequence running along the lines (-Format Tokens)",
                "a table (-Format Table with -Column or -Wide)" + decimals
            )
            : DataFormat.Tokens;
    }

    private bool IsColumnOfNumbers() =>
        IsColumnOfDecimalCommas() || (numbers && !plan.NamesColumns && !plan.Wide && (AreAmounts() || AreEventTimes()));

    private bool AreAmounts() => lines.All(IsValue) && lines.Any(Amounts.HasUnit);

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
        return isOneColumn && AreNumbersWithCommas() && (plan.DecimalSeparator == ',' || lines.Any(IsNoPair));
    }

    private bool AreNumbersWithCommas() =>
        lines.All(line => IsValue(line) && !line.Contains(' ')) && lines.Any(line => line.Contains(','));

    private bool HasSeparator(string line) =>
        line.AsSpan().ContainsAny(TokenReader.Candidates(plan.Delimiter)) || line.Contains('|');

    private string[] Words(string line) => TokenReader.Words(line, plan.Delimiter);

    private BctException Ambiguous(string one, string other) =>
        source.Fault(
            "AmbiguousFormat",
            $"can be read in two ways: {one}, or {other}. Say which with -Format of Import-BctSequence."
        );
}
