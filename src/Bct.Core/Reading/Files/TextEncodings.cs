using System.Globalization;
using System.Text;

namespace Bct.Reading;

/// <summary>Encodings that throw on bytes they cannot read, and how a file shows which it has.</summary>
internal static class TextEncodings
{
    /// <summary>Ctrl+Z, with which DOS ends a file.</summary>
    public const char EndOfFile = '\u001a';

    /// <summary>That and the byte-order mark, which stand within files that were joined.</summary>
    public const string FileMarks = "\u001a\ufeff";

    public static readonly Encoding Utf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    /// <summary>What text that is not UTF-8 most often is.</summary>
    public static Encoding Legacy => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string LegacyWarning(string name) =>
        $"{PlainText.Quote(name)} is not UTF-8, so it was read as Windows-1252. If its letters look wrong, "
        + "name its code page with -Encoding.";

    /// <summary>By PowerShell's name for it, its web name or its code page.</summary>
    public static Encoding Named(string name)
    {
        try
        {
            return name.ToLowerInvariant() switch
            {
                "utf8" or "utf8bom" or "utf8nobom" => Utf8,
                "utf16" => Encoding.Unicode,
                "bigendianunicode" => Encoding.BigEndianUnicode,
                "utf32" => Encoding.UTF32,
                "ansi" => Numbered(CultureInfo.CurrentCulture.TextInfo.ANSICodePage),
                "oem" => Numbered(CultureInfo.CurrentCulture.TextInfo.OEMCodePage),
                _ when int.TryParse(name, out int page) => Numbered(page),
                _ => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw BctException.Argument(
                "UnknownEncoding",
                $"{PlainText.Quote(name)} is not an encoding. Give a name such as utf8, "
                    + "unicode or windows-1250, or a code page number."
            );
        }
    }

    public static Encoding Strict(Encoding encoding)
    {
        if (encoding is UTF8Encoding)
        {
            return Utf8;
        }

        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        return strict;
    }

    /// <summary>The encoding that a byte-order mark states, and the mark's length.</summary>
    public static (Encoding? Encoding, int Length) ByMark(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(false, false, true), 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(true, false, true), 4),
            [0xFF, 0xFE, ..] => (new UnicodeEncoding(false, false, true), 2),
            [0xFE, 0xFF, ..] => (new UnicodeEncoding(true, false, true), 2),
            _ => (null, 0),
        };

    /// <summary>UTF-16 with no mark shows as zeros in every other byte.</summary>
    public static Encoding? ByZeros(ReadOnlySpan<byte> head)
    {
        const int Sampled = 512;

        // Half the bytes are zero in Latin letters. The slack allows for other characters among them.
        const double ZeroShare = 0.4;
        head = head[..Math.Min(head.Length, Sampled)];
        Span<int> zeros = [0, 0];
        for (int i = 0; i < head.Length; i++)
        {
            zeros[i & 1] += head[i] == 0 ? 1 : 0;
        }

        return Math.Min(zeros[0], zeros[1]) == 0 && zeros[0] + zeros[1] > ZeroShare * head.Length
            ? new UnicodeEncoding(zeros[0] > 0, false, true)
            : null;
    }

    private static Encoding Numbered(int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
}
