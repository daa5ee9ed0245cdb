namespace Bct.Reading;

/// <summary>Finds the delimiter of a delimited text from its first lines.</summary>
internal static class CsvLayout
{
    /// <summary>The delimiter that gives most lines one width above 1; null for a single column.</summary>
    public static char? Delimiter(TextHead head, char? given)
    {
        string[] lines = head.Lines;
        if (given is not null || lines.Length == 0)
        {
            return given;
        }

        if (lines[0].Trim('"') is ['s' or 'S', 'e', 'p', '=', .. var stated])
        {
            return stated.Length > 0 ? stated[0] : '\t';
        }

        // Trimming has taken the tabs of empty first and last cells, so the lines are taken as they are.
        lines = [.. head.All.Where(line => line.Trim().Length > 0 && !TextHead.IsRemark(line))];
        (char? Delimiter, double Share) best = (null, 0.5);
        foreach (char delimiter in "\t;,| ")
        {
            List<string[]> rows = Split(lines, delimiter);
            if (rows.CountBy(row => row.Length) is not { Count: > 0 } widths)
            {
                continue;
            }

            (int width, int count) = widths.MaxBy(pair => (pair.Value, pair.Key));
            double share = delimiter == ' ' ? (double)count / rows.Count - 0.45 : (double)rows.Count(row => row.Length > 1) / rows.Count * (1 + ((double)count / rows.Count)) / 2;

            // A word above 0,5 and 1,25 heads one column of decimal commas.
            bool oneColumn = delimiter is ',' or ' ' && rows[0].Length == 1 && (delimiter == ' ' || rows.Where(row => row.Length > 1).All(row => NumberText.IsNumber(string.Join(',', row))));
            if ((width > 1 || delimiter != ' ') && !oneColumn && share > best.Share + 0.02 && (delimiter != ' ' || rows[^1].Any(NumberText.IsNumber)))
            {
                best = (delimiter, share);
            }
        }

        return best.Delimiter;
    }

    /// <summary>A rough split, for detection only: it honours quotes, also across lines, and drops them.</summary>
    public static List<string[]> Split(IEnumerable<string> lines, char delimiter)
    {
        var rows = new List<string[]>();
        var cells = new List<string>();
        bool quoted = false;
        foreach (string line in lines.Take(100))
        {
            for (int i = 0, start = 0; i <= line.Length; i++)
            {
                quoted ^= i < line.Length && line[i] == '"' && (quoted || line.AsSpan(start..i).IsWhiteSpace() || line[i - 1] == '"');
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

    private static Dictionary<int, int> CountBy(this List<string[]> rows, Func<string[], int> key) => rows.GroupBy(key).ToDictionary(group => group.Key, group => group.Count());
}
