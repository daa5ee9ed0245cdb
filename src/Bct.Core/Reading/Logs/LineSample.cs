using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Chooses the lines of a log to keep, in one pass. Lines of one shape and with the same codes are a stratum, so a rare
/// code in a common message is never lost. Each line has a rank by a hash of its place, and a stratum's sample is the
/// lines whose rank its final size asks for. That only rises, so they were all kept when they came.
/// </summary>
internal sealed class LineSample
{
    // So many lines cost a few milliseconds to keep.
    private const int FirstLines = 20_000;

    // A value in one line of a hundred shows a few times in a sample of up to this size.
    private const int Sampled = 512;

    // With more values than this, a shape's codes are ids.
    private const int MostStrata = 32;

    private readonly List<(LogLine Line, Stratum Stratum)> kept = [];
    private Memory<byte> room;
    private Stratum?[] strata = new Stratum?[64];

    /// <summary>Each with the number of lines that it stands for.</summary>
    public LogLine[] Lines =>
        [
            .. kept.Select(one =>
                RankFor(one.Stratum.Count) is var rank && RankOf(one.Line.Event) >= rank
                    ? one.Line with
                    {
                        Weight = 1 << rank,
                    }
                    : one.Line
            ),
        ];

    /// <param name="labels">The text before each code in the message.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(int @event, int shape, byte[][] labels, ReadOnlySpan<byte> line, ReadOnlySpan<byte> message)
    {
        if (shape >= strata.Length)
        {
            Array.Resize(ref strata, 2 * shape);
        }

        long codes = labels.Length == 0 ? 0 : CodesIn(message, labels);
        Stratum stratum = strata[shape] ??= new Stratum(codes);
        for (int tried = 1; stratum.Codes != codes && tried < MostStrata; tried++)
        {
            stratum = stratum.Next ??= new Stratum(codes);
        }

        if (RankOf(@event) >= RankFor(++stratum.Count) || @event < FirstLines)
        {
            kept.Add((new LogLine(@event, 0, Copy(line), message == line ? default : Copy(message)), stratum));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlyMemory<byte> Copy(ReadOnlySpan<byte> bytes)
    {
        const int BlockLength = 1 << 16;
        room =
            bytes.Length <= room.Length
                ? room
                : GC.AllocateUninitializedArray<byte>(Math.Max(bytes.Length, BlockLength));
        bytes.CopyTo(room.Span);
        Memory<byte> copy = room[..bytes.Length];
        room = room[bytes.Length..];
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RankFor(int count) => count <= Sampled ? 0 : BitOperations.Log2((uint)(count - 1) / Sampled) + 1;

    /// <summary>A hash and no stride, which could fall in step with the log's own cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RankOf(int @event)
    {
        ulong mixed = (ulong)(@event + 1) * 0x9E3779B97F4A7C15;
        return BitOperations.LeadingZeroCount((mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93);
    }

    /// <summary>A hash of the words after the labels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long CodesIn(ReadOnlySpan<byte> message, byte[][] labels)
    {
        long hash = 0;
        foreach (byte[] label in labels)
        {
            int at = message.IndexOf(label) + label.Length;
            for (; at < message.Length && (char.IsAsciiLetterOrDigit((char)message[at]) || message[at] == '-'); at++)
            {
                hash = (hash * 131) + message[at];
            }

            message = message[Math.Min(at, message.Length)..];
        }

        return hash;
    }

    private sealed class Stratum(long codes)
    {
        public long Codes => codes;

        public int Count { get; set; }

        public Stratum? Next { get; set; }
    }
}
