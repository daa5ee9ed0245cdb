namespace Bct.Reading;

/// <summary>The first lines of a text, with its comments told from its data.</summary>
internal sealed class TextHead
{
    private const int MostLines = 500;

    // What a spreadsheet writes for a formula that failed.
    private static readonly string[] ErrorCells = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

    public TextHead(string text, bool isWhole)
    {
        string[] all = text.Replace("\r\n", "\n").Split(['\n', '\r'], MostLines + 1);
        IsWhole = isWhole && all.Length <= MostLines;

        // The last line is cut short, and would mislead; but where it is most of the head, it is all there is to go by.
        bool keepsLast = IsWhole || (all.Length <= MostLines && 2 * all[^1].Length >= text.Length);
        All = keepsLast ? all : all[..^1];

        string[] filled = [.. All.Select(line => line.Trim()).Where(line => line.Length > 0)];
        CommentMark = filled.FirstOrDefault(IsRemark)?[0]
            ?? (
                filled is [['%', ..] top, ..] && top.Any(char.IsLetter) && filled.Skip(1).All(NumberText.IsNumber)
                    ? '%'
                    : '#'
            );
        string[] body = [.. filled.SkipWhile(line => line[0] == CommentMark && !StartsWithErrorCell(line))];
        bool hasRemarks = filled.Any(IsRemark);
        HasComments = body.Length == 0 ? hasRemarks : !body.Any(line => UsesMarkAsSymbol(line, hasRemarks));
        LeadingComments =
            HasComments || body.Length == 0
                ? 0
                : filled.TakeWhile(line => line[0] == CommentMark && IsRemark(line)).Count();
        Lines = HasComments ? [.. filled.Where(line => line[0] != CommentMark)] : filled[LeadingComments..];
    }

    /// <summary>Whether these lines are all that the text has.</summary>
    public bool IsWhole { get; }

    /// <summary>The lines as they are.</summary>
    public string[] All { get; }

    /// <summary>The lines of data, trimmed.</summary>
    public string[] Lines { get; }

    /// <summary>Whether they repeat whole, as symbols do.</summary>
    public bool LinesRepeat => 2 * Lines.Distinct().Count() <= Lines.Length;

    /// <summary>What starts a comment: #, or % as in Octave and MATLAB.</summary>
    public char CommentMark { get; }

    /// <summary>Whether every line that starts with the mark is a comment.</summary>
    public bool HasComments { get; }

    /// <summary>If not, how many such lines are comments all the same, at the top.</summary>
    public int LeadingComments { get; }

    /// <summary>A line that starts with # or % and goes on in words.</summary>
    public static bool IsRemark(string line)
    {
        if (line is not ['#' or '%', ..] || StartsWithErrorCell(line))
        {
            return false;
        }

        string words = line.TrimStart(line[0]);
        bool isSpaced =
            line[0] == '#'
                ? words.Contains(' ') && !words.Contains('#')
                : words is [' ', ..] || words.Count(' '.Equals) > 1;
        return isSpaced
            && words.Count(line[0] == '#' ? char.IsLetterOrDigit : char.IsLetter) > line.Length - words.Length;
    }

    private static bool StartsWithErrorCell(string line) =>
        Array.Exists(ErrorCells, cell => line.StartsWith(cell, StringComparison.Ordinal));

    /// <summary>Where # is a symbol, as in "#..#" or "#tag", it turns up in ways that no comment does.</summary>
    private bool UsesMarkAsSymbol(string line, bool hasRemarks)
    {
        bool isRuleBetweenRemarks = hasRemarks && line.Trim(CommentMark).Length == 0;
        bool isMarked = CommentMark == '#' ? line.Contains('#') : line[0] == '%';
        return isMarked && !IsRemark(line) && !isRuleBetweenRemarks;
    }
}
