namespace Bct.Reading;

/// <summary>Tells a text's format from its name and first lines, and refuses where two readings are plausible.</summary>
internal sealed class FormatDetector(SourceFile source, TextHead head, ReadOptions options, bool numbers)
{
    // Lines of one length from this width on are wrapped characters; no one wraps much narrower.
    private const int WrapWidth = 20;

    private static readonly char[] Separators = [' ', '\t', ',', ';'];

    private readonly string[] lines = head.Lines;

    public static bool IsFastaExtension(string extension) => extension is ".fa" or ".fasta" or ".fna" or ".faa" or ".fas" or ".ffn";

    public DataFormat Detect()
    {
        if (lines.Length == 0)
        {
            return DataFormat.Tokens;
        }

        if (source.Extension is ".json" or ".jsonl" or ".ndjson" || LooksLikeJson())
        {
            return DataFormat.Json;
        }

        if (LooksLikeFasta())
        {
            return DataFormat.Fasta;
        }

        if (options.NamesColumns || lines[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
        {
            return DataFormat.Table;
        }

        if (source.Extension is ".csv" or ".tsv" or ".tab" && lines.Length > 1)
        {
            return DataFormat.Table;
        }

        bool separated = lines.Any(line => line.AsSpan().ContainsAny(Separators) || line.Contains(options.Delimiter ?? ' ') || line.Contains('|'));
        return separated ? OfSeparated() : OfBare();
    }

    private static bool IsValue(string text) => NumberText.IsNumber(text) || MissingValues.IsStandardAmongNumbers(text);

    private static int Distinct<T>(IEnumerable<T> items) => new HashSet<T>(items).Count;

    private bool LooksLikeJson() => lines[0][0] switch
    {
        '{' => lines[0].Length == 1 ? lines.Length > 1 && lines[1][0] == '"' : lines[0].Contains("\":", StringComparison.Ordinal),
        '[' => lines[0].AsSpan(1).TrimStart("[ ") is [] or ['"' or '{' or '-' or (>= '0' and <= '9'), ..] or ['t', 'r', ..] or ['f', 'a', ..] or ['n', 'u', ..]
            && lines.Take(3).Any(line => line.Contains(',')),
        _ => false,
    };

    private bool LooksLikeFasta() =>
        IsFastaExtension(source.Extension)
        || (lines.SkipWhile(line => line[0] == ';').Take(2).ToArray() is [['>', ..] title, _] && (title.Length > 1 ? title.Any(char.IsLetterOrDigit) : lines[1].Length > 1));

    /// <summary>Lines with no separator: characters, or a value a line.</summary>
    private DataFormat OfBare()
    {
        if (lines.Length > 2 && HasCaption())
        {
            return DataFormat.Table;
        }

        if (numbers || (lines.All(IsValue) && lines.Any(line => line.AsSpan().ContainsAny(".-") && line.Length < 30)))
        {
            return DataFormat.Tokens;
        }

        if (lines.Length == 1 || options.Wide)
        {
            return DataFormat.Characters;
        }

        int width = lines[0].Length, kinds = Distinct(lines), letters = Distinct(lines.SelectMany(line => line));
        bool wrapped = width > 1 && lines[..^1].All(line => line.Length == width) && lines[^1].Length <= width;
        bool repeats = 2 * kinds <= lines.Length;
        if (wrapped && width >= WrapWidth)
        {
            return repeats && letters > 10 && kinds > 1 && lines[^1].Length == width ? DataFormat.Tokens : DataFormat.Characters;
        }

        bool plainNumbers = lines.All(line => Data.SymbolText.Canonical(line) is not null) && lines.Max(line => line.Length) <= 3;
        double meanLength = lines.Average(line => line.Length);
        bool couldBeCharacters = (meanLength >= WrapWidth && !repeats) || (letters <= 5 && !plainNumbers && meanLength >= (wrapped ? 2 : 4) && (kinds > letters || kinds == lines.Length));
        return couldBeCharacters
            ? throw Ambiguous("each character a symbol (-Format Characters; add -Wide if each line is a sequence of its own)", "each line a symbol (-Format Tokens)")
            : DataFormat.Tokens;
    }

    /// <summary>Whether the first line names the values below it: a word above numbers or above single characters.</summary>
    private bool HasCaption() => !IsValue(lines[0]) && lines[0].Length > 1 && !MissingValues.IsStandard(lines[0])
        && (lines.Skip(1).All(line => IsValue(line) && line.Length < 30) || (lines.Length > 10 && lines.Skip(1).All(line => line.Length == 1 || line == "NA")));

    /// <summary>Lines with separators: tokens, a table, or a phrase a line.</summary>
    private DataFormat OfSeparated()
    {
        if (lines.Length == 1)
        {
            return DataFormat.Tokens;
        }

        if (HasCaption() || (CsvLayout.Delimiter(head, options.Delimiter) is { } delimiter && TableHeader.IsEvident(CsvLayout.Split(lines, delimiter))))
        {
            return DataFormat.Table;
        }

        // 0,05 and -0,5 are numbers with a decimal comma, and so are 1,5 and 2 on lines of their own.
        if (lines.All(IsValue) && lines.All(line => !line.Contains(' '))
            && lines.Any(line => !line.Contains(',') ? line != lines[^1] : line.StartsWith("-0,", StringComparison.Ordinal) || line[line.IndexOf(',')..] is [_, '0', _, ..]))
        {
            return DataFormat.Lines;
        }

        char[] separators = options.Delimiter is { } given ? [given] : Separators;
        string[][] rows = [.. lines.Select(line => line.Split(separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))];
        string[] words = [.. rows.SelectMany(row => row)];
        int width = rows[0].Length, kinds = Distinct(lines);
        if (options.Wide || rows.All(row => row.Length <= 1))
        {
            return lines.Any(line => line.Contains('|')) && lines[0].Length >= WrapWidth && !options.Wide ? OfBare() : DataFormat.Tokens;
        }

        if (2 * kinds <= lines.Length && rows.Max(row => row.Length) <= 8 && !words.All(IsValue) && words.Any(word => word.Length > 1))
        {
            return kinds <= Distinct(words) && !rows.All(row => row.Length == width && width > 3)
                ? DataFormat.Lines
                : throw Ambiguous("each word a symbol (-Format Tokens; add -Wide if each line is a sequence of its own)", "each line a symbol (-Format Lines)");
        }

        bool grid = lines.Length > 2 && rows.All(row => row.Length == width);
        return grid && (width < 5 || ColumnsDiffer(rows))
            ? throw Ambiguous("one sequence running along the lines (-Format Tokens)", "a table (-Format Table with -Column or -Wide)" + (lines.All(IsValue) ? ", or numbers with decimal commas (-Format Lines)" : ""))
            : DataFormat.Tokens;
    }

    /// <summary>Whether some column's values are mostly its own, as those of a time or an id are.</summary>
    private static bool ColumnsDiffer(string[][] rows)
    {
        var columnsOf = rows.SelectMany(row => row.Select((word, column) => (word, column))).Distinct().ToLookup(cell => cell.word);
        int[] own = [.. Enumerable.Range(0, rows[0].Length).Select(column => rows.Count(row => columnsOf[row[column]].Count() == 1))];
        return own.Max() > 0.8 * rows.Length && (rows.Length > 10 || own.Min() == 0);
    }

    private BctException Ambiguous(string one, string other) => source.Fault("AmbiguousFormat", $"can be read in two ways: {one}, or {other}. Say which with -Format of Import-BctSequence.");
}
