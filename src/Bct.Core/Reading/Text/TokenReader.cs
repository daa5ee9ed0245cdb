using System.Globalization;

namespace Bct.Reading;

/// <summary>Reads values that are separated by blanks, commas, semicolons or a given character, or that stand one to a line.</summary>
internal static class TokenReader
{
    public static Arrangement Read(SourceFile source, TextHead head, ReadOptions options, bool wholeLines, Cells cells, Work work, int bufferLength = 1 << 14)
    {
        string stops = "\r\n" + (wholeLines ? "" : options.Delimiter?.ToString() ?? Separators(head, options));
        var reader = new LineReader(source, bufferLength);
        var groups = new List<CellGroup>();
        int lineStart = 0, comments = 0, blankLines = 0, bridged = 0;
        bool inComment = false, valueDue = true, oneALine = true;
        while (reader.Next(stops, out ReadOnlySpan<char> token))
        {
            token = token.Trim().Trim("\u001a\ufeff");
            inComment |= cells.Count == lineStart && token is ['#', ..] && (head.HasComments || comments++ < head.LeadingComments);
            bool hard = reader.Ending is not (' ' or '\n') && (reader.Ending != '\t' || options.Delimiter == '\t');

            // Between two commas stands a value, even an empty one; blanks may repeat.
            if (!inComment && (!token.IsEmpty || (hard && valueDue)))
            {
                cells.Add(token is ['"', .. var quoted, '"'] ? quoted : token, reader.Line);
                (bridged, blankLines) = (bridged + blankLines, 0);
            }

            valueDue = hard || reader.Ending == '\n' || (valueDue && token.IsEmpty);
            if (reader.Ending == '\n')
            {
                if (options.Wide && cells.Count > lineStart)
                {
                    groups.Add(new CellGroup((groups.Count + 1).ToString(CultureInfo.InvariantCulture), lineStart, cells.Count - lineStart));
                }

                blankLines += cells.Count == lineStart && lineStart > 0 && !inComment ? 1 : 0;
                oneALine &= cells.Count - lineStart <= 1;
                (lineStart, inComment) = (cells.Count, false);
            }
        }

        if (oneALine && !options.Wide)
        {
            WarnOfBlankLines(source.Name, bridged, work);
            WarnOfCaption(source.Name, cells, work);
        }

        return options.Wide ? new Arrangement(groups) : Arrangement.Whole(source.Name, cells);
    }

    /// <summary>With one value to a line, an empty line could also be a missing value.</summary>
    public static void WarnOfBlankLines(string name, int count, Work work)
    {
        if (count > 0)
        {
            work.Warn($"{PlainText.Quote(name)} has {count:N0} empty line{(count == 1 ? "" : "s")} between its values, which were skipped. If they are missing values, write NA in them.");
        }
    }

    private static void WarnOfCaption(string name, Cells cells, Work work)
    {
        if (cells is SymbolCells { Codes.Narrow: { } codes } symbols && cells.Count > 20 * symbols.Texts.Count && !codes.AsSpan(1, cells.Count - 1).Contains(codes[0]) && !MissingValues.IsStandard(symbols.Texts[0]))
        {
            work.Warn($"The first line of {PlainText.Quote(name)}, {PlainText.Quote(symbols.Texts[0])}, never occurs again and was taken for a symbol. If it is a header, use -Format Table.");
        }
    }

    /// <summary>Beside semicolons, a comma is a decimal one. Beside commas, blanks within phrases separate nothing.</summary>
    private static string Separators(TextHead head, ReadOptions options)
    {
        char hard = options.DecimalSeparator == ',' || head.Lines.Any(line => line.Contains(';')) ? ';' : ',';
        if (!head.Lines.Any(line => line.Contains(hard)))
        {
            return " \t" + hard;
        }

        string[] parts = [.. head.Lines.SelectMany(line => line.Split(hard, StringSplitOptions.TrimEntries)).Take(1000)];
        string[] words = [.. parts.SelectMany(part => part.Split(' '))];
        bool phrases = words.Length < 4 * parts.Length && words.Any(word => word.Length > 1 && !NumberText.IsNumber(word));
        bool decimals = hard == ',' && head.Lines.SelectMany(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)).Take(1000).All(NumberText.IsNumber) && words.Length > parts.Length;
        return decimals ? " \t" : phrases ? "\t" + hard : " \t" + hard;
    }
}
