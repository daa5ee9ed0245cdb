using System.Text.RegularExpressions;

namespace Bct.Reading;

/// <summary>Regular expressions that a user gave, with a limit on their time.</summary>
internal static class UserPatterns
{
    public const string Advice = "Anchor it with ^, and avoid a repeat within a repeat, such as (a+)+.";

    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(0.5);

    public static Regex Of(string pattern, string parameter, RegexOptions options = RegexOptions.None)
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

    public static T Timed<T>(string parameter, Func<T> match)
    {
        try
        {
            return match();
        }
        catch (RegexMatchTimeoutException error)
        {
            throw BctException.Limit(
                "PatternTimeout",
                $"{parameter} ran past its time limit of half a second on {PlainText.Quote(error.Input)}. {Advice}"
            );
        }
    }
}
