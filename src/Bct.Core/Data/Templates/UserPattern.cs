using System.Text.RegularExpressions;

namespace Bct.Data;

/// <summary>A regular expression that a user gave in some parameter, with a limit on its time.</summary>
internal sealed class UserPattern(string pattern, string parameter, RegexOptions options = RegexOptions.None)
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(0.5);

    public Regex Regex { get; } = Parsed(pattern, parameter, options);

    /// <summary>Names the text on which it ran out of time. Without this, the error quotes the text.</summary>
    public Func<string>? Place { get; init; }

    public bool IsMatch(string text) => Timed(text, static (regex, text) => regex.IsMatch(text));

    public Match Match(string text) => Timed(text, static (regex, text) => regex.Match(text));

    public string Replace(string text, MatchEvaluator with) => Timed(text, (regex, text) => regex.Replace(text, with));

    private static Regex Parsed(string pattern, string parameter, RegexOptions options)
    {
        try
        {
            return new Regex(pattern, RegexOptions.CultureInvariant | options, TimeLimit);
        }
        catch (ArgumentException error)
        {
            throw BctException.Argument(
                "BadPattern",
                $"{parameter} is no regular expression. {PlainText.Visible(error.Message)}"
            );
        }
    }

    private T Timed<T>(string text, Func<Regex, string, T> match)
    {
        try
        {
            return match(Regex, text);
        }
        catch (RegexMatchTimeoutException error)
        {
            string place = Place?.Invoke() ?? PlainText.Quote(error.Input);
            throw BctException.Limit(
                "PatternTimeout",
                $"{parameter} ran past its time limit of half a second on {place}. "
                    + "Anchor it with ^, and avoid a repeat within a repeat, such as (a+)+."
            );
        }
    }
}
