using Bct.Data;

namespace Bct.Reading;

/// <summary>Tells a log from other text by its first lines, for <see cref="FormatDetector"/>.</summary>
internal sealed class LogFormatDetector(SourceFile source, TextHead head, ReadingPlan plan)
{
    private readonly string[] lines = head.Lines;

    private bool IsNamedLog => source.Extension == ".log";

    private bool MayBeLog =>
        !plan.AreNumbers && !plan.ByRow && !plan.NamesColumns && plan.Delimiter is null && MayBeTemplated();

    /// <summary>Whether texts are phrases with numbers in them, and far fewer without.</summary>
    public static bool AreMessages(string[] texts)
    {
        // A shorter phrase with a number, such as "go to 2", is a symbol as it stands.
        const int FewestWords = 4;
        if (2 * texts.Count(text => text.Any(char.IsAsciiDigit) && HasMessage(text, FewestWords)) <= texts.Length)
        {
            return false;
        }

        var shapes = new SymbolCells();
        var cells = new LogCells(shapes, ReadingPlan.None);
        Array.ForEach(texts, text => cells.Add(text, 0));
        return 2 * shapes.Texts.Count <= texts.Distinct().Count();
    }

    public static bool HasTime(string line)
    {
        // A line's own time is in its header. One further on is part of the message.
        const int LongestHeader = 100;
        ReadOnlySpan<char> start = line.AsSpan(0, Math.Min(line.Length, LongestHeader));
        for (int colon = 1; colon + 2 < start.Length; colon++)
        {
            if (start[colon] == ':' && DateText.HasClock(start[(colon - 1)..]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether it is a web server's log, syslog by RFC 5424, or a log in JSON.</summary>
    public bool IsStyledLog() =>
        (plan.Layout is not null || !plan.Now.MeetsModel)
        && MayBeLog
        && LogLayouts.StyleOf(head.All, isLog: false) != LogStyle.Plain;

    /// <summary>A line that starts with a time in brackets opens as an array of numbers does.</summary>
    public bool IsLogInBrackets() =>
        lines[0] is ['[', .., not (',' or ']')] && !source.Extension.Contains("json") && IsLog();

    /// <summary>Whether the lines are messages, and no rows of a table.</summary>
    public bool IsLog()
    {
        if (plan.AreNumbers || plan.Wide || plan.Delimiter is not null || !(HasTimes() || AreMessages(lines)))
        {
            return false;
        }

        // Cells between tabs, commas or semicolons are a table's, with or without a header.
        bool IsGrid(char mark) =>
            lines[0].Contains(mark) && CsvLayout.Split(lines, mark).DistinctBy(row => row.Length).Count() == 1;
        bool hasHeader = !HasTime(lines[0]) && TableHeader.IsEvident(head, plan);
        return !hasHeader
            && (IsNamedLog || !(IsGrid('\t') || IsGrid(';') || (IsGrid(',') && !lines.All(HasCommaInTime))));
    }

    /// <summary>Whether its messages need templates, or else each is a symbol as it stands.</summary>
    public bool NeedsTemplates() => (HasTimes() || !AreFixedPhrases()) && MayBeTemplated();

    /// <summary>
    /// Whether it is what a build or a shell printed, with no times: sentences of many lengths that do not repeat, in a
    /// file that is called a log or that opens as PowerShell's transcripts do.
    /// </summary>
    public bool IsOutput() =>
        MayBeLog
        && (IsNamedLog || lines is [['*', '*', '*', ..], var second, ..] && second.Contains("PowerShell"))
        && !head.LinesRepeat
        && !TableHeader.IsEvident(head, plan)
        && Array.ConvertAll(lines, line => TokenReader.Words(line, null)) is var rows
        && rows.DistinctBy(row => row.Length).Count() > 2
        && rows.SelectMany(row => row).Distinct().Count() > lines.Length / 2;

    /// <summary>Whether the first comma is that of 09:30:00,123, as log4j writes a time, and so ends no cell.</summary>
    private static bool HasCommaInTime(string line) =>
        line.IndexOf(',') is > 0 and int comma
        && line.AsSpan(0, comma) is [_, .., ':', _, _]
        && line.AsSpan(comma) is [_, _, _, >= '0' and <= '9', ' ' or ']', ..];

    private static bool HasMessage(string line, int fewestWords)
    {
        string[] words = line.Split([' ', '|'], StringSplitOptions.RemoveEmptyEntries);
        return words.Length >= fewestWords && Array.Exists(words, IsPlainWord);
    }

    private static bool IsPlainWord(string word)
    {
        // With a capital, a word of just so many letters may be a month, a weekday or a zone.
        const int FewestLetters = 3;
        int fewest = char.IsUpper(word[0]) ? FewestLetters + 1 : FewestLetters;
        return !word.AsSpan().ContainsAnyInRange('0', '9') && word.Count(char.IsLetter) >= fewest;
    }

    /// <summary>Whether the lines are messages with times.</summary>
    private bool HasTimes()
    {
        // A time and one word could be a row of two columns, unless the file is named as a log.
        const int FewestWords = 3;

        // Stack traces have no times, so if the first line has a time, one line in so many will do.
        const int MostLinesPerTime = 10;
        int fewestWords = IsNamedLog ? FewestWords - 1 : FewestWords;
        string[] timed = Array.FindAll(lines, line => HasTime(line) && HasMessage(line, fewestWords));
        return (timed.Length > 0 && timed[0] == lines[0] && MostLinesPerTime * timed.Length >= lines.Length)
            || 2 * timed.Length > lines.Length;
    }

    /// <summary>
    /// Whether the lines are a closed set, numbers and all. The share that came just once is the chance that the next
    /// is new (Good, 1953), which in a log stays high; a few rare phrases are allowed whatever the length.
    /// </summary>
    private bool AreFixedPhrases()
    {
        const int RarePhrases = 10;
        const double MostNew = 0.05;
        return head.LinesRepeat
            && lines.GroupBy(line => line).Count(same => same.Count() == 1) <= RarePhrases + (MostNew * lines.Length);
    }

    /// <summary>
    /// Not for a model that is no log's. One of an exported log has no plan to say so, but its symbols do.
    /// </summary>
    private bool MayBeTemplated() => plan.Now.Expected?.Texts.Any(text => text.Contains(LogShape.Mask)) != false;
}
