using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Bct.Reading;

/// <summary>
/// Takes log lines or messages, and passes on their shapes. A shape is worked out once for lines that differ only in
/// numbers.
/// </summary>
internal sealed class LogCells(SymbolCells shapes) : Cells
{
    private const int MostRemembered = 1 << 20;
    private const byte Escape = 0x1b;

    private readonly KeyNumbers keys = new();
    private readonly List<int> codes = [];
    private byte[] buffer = new byte[1024];

    public override int Count => shapes.Count;

    public override void Add(ReadOnlySpan<char> text, long place)
    {
        if (text.IsEmpty)
        {
            shapes.Add(text, place);
            return;
        }

        Arrays.Reserve(ref buffer, (3L * text.Length) + NumberMask.Slack);
        AddBuffered(Encoding.UTF8.GetBytes(text, buffer));
    }

    /// <summary>Adds a line of UTF-8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<byte> line)
    {
        Arrays.Reserve(ref buffer, (long)line.Length + NumberMask.Slack);
        line.CopyTo(buffer);
        AddBuffered(line.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBuffered(int length)
    {
        if (buffer.AsSpan(0, length).Contains(Escape))
        {
            length = Encoding.UTF8.GetBytes(LogMasks.WithoutColours(Decoded(length)), buffer);
        }

        length = NumberMask.Apply(buffer, length);
        int number = keys.NumberOf((long)Hash(buffer, length));
        if (number == codes.Count)
        {
            codes.Add(shapes.CodeOf(LogMasks.Shape(Decoded(length))));
        }

        shapes.Codes.Add(codes[number]);
        if (codes.Count == MostRemembered)
        {
            keys.Clear();
            codes.Clear();
        }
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

    private string Decoded(int length) => TextEncodings.Utf8.GetString(buffer, 0, length);
}
