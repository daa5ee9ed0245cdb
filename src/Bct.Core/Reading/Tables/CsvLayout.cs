namespace Bct.Reading;

/// <summary>Finds the delimiter of a delimited text from its first lines.</summary>
internal static class CsvLayout
{
    private const int Sampled = 100;

    // A mark that splits no more than half the lines stands within the cells of one column.
    private const double WorstFit = 0.5;
    private const double ClearlyBetter = 0.02;

    // With this, spaces beat the worst fit clearly only if over 97% of the rows have one width.
    private const double HandicapOfSpaces = 0.45;

    // Of "sep=", and of that with its delimiter and a few empty cells. A longer line is data.
    private const int DirectiveLength = 4;
    private const int LongestStatement = 8;

    public static bool IsTableExtension(string extension) => extension is ".csv" or ".tsv" or ".tab";

    /// <summary>The delimiter that gives most lines one width above 1; null for a single column.</summary>
    /// <param name="separator">
    /// What separates the steps within a cell. It is the delimiter too only if cells are quoted.
    /// </param>
    public static char? Delimiter(TextHead head, char? given, string? separator)
    {
        if (given is not null || head.Lines.Length == 0)
        {
            return given;
        }

        if (Stated(head.Lines[0]) is { } stated)
        {
            return stated;
        }

        // Trimming has taken the tabs of empty first and last cells, so the lines are taken as they are.
        string[] lines = [.. head.All.Where(line => line.Trim().Length > 0 && !TextHead.IsRemark(line))];
        (char? Delimiter, double Fit) best = (null, WorstFit);
        string within = separator is null || lines.Any(line => line.Contains('"')) ? "" : separator;
        foreach (char delimiter in "\t;,| ".Except(separator is null ? "" : within + " "))
        {
            List<string[]> rows = Split(lines, delimiter);
            double fit =
                rows.Count == 0 ? 0
                : delimiter == ' ' ? FitOfSpaces(rows)
                : Fit(rows, delimiter);

            // The likelier delimiters come first, and a later one must do clearly better.
            best = fit > best.Fit + ClearlyBetter ? (delimiter, fit) : best;
        }

        return best.Delimiter;
    }

    /// <summary>
    /// The delimiter that a line such as "sep=;" states; null for any other line. Trimming leaves nothing of a tab.
    /// </summary>
    public static char? Stated(string line) =>
        line.Trim().Trim('"') switch
        {
            var text when !text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) => null,
            { Length: DirectiveLength } => '\t',
            [_, _, _, _, > ' ' and <= '~' and not '"' and var stated, ..] and { Length: <= LongestStatement } => stated,
            _ => null,
        };

    /// <summary>A rough split, for detection only: it honours quotes, also across lines, and drops them.</summary>
    public static List<string[]> Split(IEnumerable<string> lines, char delimiter)
    {
        var rows = new List<string[]>();
        var cells = new List<string>();
        bool quoted = false;
        foreach (string line in lines.Take(Sampled))
        {
            for (int i = 0, start = 0; i <= line.Length; i++)
            {
                // A quote counts at the start of a cell, within quotes, and as the second of a doubled pair.
                if (i < line.Length && line[i] == '"')
                {
                    quoted = !quoted && (line.AsSpan(start..i).IsWhiteSpace() || line[i - 1] == '"');
                }

                if (!quoted && (i == line.Length || line[i] == delimiter))
                {
                    if (delimiter != ' ' || i > start)
                    {
                        cells.Add(line[start..i].Trim().Trim('"'));
                    }

                    start = i + 1;
                }
            }

            if (!quoted)
            {
                rows.Add([.. cells]);
                cells.Clear();
            }
        }

        return rows;
    }

    /// <summary>
    /// From 0 to 1: the share of rows that split at all, less up to half for those of an unusual width.
    /// </summary>
    private static double Fit(List<string[]> rows, char delimiter)
    {
        string[][] split = [.. rows.Where(row => row.Length > 1)];
        bool isWordAboveDecimalCommas =
            delimiter == ',' && rows[0].Length == 1 && split.All(row => NumberText.IsNumber(string.Join(',', row)));
        return isWordAboveDecimalCommas ? 0 : (double)split.Length / rows.Count * (1 + UsualWidth(rows).Share) / 2;
    }

    /// <summary>
    /// Spaces also stand within cells, so they delimit only a very regular table that holds numbers, and lose to any
    /// other delimiter.
    /// </summary>
    private static double FitOfSpaces(List<string[]> rows)
    {
        (int width, double share) = UsualWidth(rows);
        return width > 1 && rows[0].Length > 1 && rows[^1].Any(NumberText.IsNumber) ? share - HandicapOfSpaces : 0;
    }

    private static (int Width, double Share) UsualWidth(List<string[]> rows) =>
        rows.GroupBy(row => row.Length)
            .Select(group => (Width: group.Key, Share: (double)group.Count() / rows.Count))
            .MaxBy(usual => (usual.Share, usual.Width));
}
