using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Reads values that are separated by blanks, commas, semicolons or a given character, or that stand one to a line.
/// </summary>
internal static class TokenReader
{
    private const string Blanks = " \u00a0\t";
    private const int Sampled = 1000;

    private static readonly char[] UsualSeparators = [.. Blanks, ',', ';'];

    /// <summary>The delimiter that was given, or else all that may separate values.</summary>
    public static char[] Candidates(char? delimiter) => delimiter is { } given ? [given] : UsualSeparators;

    /// <summary>A rough split at all of those, for detection only.</summary>
    public static string[] Words(string line, char? delimiter) =>
        line.Split(Candidates(delimiter), StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public static Arrangement Read(
        SourceFile source,
        TextHead head,
        ReadingPlan plan,
        bool wholeLines,
        Cells cells,
        Work work,
        int bufferLength = 1 << 14
    )
    {
        string stops = "\r\n" + (wholeLines ? "" : plan.Delimiter?.ToString() ?? Separators(head.Lines, plan));
        var reader = new LineReader(source, bufferLength);
        var groups = new List<CellGroup>();
        var emptyLines = new EmptyLines(plan);
        int lineStart = 0;
        int onLine = 0;
        int comments = 0;
        bool inComment = false;
        bool valueDue = true;
        bool oneALine = true;
        while (reader.Next(stops, out ReadOnlySpan<char> token))
        {
            token = token.Trim().Trim(TextEncodings.FileMarks);
            inComment |=
                onLine == 0
                && token is [var mark, ..]
                && mark == head.CommentMark
                && (head.HasComments || comments++ < head.LeadingComments);

            // Between two commas stands a value, even an empty one; blanks may repeat.
            bool hard =
                reader.Ending is not (' ' or '\u00a0' or '\n') && (reader.Ending != '\t' || plan.Delimiter == '\t');
            if (!inComment && (!token.IsEmpty || (hard && valueDue)))
            {
                emptyLines.Settle(cells, reader.Line);
                cells.Add(token is ['"', .. var quoted, '"'] ? quoted : token, reader.Line);
                onLine++;
            }

            valueDue = hard || reader.Ending == '\n' || (valueDue && token.IsEmpty);
            if (reader.Ending == '\n')
            {
                if (plan.Wide && onLine > 0)
                {
                    CellGroup.Add(groups, (groups.Count + 1).ToString(CultureInfo.InvariantCulture), lineStart, onLine);
                }
                else if (!plan.Wide && onLine == 0 && !inComment)
                {
                    emptyLines.See();
                }

                oneALine &= onLine <= 1;
                lineStart = cells.Count;
                onLine = 0;
                inComment = false;
            }
        }

        if (oneALine && !plan.Wide)
        {
            emptyLines.Warn(source.Name, work);
            WarnOfCaption(source.Name, cells, work);
        }

        return plan.Wide ? new Arrangement(groups) : Arrangement.Whole(source.Name, cells);
    }

    private static void WarnOfCaption(string name, Cells cells, Work work)
    {
        if (
            cells is not SymbolCells { Codes.Narrow: { } codes, Texts: [var first, ..] texts }
            || MissingValues.IsStandard(first)
        )
        {
            return;
        }

        // Where symbols come less often, one that never recurs is nothing odd.
        const int UsesPerSymbol = 10;
        bool othersRepeat = cells.Count > UsesPerSymbol * texts.Count;
        if (othersRepeat && !NumberText.IsNumber(first) && !codes.AsSpan(1, cells.Count - 1).Contains(codes[0]))
        {
            work.Warn(
                $"The first line of {PlainText.Quote(name)}, {PlainText.Quote(first)}, "
                    + "never occurs again and was taken for a symbol. If it is a header, use -Format Table."
            );
        }
    }

    /// <summary>The characters that end a token. Beside semicolons, a comma is a decimal one.</summary>
    private static string Separators(string[] lines, ReadingPlan plan)
    {
        char hard = plan.DecimalSeparator == ',' || lines.Any(line => line.Contains(';')) ? ';' : ',';
        string blanks = lines.All(NumberText.IsNumber) ? " \t" : Blanks;
        if (!lines.Any(line => line.Contains(hard)))
        {
            return blanks + hard;
        }

        string[] parts = [.. lines.SelectMany(line => line.Split(hard, StringSplitOptions.TrimEntries)).Take(Sampled)];
        return hard == ',' && AreSpacedDecimals(lines) ? blanks
            : ArePhrases(parts) ? "\t" + hard
            : blanks + hard;
    }

    /// <summary>As in "0,5 1,25 3": blanks separate numbers, and commas stand only within them.</summary>
    private static bool AreSpacedDecimals(string[] lines)
    {
        string[] words =
        [
            .. lines
                .SelectMany(line => line.Split(Blanks.ToCharArray(), StringSplitOptions.RemoveEmptyEntries))
                .Take(Sampled),
        ];
        return words.Length > lines.Length
            && words.All(word =>
                !word.EndsWith(',') && (NumberText.IsNumber(word) || MissingValues.IsStandardAmongNumbers(word))
            );
    }

    /// <summary>
    /// As in "log in, view page": the parts are a few words each, and the blanks within them separate nothing.
    /// </summary>
    private static bool ArePhrases(string[] parts)
    {
        // Parts with so many words on average are running text, whose commas are punctuation.
        const int WordsPerSentence = 4;
        string[] words = [.. parts.SelectMany(part => part.Split(' '))];
        return words.Length < WordsPerSentence * parts.Length
            && words.Any(word => word.Length > 1 && !NumberText.IsNumber(word));
    }
}
