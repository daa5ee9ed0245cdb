using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>A raw log, in which each line that holds anything is an event.</summary>
internal static class LogLines
{
    private const int FewestWords = 4;

    public static Arrangement Read(SourceFile source, LogCells cells)
    {
        var lines = new ByteLines(source);
        AddAll(lines, cells);
        return Arrangement.Whole(source.Name, cells);
    }

    /// <summary>Whether lines are messages with times.</summary>
    public static bool HaveTimes(string[] lines, string extension)
    {
        bool isNamedSo = extension is ".log";
        string[] timed = Array.FindAll(lines, line => HasTime(line) && HasMessage(line, isNamedSo ? 2 : 3));

        // The lines of stack traces have no times.
        return (timed.Length > 0 && timed[0] == lines[0] && 10 * timed.Length >= lines.Length)
            || 2 * timed.Length > lines.Length;
    }

    /// <summary>Whether texts are phrases with numbers in them, and far fewer without.</summary>
    public static bool AreMessages(string[] texts)
    {
        if (2 * texts.Count(text => text.Any(char.IsAsciiDigit) && HasMessage(text, FewestWords)) <= texts.Length)
        {
            return false;
        }

        var shapes = new SymbolCells();
        var cells = new LogCells(shapes, ReadingPlan.None);
        Array.ForEach(texts, text => cells.Add(text, 0));
        return 2 * shapes.Texts.Count <= texts.Distinct().Count();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddAll(ByteLines lines, LogCells cells)
    {
        while (lines.Next(out ReadOnlySpan<byte> line))
        {
            if (!line.IsEmpty)
            {
                cells.Add(line, lines.Line);
            }
        }
    }

    public static bool HasTime(string line)
    {
        ReadOnlySpan<char> start = line.AsSpan(0, Math.Min(line.Length, 100));
        for (int colon = 1; colon + 2 < start.Length; colon++)
        {
            if (start[colon] == ':' && DateText.HasClock(start[(colon - 1)..]))
            {
                return true;
            }
        }

        return false;
    }

    private static bool HasMessage(string line, int fewestWords)
    {
        string[] words = line.Split([' ', '|'], StringSplitOptions.RemoveEmptyEntries);
        return words.Length >= fewestWords && Array.Exists(words, IsPlainWord);
    }

    /// <summary>Of three letters, a word with a capital may be a month, a weekday or a zone.</summary>
    private static bool IsPlainWord(string word) =>
        !word.AsSpan().ContainsAnyInRange('0', '9') && word.Count(char.IsLetter) > (char.IsUpper(word[0]) ? 3 : 2);
}
