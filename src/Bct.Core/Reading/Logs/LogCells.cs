using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Takes log lines or messages, passes on their shapes, and keeps an excerpt. A shape is worked out once for lines that
/// differ only in numbers.
/// </summary>
/// <param name="path">Of their file, if they come from one.</param>
internal sealed class LogCells(SymbolCells shapes, ReadingPlan plan, LineFilter? filter = null, string? path = null)
    : Cells
{
    private const int MostRemembered = 1 << 20;

    private readonly LogLayout layout = plan.LayoutOrFormat2;
    private readonly LineRewriter? rewriter = LineRewriter.For(plan.LayoutOrFormat2, filter);
    private readonly KeyNumbers keys = new();
    private readonly List<(int Code, TracePart Part, string? Shape, byte[][] Labels)> known = [];
    private readonly LineSample sample = new();
    private readonly List<Numbering> numberings = [];
    private readonly HashSet<int> replaced = [];
    private byte[] buffer = new byte[1024];
    private byte[] encoded = [];
    private long nextLine = -1;
    private TracePart above;
    private bool isTyped;
    private bool followsIgnored;

    public override int Count => shapes.Count;

    /// <summary>Hands over the excerpt, and drops the shapes that only ever came with a trace.</summary>
    public void Finish()
    {
        for (int i = 0; i < Count && replaced.Count > 0; i++)
        {
            replaced.Remove(shapes.Codes[i]);
        }

        HashSet<string> unused = [.. replaced.Select(code => shapes.Texts[code])];
        shapes.IsUnknown = unused.Contains;
        shapes.Excerpt = new LogExcerpt(sample.Lines, [.. numberings], Count);
    }

    public override bool Ignores(ReadOnlySpan<char> text) => filter?.Ignores(text) == true;

    /// <summary>Adds a cell of a table, which is one event whatever it holds.</summary>
    public override void Add(ReadOnlySpan<char> text, long place)
    {
        if (text.IsEmpty)
        {
            Number(place);
            shapes.Add(text, place);
            return;
        }

        Arrays.Reserve(ref encoded, 3L * text.Length);
        Add(encoded.AsSpan(0, Encoding.UTF8.GetBytes(text, encoded)), place, isCell: true);
    }

    /// <summary>Adds a line of UTF-8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> line, long place, bool isCell = false)
    {
        ReadOnlySpan<byte> message = line.Contains((byte)LogMasks.Escape)
            ? Encoding.UTF8.GetBytes(LogMasks.WithoutColours(Decoded(line)))
            : line;
        bool isShape = false;
        if (rewriter is not null && !rewriter.Rewrite(ref message, isCell, out isShape))
        {
            (followsIgnored, above) = (true, TracePart.None);
            return;
        }

        (int code, TracePart part, string? shape, byte[][] labels) = Known(message, isShape);
        if (part != TracePart.None && !isCell && JoinsTrace(part, message))
        {
            return;
        }

        code = code < 0 ? shapes.CodeOf(shape) : code;
        (above, isTyped, followsIgnored) = (TracePart.None, false, false);
        Number(place);
        sample.Offer(shapes.Codes.Length, code, labels, line, message);
        shapes.Codes.Add(code);
    }

    private static string Decoded(ReadOnlySpan<byte> bytes) => TextEncodings.Utf8.GetString(bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Number(long place)
    {
        if (place != nextLine)
        {
            numberings.Add(new Numbering(Count, place, path));
        }

        nextLine = place + 1;
    }

    /// <summary>A line that may be part of a trace gets no code until it turns out to be an event.</summary>
    /// <param name="isShape">Whether the message is to stay as it is, numbers and all.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Code, TracePart Part, string? Shape, byte[][] Labels) Known(ReadOnlySpan<byte> message, bool isShape)
    {
        if (known.Count == MostRemembered)
        {
            keys.Clear();
            known.Clear();
        }

        int length = NumberMask.Copy(message, ref buffer, isShape);
        int number = keys.NumberOf((long)Hash(buffer, length));
        if (number == known.Count)
        {
            Learn(Decoded(buffer.AsSpan(0, length)), isShape);
        }

        return known[number];
    }

    private void Learn(string masked, bool isShape)
    {
        (string shape, TracePart part) = LogMasks.ShapeAndPart(masked, isShape, layout);
        byte[][] labels = [.. FieldLabels.OfCodesIn(masked).Select(Encoding.UTF8.GetBytes)];
        known.Add(part == TracePart.None ? (shapes.CodeOf(shape), part, null, labels) : (-1, part, shape, labels));
    }

    /// <summary>Whether a line belongs to the event above it, whose shape then ends in the exception's type.</summary>
    private bool JoinsTrace(TracePart part, ReadOnlySpan<byte> message)
    {
        if ((Count == 0 && !followsIgnored) || (part == TracePart.Indented && above == TracePart.None))
        {
            return false;
        }

        above = part;
        if (part == TracePart.Exception && !isTyped && !followsIgnored)
        {
            isTyped = true;
            int plain = shapes.Codes[Count - 1];
            replaced.Add(plain);
            string shape = LogShape.WithTrace(shapes.Texts[plain], StackTraces.TypeIn(Decoded(message)));
            shapes.Codes.ReplaceLast(shapes.CodeOf(shape));
        }

        return true;
    }

    /// <summary>
    /// Folds the 128-bit product of each sixteen bytes, as wyhash does. A library's hash would run unoptimised for the
    /// whole of a first call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(Span<byte> buffer, int length)
    {
        buffer.Slice(length, 16).Clear();
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(buffer[..(length + 16)]);
        ulong hash = 0xA0761D6478BD642F + (ulong)length;
        for (int i = 0; i + 1 < words.Length; i += 2)
        {
            hash = Math.BigMul(words[i] ^ 0xE7037ED1A0B428DB, words[i + 1] ^ hash, out ulong low) ^ low;
        }

        return hash;
    }
}
