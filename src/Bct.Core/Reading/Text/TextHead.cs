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
        string[] body = [.. filled.SkipWhile(line => line[0] == '#' && !StartsWithErrorCell(line))];
        bool hasRemarks = filled.Any(IsRemark);
        HasComments = body.Length == 0 ? hasRemarks : !body.Any(line => UsesHashAsSymbol(line, hasRemarks));
        LeadingComments = HasComments || body.Length == 0 ? 0 : filled.TakeWhile(IsRemark).Count();
        Lines = HasComments ? [.. filled.Where(line => line[0] != '#')] : filled[LeadingComments..];
    }

    /// <summary>Whether these lines are all that the text has.</summary>
    public bool IsWhole { get; }

    /// <summary>The lines as they are.</summary>
    public string[] All { get; }

    /// <summary>The lines of data, trimmed.</summary>
    public string[] Lines { get; }

    /// <summary>Whether every line that starts with # is a comment.</summary>
    public bool HasComments { get; }

    /// <summary>If not, how many lines that start with # are comments all the same, at the top.</summary>
    public int LeadingComments { get; }

    /// <summary>A line that starts with # and goes on in words.</summary>
    public static bool IsRemark(string line)
    {
        string words = line.TrimStart('#');
        int hashes = line.Length - words.Length;
        return hashes > 0 && !StartsWithErrorCell(line) && words.Contains(' ') && !words.Contains('#') && words.Count(char.IsLetterOrDigit) > hashes;
    }

    private static bool StartsWithErrorCell(string line) => Array.Exists(ErrorCells, cell => line.StartsWith(cell, StringComparison.Ordinal));

    /// <summary>Where # is a symbol, as in "#..#" or "#tag", it turns up in ways that no comment does.</summary>
    private static bool UsesHashAsSymbol(string line, bool hasRemarks)
    {
        bool isRuleBetweenRemarks = hasRemarks && line.Trim('#').Length == 0;
        return line.Contains('#') && !IsRemark(line) && !isRuleBetweenRemarks;
    }
}
