using System.Buffers;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Makes a request's method, the head of its path and its status the message of a web server's line.</summary>
internal sealed class AccessLines
{
    private const int StatusDigits = 3;

    private static readonly SearchValues<byte> EndsOfHead = SearchValues.Create("/?#; "u8);

    // Where a W3C file has the method, the path and the status.
    private int[]? columns;

    /// <summary>Whether it is a line of W3C's header, which may name the columns anew.</summary>
    public bool IsDirective(ReadOnlySpan<byte> line)
    {
        if (line.StartsWith("#Fields:"u8))
        {
            string[] names = W3cRows.NamesIn(TextEncodings.Utf8.GetString(line));
            int ColumnOf(params string[] some) => Array.FindIndex(names, name => some.Contains(name));
            columns = [ColumnOf("cs-method"), ColumnOf("cs-uri-stem", "cs-uri"), ColumnOf("sc-status")];
        }

        return line.StartsWith("#"u8);
    }

    /// <summary>Returns false if the line is not one of a request.</summary>
    public bool Write(ReadOnlySpan<byte> line, ArrayBufferWriter<byte> message)
    {
        ReadOnlySpan<byte> method;
        ReadOnlySpan<byte> path;
        ReadOnlySpan<byte> status;
        if (columns is not null)
        {
            method = Word(line, columns[0]);
            path = Word(line, columns[1]);
            status = Word(line, columns[2]);
        }
        else
        {
            int open = line.IndexOf("] \""u8);
            ReadOnlySpan<byte> rest = open < 0 ? [] : line[(open + "] \""u8.Length)..];
            int close = rest.IndexOf("\" "u8);
            if (close < 0)
            {
                return false;
            }

            method = Word(rest[..close], 0);
            path = Word(rest[..close], 1);
            status = Word(rest[(close + 2)..], 0);
        }

        if (status.Length != StatusDigits || status.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return false;
        }

        message.Write(method.IsEmpty || method.ContainsAnyExceptInRange((byte)'A', (byte)'Z') ? "-"u8 : method);
        message.Write(" /"u8);
        WriteHead(path, message);
        message.Write(" "u8);
        message.Write(status);
        return true;
    }

    /// <summary>A head with more digits than a version's, such as a year or a hash, is masked.</summary>
    private static void WriteHead(ReadOnlySpan<byte> path, ArrayBufferWriter<byte> message)
    {
        const int MostDigits = 2;
        if (path.IndexOf("://"u8) is >= 0 and int scheme && path[0] != '/')
        {
            path = path[(scheme + "://"u8.Length)..];
            path = path.IndexOf((byte)'/') is >= 0 and int slash ? path[slash..] : [];
        }

        path = path.TrimStart((byte)'/');
        path = path.IndexOfAny(EndsOfHead) is >= 0 and int end ? path[..end] : path;
        int digits = 0;
        foreach (byte character in path)
        {
            digits += char.IsAsciiDigit((char)character) ? 1 : 0;
        }

        message.Write(digits > MostDigits || (digits > 0 && digits == path.Length) ? LogShape.MaskBytes : path);
    }

    /// <summary>Empty if there is none with this number.</summary>
    private static ReadOnlySpan<byte> Word(ReadOnlySpan<byte> line, int number)
    {
        for (; number > 0 && !line.IsEmpty; number--)
        {
            line = line.IndexOfAny((byte)' ', (byte)'\t') is >= 0 and int blank ? line[(blank + 1)..] : [];
        }

        return number < 0 ? []
            : line.IndexOfAny((byte)' ', (byte)'\t') is >= 0 and int end ? line[..end]
            : line;
    }
}
