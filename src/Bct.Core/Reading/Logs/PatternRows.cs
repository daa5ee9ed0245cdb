using System.Text.RegularExpressions;

namespace Bct.Reading;

/// <summary>The lines of a text that match a regular expression, as rows whose columns are its named groups.</summary>
internal sealed class PatternRows : Rows
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(0.5);

    private readonly SourceFile source;
    private readonly Work work;
    private readonly LineReader reader;
    private readonly Regex pattern;
    private readonly int[] groups;
    private Match match = Match.Empty;
    private long matched;
    private long unmatched;
    private (long Line, string Text) firstUnmatched;

    public PatternRows(SourceFile source, string pattern, Work work)
    {
        this.source = source;
        this.work = work;
        reader = new LineReader(source);
        try
        {
            RegexOptions speed = source.SizeHint > 1 << 20 ? RegexOptions.Compiled : RegexOptions.None;
            this.pattern = new Regex(pattern, RegexOptions.CultureInvariant | speed, TimeLimit);
        }
        catch (ArgumentException error)
        {
            throw BctException.Argument(
                "BadPattern",
                $"-Pattern is no regular expression. {PlainText.Visible(error.Message)}"
            );
        }

        Names = [.. this.pattern.GetGroupNames().Where(name => !char.IsAsciiDigit(name[0]))];
        groups = Array.ConvertAll(Names, this.pattern.GroupNumberFromName);
        if (Names.Length == 0)
        {
            throw BctException.Argument(
                "BadPattern",
                @"-Pattern needs a named group for each column, as in (?<event>\w+)."
            );
        }
    }

    public override string[] Names { get; }

    public override int Width => groups.Length;

    public override long Line => reader.Line;

    public override bool Next()
    {
        while (reader.NextLine(out ReadOnlySpan<char> line))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (line.Trim().Trim('\u001a').IsEmpty)
            {
                continue;
            }

            string text = new(line);
            match = MatchOf(text);
            if (match.Success)
            {
                matched++;
                return true;
            }

            firstUnmatched = unmatched++ == 0 ? (Line, text) : firstUnmatched;
        }

        Review();
        return false;
    }

    public override ReadOnlySpan<char> Cell(int column) => match.Groups[groups[column]].ValueSpan.Trim();

    private Match MatchOf(string line)
    {
        try
        {
            return pattern.Match(line);
        }
        catch (RegexMatchTimeoutException)
        {
            throw BctException.Limit(
                "PatternTimeout",
                $"-Pattern ran past its time limit of half a second on line {Line} of {PlainText.Quote(source.Name)}. "
                    + "Anchor it with ^, and avoid a repeat within a repeat, such as (a+)+."
            );
        }
    }

    private void Review()
    {
        string first = $"line {firstUnmatched.Line}: {PlainText.Quote(firstUnmatched.Text ?? "")}";
        if (matched == 0 && unmatched > 0)
        {
            throw source.Fault("NoMatch", $"has no line that -Pattern matches. The first is {first}.");
        }

        if (unmatched > 0)
        {
            work.Warn(
                $"-Pattern does not match {unmatched:N0} of the {matched + unmatched:N0} lines of "
                    + $"{PlainText.Quote(source.Name)}, which were left out. The first is {first}."
            );
            unmatched = 0;
        }
    }
}
