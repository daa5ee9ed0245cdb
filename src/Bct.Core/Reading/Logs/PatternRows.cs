using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.Reading;

/// <summary>The lines of a text that match a regular expression, as rows whose columns are its named groups.</summary>
internal sealed class PatternRows : Rows
{
    // Compiling a pattern takes time that only a long file repays.
    private const int CompiledFrom = 1 << 20;

    private readonly SourceFile source;
    private readonly Work work;
    private readonly LineReader reader;
    private readonly UserPattern pattern;
    private readonly int[] groups;
    private Match match = Match.Empty;
    private long matched;
    private long unmatched;
    private (long Line, string Text) firstUnmatched;

    public PatternRows(SourceFile source, string pattern, ReadingPlan plan, Work work)
    {
        this.source = source;
        this.work = work;
        reader = new LineReader(source);
        this.pattern = new UserPattern(
            pattern,
            "-Pattern",
            source.SizeHint > CompiledFrom ? RegexOptions.Compiled : default
        )
        {
            Place = () => $"line {Line} of {PlainText.Quote(source.Name)}",
        };
        Filter = LineFilter.For(plan);
        Names = [.. this.pattern.Regex.GetGroupNames().Where(name => !char.IsAsciiDigit(name[0]))];
        groups = Array.ConvertAll(Names, this.pattern.Regex.GroupNumberFromName);
        if (Names.Length == 0)
        {
            throw BctException.Argument(
                "BadPattern",
                @"-Pattern needs a named group for each column, as in (?<event>\w+)."
            );
        }
    }

    /// <summary>It drops whole lines here, and then applies to the messages taken from the rest.</summary>
    public LineFilter? Filter { get; }

    public override string[] Names { get; }

    public override int Width => groups.Length;

    public override long Line => reader.Line;

    public override bool Next()
    {
        while (reader.NextLine(out ReadOnlySpan<char> line))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (LineReader.IsBlank(line) || Filter?.Ignores(line) == true)
            {
                continue;
            }

            string text = new(line);
            match = pattern.Match(text);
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
