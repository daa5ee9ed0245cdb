namespace Bct.Reading;

/// <summary>The first lines of a text, with its comments told from its data.</summary>
internal sealed class TextHead
{
    private const int MostLines = 500;

    public TextHead(string text, bool isWhole)
    {
        string[] all = text.ReplaceLineEndings("\n").Split('\n', MostLines + 1);
        IsWhole = isWhole && all.Length <= MostLines;
        All = IsWhole || all.Length == 1 ? all : all[..^1];
        string[] trimmed = [.. All.Select(line => line.Trim()).Where(line => line.Length > 0)];

        // Where # is a symbol, as in "#..#" or "#tag", it turns up in the data in ways that no comment does.
        string[] body = [.. trimmed.SkipWhile(line => line[0] == '#')];
        bool remarks = trimmed.Any(IsRemark);
        HasComments = body.Length == 0 ? remarks : !body.Any(line => line.Contains('#') && !IsRemark(line) && !(remarks && line.Trim('#').Length == 0));
        Lines = HasComments ? [.. trimmed.Where(line => line[0] != '#')] : [.. trimmed.SkipWhile(line => IsRemark(line) && body.Length > 0)];
        LeadingComments = HasComments ? 0 : trimmed.Length - Lines.Length;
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
    public static bool IsRemark(string line) => line.StartsWith('#') && line.Contains(' ') && line.Count(c => c == '#') < line.Count(char.IsLetterOrDigit) && line.LastIndexOf('#') == line.Length - line.TrimStart('#').Length - 1;
}
