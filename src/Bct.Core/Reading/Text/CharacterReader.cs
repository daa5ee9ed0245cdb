using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Bct.Reading;

/// <summary>
/// Reads formats in which a character or byte is a symbol: plain text, FASTA, raw bytes, and what can be rewritten as
/// one of them. Known bytes go through a table in a tight loop; line breaks, blanks and new characters take the slow
/// way.
/// </summary>
internal sealed class CharacterReader
{
    private const byte Slow = byte.MaxValue;
    private const byte EndOfFile = (byte)TextEncodings.EndOfFile;
    private const int LongestTitle = 1000;
    private const int MostBlanks = 1 << 24;

    // The bytes of a character in UTF-8.
    private const int LongestCharacter = 4;

    // The characters of each first line that are coded ahead.
    private const int Previewed = 4096;

    private readonly SourceFile source;
    private readonly DataFormat format;
    private readonly TextHead? head;
    private readonly bool lineIsSequence;
    private readonly bool hasPositions;
    private readonly SymbolCells cells;
    private readonly Stream stream;
    private readonly byte[] table = new byte[256];
    private readonly byte[] buffer;
    private readonly List<byte> held = [];
    private readonly List<CellGroup> groups = [];
    private int start;
    private int end;
    private State state;
    private int comments;
    private string name;
    private int groupStart;

    public CharacterReader(
        SourceFile source,
        DataFormat format,
        TextHead? head,
        bool lineIsSequence,
        SymbolCells cells,
        int bufferLength = 1 << 16
    )
    {
        if (FastaStream.For(source, format) is { } fasta)
        {
            source = new SourceFile(source, fasta, source.SizeHint);
            head = new TextHead(source.HeadText(TextEncodings.Utf8), source.IsWhole);
            format = DataFormat.Fasta;
        }
        else if (format == DataFormat.Bits)
        {
            source = new SourceFile(source, new BitStream(source.Bytes()), 8 * source.SizeHint);
            format = DataFormat.Bytes;
            cells.CodeOf("0");
            cells.CodeOf("1");
        }

        this.source = source;
        this.format = format;
        this.head = head;
        this.lineIsSequence = lineIsSequence;
        this.cells = cells;
        stream = format == DataFormat.Bytes ? source.Bytes() : source.Utf8Bytes();
        buffer = new byte[Math.Min(bufferLength, source.SizeHint + (2 * LongestCharacter))];
        name = source.Name;
        state = format == DataFormat.Bytes ? State.Symbols : State.LineStart;
        cells.AreCharacters = true;
        Array.Fill(table, Slow);

        // Coding the characters of the first lines in sorted order mostly spares a second pass to sort the codes.
        Span<bool> seen = stackalloc bool[128];
        string[] lines =
        [
            .. head?.Lines.Where(line => format != DataFormat.Fasta || FastaCodes.HoldsResidues(line)) ?? [],
        ];
        hasPositions = format == DataFormat.Fasta && SequenceFormats.HasPositions(lines);
        foreach (string line in lines)
        {
            foreach (char c in line.AsSpan(0, Math.Min(line.Length, Previewed)))
            {
                seen[c < seen.Length ? c : 0] = true;
            }
        }

        for (int c = '!'; c <= '~'; c++)
        {
            if (seen[c] && !IsPosition((byte)c))
            {
                CodeOf(new Rune(c));
            }
        }

        cells.IsUnknown = format == DataFormat.Fasta ? FastaCodes.Unknown(head!) : null;
    }

    private enum State
    {
        LineStart,
        Symbols,
        Blanks,
        Comment,
        Title,
    }

    /// <summary>Whether the last part ended within a record, so that the next one goes on with it.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>
    /// Reads to the end, or until the cells hold about so many symbols, and says how they make up records.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Arrangement Read(int most = int.MaxValue)
    {
        groups.Clear();
        groupStart = 0;
        while (!(IsUnfinished = cells.Count >= most) && Fill())
        {
            // Bytes that may start a character cut by the buffer's end wait for the next fill.
            for (int limit = end - start > LongestCharacter ? end - LongestCharacter : start + 1; start < limit; )
            {
                if (state == State.Symbols)
                {
                    start += cells.Codes.AddMapped(buffer.AsSpan(start..end), table);
                }
                else if (state is State.Comment or State.Title)
                {
                    HoldTitle();
                }

                if (start < limit)
                {
                    Step(buffer[start]);
                }
            }
        }

        if (!IsUnfinished && state == State.Title)
        {
            EndLine();
        }

        EndGroup(always: !lineIsSequence && name != source.Name);
        return new Arrangement([.. groups]);
    }

    private bool Fill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        end += stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        return end > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(byte next)
    {
        if (format == DataFormat.Bytes)
        {
            int code = cells.CodeOf(next.ToString(CultureInfo.InvariantCulture));
            table[next] = (byte)code;
            cells.Codes.Add(code);
        }
        else if (next is (byte)'\n' or (byte)'\r')
        {
            EndLine();
        }
        else if (next is (byte)' ' or (byte)'\t' or EndOfFile || IsPosition(next))
        {
            // Blanks are symbols only between other symbols of a line, and never in FASTA.
            if (state != State.LineStart && format != DataFormat.Fasta && next != EndOfFile)
            {
                state = State.Blanks;
                held.Add(
                    held.Count < MostBlanks
                        ? next
                        : throw source.Fault(
                            "ValueTooLong",
                            $"has over {MostBlanks:N0} blanks in a row. To take each byte as a symbol, "
                                + "use -Format Bytes."
                        )
                );
            }
        }
        else if (state == State.LineStart && Opens(next) is not State.Symbols and var opened)
        {
            state = opened;
        }
        else
        {
            AddCharacter();
            return;
        }

        start++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private State Opens(byte first) =>
        first switch
        {
            (byte)'>' when format == DataFormat.Fasta => State.Title,
            (byte)';' when format == DataFormat.Fasta => State.Comment,
            _ when first == head!.CommentMark && (head.HasComments || comments++ < head.LeadingComments) =>
                State.Comment,
            _ => State.Symbols,
        };

    private bool IsPosition(byte next) => hasPositions && char.IsAsciiDigit((char)next);

    /// <summary>Moves to the end of the line or of the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HoldTitle()
    {
        ReadOnlySpan<byte> rest = buffer.AsSpan(start..end);
        int length = rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int lineBreak ? lineBreak : rest.Length;
        held.AddRange(rest[..Math.Min(length, LongestTitle - held.Count)]);
        start += length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCharacter()
    {
        foreach (byte blank in held)
        {
            cells.Codes.Add(cells.CodeOf([(char)blank]));
        }

        held.Clear();
        state = State.Symbols;
        if (table[buffer[start]] != Slow)
        {
            cells.Codes.Add(table[buffer[start++]]);
            return;
        }

        if (Rune.DecodeFromUtf8(buffer.AsSpan(start..end), out Rune rune, out int length) != OperationStatus.Done)
        {
            throw new DecoderFallbackException();
        }

        start += length;
        if (rune.Value != '\ufeff')
        {
            cells.Codes.Add(rune.Value == 0 ? throw source.Binary() : CodeOf(rune));
        }
    }

    private int CodeOf(Rune rune)
    {
        Span<char> text = stackalloc char[2];
        int code = cells.CodeOf(
            text[..(format == DataFormat.Fasta ? Rune.ToUpperInvariant(rune) : rune).EncodeToUtf16(text)]
        );
        if (rune.IsAscii && code < Slow)
        {
            table[rune.Value] = (byte)code;
        }

        return code;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndLine()
    {
        if (state == State.Title)
        {
            EndGroup(always: name != source.Name);
            ReadOnlySpan<byte> title = CollectionsMarshal.AsSpan(held);
            title = title is [<= (byte)' ', ..] ? title.TrimStart(" \t"u8) : title;
            title = title.IndexOfAny((byte)' ', (byte)'\t') is >= 0 and int blank ? title[..blank] : title;
            name = title.IsEmpty ? $"record {groups.Count + 1}" : Encoding.UTF8.GetString(title);
        }
        else if (lineIsSequence)
        {
            EndGroup(always: false);
        }

        held.Clear();
        state = State.LineStart;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndGroup(bool always)
    {
        if (always || cells.Count > groupStart)
        {
            CellGroup.Add(
                groups,
                lineIsSequence ? (groups.Count + 1).ToString(CultureInfo.InvariantCulture) : name,
                groupStart,
                cells.Count - groupStart
            );
            groupStart = cells.Count;
        }
    }
}
