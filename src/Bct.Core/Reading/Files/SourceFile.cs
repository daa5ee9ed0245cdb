using System.Text;
using System.Text.Unicode;

namespace Bct.Reading;

/// <summary>
/// An open file, unpacked if it is gzipped. It is read once, front to back; its first bytes can be looked at before.
/// </summary>
internal sealed class SourceFile : IDisposable
{
    private const int HeadLength = 1 << 16;
    private const int MostLoaded = 512 << 20;

    // A guess, which only sizes buffers.
    private const int GzipRatio = 4;

    private readonly Stream file;
    private readonly Stream rest;
    private readonly Work work;
    private int textStart;

    public SourceFile(string name, Stream file, Work work)
    {
        Name = name;
        this.file = file;
        this.work = work;
        Path = file is FileStream { CanSeek: true } opened ? opened.Name : null;
        long length = file.CanSeek ? file.Length : 0;
        string activity = $"Reading {name}";
        rest = new ProgressStream(file, () => work.Report(activity, length > 0 ? file.Position : 0, length));
        Head = ReadHead(length is > 0 and < HeadLength ? (int)length + 1 : HeadLength);
        IsPacked = Head.AsSpan().StartsWith(GzipMagic);
        if (IsPacked)
        {
            work.Note($"{name}: gzip.");
            rest = new UnpackedFile(name, Bytes(0), PackedBytes.IsBgzip(Head), Path, work);
            Head = ReadHead(HeadLength);
        }

        SizeHint =
            IsWhole ? Head.Length
            : IsPacked ? GzipRatio * length
            : length;
        string unpacked = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
        Extension = System.IO.Path.GetExtension(unpacked).ToLowerInvariant();
    }

    /// <summary>The same file, with other bytes made from its own.</summary>
    public SourceFile(SourceFile original, Stream rewritten, long sizeHint)
    {
        Name = original.Name;
        Extension = original.Extension;
        file = rest = rewritten;
        work = Work.None;
        Head = ReadHead(HeadLength);
        SizeHint = IsWhole ? Head.Length : sizeHint;
    }

    public string Name { get; }

    /// <summary>Null if it is no file on a disk.</summary>
    public string? Path { get; }

    /// <summary>In lower case, with its dot, and without a final .gz.</summary>
    public string Extension { get; }

    public bool IsPacked { get; }

    /// <summary>About how many bytes it holds, unpacked.</summary>
    public long SizeHint { get; }

    public byte[] Head { get; }

    /// <summary>Whether the head is all there is.</summary>
    public bool IsWhole => Head.Length < HeadLength;

    public bool IsWorkbook => IsZip || Head.AsSpan().StartsWith(CompoundFileMagic);

    /// <summary>As .xlsx is; .xls is a compound file.</summary>
    public bool IsZip => Head.AsSpan().StartsWith(ZipMagic);

    /// <summary>Set by <see cref="HeadText"/>.</summary>
    public Encoding Encoding { get; private set; } = TextEncodings.Utf8;

    /// <summary>Whether the text is taken for UTF-8 only because its head is.</summary>
    public bool EncodingIsGuessed { get; private set; }

    /// <summary>The encoding to take when none is given, since an earlier reading found that it is not UTF-8.</summary>
    public Encoding? Assumed { get; set; }

    /// <summary>
    /// Whether the head has characters beyond ASCII, all in UTF-8, which no other encoding gives by chance.
    /// </summary>
    public bool IsPlainlyUtf8 => !Ascii.IsValid(WholeCharacters) && Utf8.IsValid(WholeCharacters);

    private static ReadOnlySpan<byte> GzipMagic => [0x1f, 0x8b];

    private static ReadOnlySpan<byte> ZipMagic => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> CompoundFileMagic => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>The head without a character that its end may have cut.</summary>
    private ReadOnlySpan<byte> WholeCharacters =>
        IsWhole ? Head : Head.AsSpan(0, Head.AsSpan().LastIndexOfAnyInRange((byte)0, (byte)127) + 1);

    /// <summary>Reads a file, and reports what its libraries and streams object to as errors of ours.</summary>
    public static T Read<T>(string path, Work work, Func<SourceFile, T> read)
    {
        using FileStream stream = OpenStream(path);
        return Read(System.IO.Path.GetFileName(path), stream, work, read);
    }

    public static T Read<T>(string name, Stream stream, Work work, Func<SourceFile, T> read) => Guard(name, () =>
        {
            using var source = new SourceFile(name, stream, work);
            return read(source);
        });

    /// <summary>Opens a file that a spreadsheet or a logger may have open too.</summary>
    public static FileStream OpenStream(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            0,
            FileOptions.SequentialScan
        );

    public static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException error)
        {
            throw BctException.BadData(
                "DamagedFile",
                $"{PlainText.Quote(name)} is damaged or truncated: its compressed data cannot be unpacked. "
                    + "Get a whole copy.",
                error
            );
        }
        catch (OutOfMemoryException)
        {
            throw BctException.Limit(
                "NotEnoughMemory",
                $"{PlainText.Quote(name)} holds more than fits in memory. Split the data into parts."
            );
        }
        catch (DecoderFallbackException error)
        {
            throw BctException.BadData(
                "BadEncoding",
                $"{PlainText.Quote(name)} has bytes that are not text in its encoding, or is truncated. "
                    + "Name the right one with -Encoding, or use -Format Bytes.",
                error
            );
        }
    }

    public BctException Fault(string id, string problem, Exception? inner = null) =>
        BctException.BadData(id, $"{PlainText.Quote(Name)} {problem}", inner);

    public BctException Binary() =>
        Fault("BinaryFile", "is a binary file, not text. To take each byte as a symbol, use -Format Bytes.");

    /// <summary>Settles the encoding, and returns the head as text.</summary>
    public string HeadText(Encoding? given)
    {
        (Encoding? marked, textStart) = TextEncodings.ByMark(Head);
        given ??= Assumed;
        Encoding? known = marked ?? (given is null ? TextEncodings.ByZeros(Head) : TextEncodings.Strict(given));
        EncodingIsGuessed = known is null && Utf8.IsValid(WholeCharacters);
        Encoding = known ?? (EncodingIsGuessed ? TextEncodings.Utf8 : TextEncodings.Legacy);

        char[] chars = new char[Encoding.GetMaxCharCount(Head.Length)];
        Span<char> text = chars.AsSpan(0, Encoding.GetDecoder().GetChars(Head.AsSpan(textStart), chars, IsWhole));
        if (HasBinaryControls(text))
        {
            throw Binary();
        }

        if (known is null && !EncodingIsGuessed)
        {
            work.Warn(TextEncodings.LegacyWarning(Name));
        }

        work.Note($"{Name}: encoding {Encoding.WebName}.");
        return new string(text);
    }

    /// <summary>Settles on UTF-8 with no look at the text, which may then hold control characters.</summary>
    public void TakeAsUtf8() => (Encoding, textStart) = (TextEncodings.Utf8, TextEncodings.ByMark(Head).Length);

    public Stream Bytes() => Bytes(0);

    /// <summary>The text as UTF-8, which the reader must still check.</summary>
    public Stream Utf8Bytes() =>
        Encoding is UTF8Encoding
            ? Bytes(textStart)
            : Encoding.CreateTranscodingStream(Bytes(textStart), Encoding, TextEncodings.Utf8);

    public TextReader Text() =>
        new StreamReader(
            Bytes(textStart),
            Encoding,
            detectEncodingFromByteOrderMarks: false,
            IsWhole ? Head.Length + 1 : HeadLength
        );

    /// <summary>
    /// All the bytes of a stream, for a reader that cannot work piece by piece and needs so many times their size.
    /// </summary>
    public MemoryStream Load(Stream stream, int memoryPerByte)
    {
        var all = new MemoryStream();
        byte[] buffer = new byte[HeadLength];
        for (int count; (count = stream.Read(buffer)) > 0; )
        {
            const string WayOut = "Save it as CSV, which is read as a stream.";
            Limits.RequireMemory(memoryPerByte * all.Length, $"Reading {PlainText.Quote(Name)}", WayOut);
            all.Write(
                buffer,
                0,
                all.Length < MostLoaded
                    ? count
                    : throw BctException.Limit(
                        "FileTooLarge",
                        $"{PlainText.Quote(Name)} is over 512 MB, the limit for its format. {WayOut}"
                    )
            );
        }

        all.Position = 0;
        return all;
    }

    public void Dispose()
    {
        rest.Dispose();
        file.Dispose();
    }

    /// <summary>Text may have the controls from tab to return, and from Ctrl+Z on, such as escape.</summary>
    private static bool HasBinaryControls(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange('\0', '\x08') || text.ContainsAnyInRange('\x0e', '\x19');

    private JoinedStream Bytes(int from) => new(new MemoryStream(Head, from, Head.Length - from), rest);

    private byte[] ReadHead(int most)
    {
        byte[] head = new byte[most];
        int count = rest.ReadAtLeast(head, most, throwOnEndOfStream: false);
        return count == most ? head : head[..count];
    }
}
