using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Tells characters, tokens, phrases and tables apart in a text that neither its name nor its opening gives a format.
/// It refuses where two readings are plausible.
/// </summary>
internal sealed class PlainFormatDetector(SourceFile source, TextHead head, ReadingPlan plan)
{
    /// <summary>With fewer lines below it, a first line may differ from them by chance.</summary>
    public const int FewestBelowHeader = 3;

    // Lines of one length from this width on are wrapped characters; no one wraps much narrower.
    private const int WrapWidth = 20;

    // Anything longer is a stretch of characters, even if they are digits.
    private const int LongestValue = 30;

    // The four bases and N. Bits and other small alphabets have no more, and words seldom so few.
    private const int FewLetters = 5;

    private const string EachWord =
        "each word a symbol (-Format Tokens; add -Wide if each line is a sequence of its own)";
    private const string EachCharacter =
        "each character a symbol (-Format Characters; add -Wide if each line is a sequence of its own)";

    private readonly string[] lines = head.Lines;
    private readonly bool numbers = plan.AreNumbers;

    private int LetterCount => Distinct(lines.SelectMany(line => line));

    public DataFormat Detect() => lines.Any(HasSeparator) ? OfSeparated() : OfBare();

    public static bool IsValue(string text) =>
        text.Length < LongestValue && (NumberText.IsNumber(text) || MissingValues.IsStandardAmongNumbers(text));

    public bool AreNumbersWithCommas() =>
        lines.All(line => IsValue(line) && !line.Contains(' ')) && lines.Any(line => line.Contains(','));

    private static int Distinct<T>(IEnumerable<T> items) => new HashSet<T>(items).Count;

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

    private bool HasSeparator(string line) =>
        line.AsSpan().ContainsAny(TokenReader.Candidates(plan.Delimiter)) || line.Contains('|');

    private string[] Words(string line) => TokenReader.Words(line, plan.Delimiter);

    private BctException Ambiguous(string one, string other) =>
        source.Fault(
            "AmbiguousFormat",
            $"can be read in two ways: {one}, or {other}. Say which with -Format of Import-BctSequence."
        );
}
