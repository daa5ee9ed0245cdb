using System.Runtime.CompilerServices;
using System.Text;

namespace Bct.Reading;

/// <summary>
/// Clustal and Stockholm. Their blocks each hold a piece of every sequence, so one alignment is held at a time.
/// </summary>
internal sealed class AlignmentStream(SourceFile source, DataFormat format) : FastaStream(source)
{
    private const int LinesPerCheck = 1024;
    private const int BytesPerResidue = 6;

    private readonly List<Row> rows = [];
    private readonly Dictionary<string, int> numbers = [];
    private readonly Queue<Memory<byte>> ready = [];
    private int next;
    private long held;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Take(ReadOnlySpan<byte> line)
    {
        if (line.StartsWith("//"u8))
        {
            EndAlignment();
            return;
        }

        line = WithoutLeadingBlanks(line);
        bool isConservation =
            line is [] or [(byte)'*' or (byte)':' or (byte)'.', ..] && line.IndexOfAnyExcept(" \t*:."u8) < 0;
        if (isConservation || line[0] == '#' || (rows.Count == 0 && IsHeading(line)))
        {
            return;
        }

        Row row = RowOf(NextWord(ref line));
        ReadOnlySpan<byte> piece = NextWord(ref line);
        if (piece.IsEmpty || WithoutLeadingBlanks(line).ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            throw Malformed(format, "a name and its residues should stand here");
        }

        row.Add(piece);
        held += piece.Length;
        if (Line % LinesPerCheck == 0)
        {
            Limits.RequireMemory(
                BytesPerResidue * held,
                "Holding the alignment",
                "Save it as FASTA, which is read as a stream."
            );
        }
    }

    protected override void Finish()
    {
        if (format == DataFormat.Stockholm && rows.Count > 0)
        {
            throw Malformed(format, "the last alignment has no // at its end");
        }

        EndAlignment();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool EmitHeld()
    {
        if (ready.Count == 0)
        {
            return false;
        }

        Emit(ready.Dequeue().Span);
        return true;
    }

    private static bool IsHeading(ReadOnlySpan<byte> line) =>
        SequenceFormats.IsClustalHeading(Encoding.UTF8.GetString(line));

    /// <summary>
    /// Blocks mostly list the rows in one order, so the next in turn is tried before the names are searched.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Row RowOf(ReadOnlySpan<byte> name)
    {
        next = next < rows.Count ? next : 0;
        if (rows.Count == 0 || !name.SequenceEqual(rows[next].Name))
        {
            string key = Encoding.Latin1.GetString(name);
            if (numbers.TryAdd(key, rows.Count))
            {
                rows.Add(new Row(name.ToArray()));
            }

            next = numbers[key];
        }

        return rows[next++];
    }

    private void EndAlignment()
    {
        foreach (Row row in rows)
        {
            if (row.Length != rows[0].Length)
            {
                string name = PlainText.Quote(Encoding.UTF8.GetString(row.Name));
                throw Malformed(format, $"{name} has {row.Length:N0} columns, and the first row {rows[0].Length:N0}");
            }

            ready.Enqueue((byte[])[.. "\n>"u8, .. row.Name, (byte)'\n']);
            foreach (Memory<byte> piece in row.Pieces())
            {
                // Stockholm has these gaps too.
                piece.Span.Replace((byte)'~', (byte)'-');
                piece.Span.Replace((byte)'_', (byte)'-');
                ready.Enqueue(piece);
            }
        }

        rows.Clear();
        numbers.Clear();
        held = 0;
    }

    /// <summary>A sequence in pieces, so that nothing is copied as it grows.</summary>
    private sealed class Row(byte[] name)
    {
        private const int LongestPiece = 1 << 15;

        private readonly List<Memory<byte>> full = [];
        private byte[] last = [];
        private int used;

        public byte[] Name => name;

        public long Length { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<byte> residues)
        {
            if (used + residues.Length > last.Length)
            {
                full.Add(last.AsMemory(0, used));
                last = new byte[Math.Max(residues.Length, Math.Min(Length, LongestPiece))];
                used = 0;
            }

            residues.CopyTo(last.AsSpan(used));
            used += residues.Length;
            Length += residues.Length;
        }

        public IEnumerable<Memory<byte>> Pieces() => full.Append(last.AsMemory(0, used));
    }
}
