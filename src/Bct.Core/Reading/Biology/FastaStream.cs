using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>Rewrites another format of residues as FASTA, line by line, so that one reader serves them all.</summary>
internal abstract class FastaStream(SourceFile source) : ForwardStream
{
    private const int Batch = 1 << 15;

    private readonly ByteLines lines = new(source);
    private byte[] output = new byte[2 * Batch];
    private int outputStart;
    private int outputEnd;
    private bool finished;

    /// <summary>The number of the line being taken, from 1.</summary>
    protected long Line => lines.Line;

    /// <summary>The stream for a format; null if it needs none.</summary>
    public static FastaStream? For(SourceFile source, DataFormat format) =>
        format switch
        {
            DataFormat.Fastq => new FastqStream(source),
            DataFormat.GenBank or DataFormat.Embl => new FlatFileStream(source, format),
            DataFormat.Clustal or DataFormat.Stockholm => new AlignmentStream(source, format),
            _ => null,
        };

    public sealed override int Read(Span<byte> destination)
    {
        if (outputStart == outputEnd)
        {
            outputStart = outputEnd = 0;
            Produce();
        }

        int count = Math.Min(destination.Length, outputEnd - outputStart);
        output.AsSpan(outputStart, count).CopyTo(destination);
        outputStart += count;
        return count;
    }

    /// <summary>The first word of a text, which it then no longer holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static ReadOnlySpan<byte> NextWord(scoped ref ReadOnlySpan<byte> words)
    {
        words = WithoutLeadingBlanks(words);
        int length = words.IndexOfAny((byte)' ', (byte)'\t') is >= 0 and int blank ? blank : words.Length;
        ReadOnlySpan<byte> word = words[..length];
        words = words[length..];
        return word;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ReadOnlySpan<byte> WithoutLeadingBlanks(ReadOnlySpan<byte> text) =>
        text.IndexOfAnyExcept((byte)' ', (byte)'\t') is >= 0 and int first ? text[first..] : [];

    /// <summary>Takes a line, without its line break or the blanks before that.</summary>
    protected abstract void Take(ReadOnlySpan<byte> line);

    /// <summary>Called after the last line, perhaps more than once.</summary>
    protected abstract void Finish();

    /// <summary>Emits a piece of what has been held back and is now complete; false if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual bool EmitHeld() => false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void WriteTitle(ReadOnlySpan<byte> name)
    {
        Emit("\n>"u8);
        Emit(name);
        Emit("\n"u8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Emit(ReadOnlySpan<byte> bytes)
    {
        Arrays.Reserve(ref output, (long)outputEnd + bytes.Length);
        bytes.CopyTo(output.AsSpan(outputEnd));
        outputEnd += bytes.Length;
    }

    /// <summary>Writes a line without its blanks and position numbers, and returns how much that was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected int WriteResidues(ReadOnlySpan<byte> line)
    {
        Arrays.Reserve(ref output, (long)outputEnd + line.Length);
        Span<byte> room = output.AsSpan(outputEnd, line.Length);
        int count = 0;
        foreach (byte next in line)
        {
            room[count] = next;
            count += Unsafe.BitCast<bool, byte>(((sbyte)next > ' ') & ((uint)(next - '0') > 9));
        }

        outputEnd += count;
        return count;
    }

    protected BctException Malformed(DataFormat format, string problem) =>
        source.Fault(
            "MalformedRecord",
            $"is not valid {format} at line {Line}: {problem}. It may be truncated or damaged."
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Produce()
    {
        while (outputEnd < Batch && !finished)
        {
            if (EmitHeld())
            {
                continue;
            }

            if (lines.Next(out ReadOnlySpan<byte> line))
            {
                Take(line);
            }
            else
            {
                Finish();
                finished = !EmitHeld();
            }
        }
    }
}
