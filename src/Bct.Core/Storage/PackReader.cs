using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Bct.Data;

namespace Bct.Storage;

/// <summary>
/// Reads what <see cref="PackWriter"/> wrote. A length is checked against the bytes that are left before anything is
/// allocated for it.
/// </summary>
internal sealed class PackReader(ReadOnlyMemory<byte> bytes, int version)
{
    /// <summary>The bit that says that another byte of a count follows. The seven below it are the count's.</summary>
    public const int Continues = 0x80;

    private const int CountBits = 63;
    private const int FirstWithSections = 2;

    private int position;

    public int Left => bytes.Length - position;

    public static void Require([DoesNotReturnIf(false)] bool valid, string what)
    {
        if (!valid)
        {
            throw new InvalidDataException(what);
        }
    }

    public long Count(long most = 1L << 60)
    {
        long value = 0;
        for (int shift = 0, next = Continues; next >= Continues; shift += 7)
        {
            Require(shift < CountBits, "a count is too long");
            next = Take(1)[0];
            value |= (long)(next & ~Continues) << shift;
        }

        Require(value <= most, "a count is out of range");
        return value;
    }

    public int Small(int most) => (int)Count(most);

    /// <summary>The number of items that follow, each of at least so many bytes.</summary>
    public int Length(int bytesEach = 1) => Small(Left / bytesEach);

    public bool Flag() => Count(1) == 1;

    /// <summary>Any double but NaN.</summary>
    public double NumberOrInfinity()
    {
        double value = BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));
        Require(!double.IsNaN(value), "a number is not one");
        return value;
    }

    public double Number()
    {
        double value = NumberOrInfinity();
        Require(double.IsFinite(value), "a number is infinite");
        return value;
    }

    public double Positive()
    {
        double value = Number();
        Require(value > 0, "a scale is not positive");
        return value;
    }

    public double? Optional() => Flag() ? NumberOrInfinity() : null;

    public double[] Numbers() => List(Number, sizeof(double));

    public string Text() => Encoding.UTF8.GetString(Take(Length()));

    public T[] List<T>(Func<T> read, int bytesEach = 1)
    {
        var items = new T[Length(bytesEach)];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    public Codes Codes(int arity)
    {
        int bits = Data.Codes.BitsFor(arity);
        int length = Small((int)Math.Min(Limits.SequenceLength, 8L * Left / bits));
        ReadOnlySpan<byte> packed = Take((int)((((long)length * bits) + 7) / 8));
        var codes = new Codes(length);
        ulong held = 0;
        int filled = 0;
        int next = 0;
        for (; codes.Length < length; held >>= bits, filled -= bits)
        {
            for (; filled < bits; filled += 8)
            {
                held |= (ulong)packed[next++] << filled;
            }

            int code = (int)held & ((1 << bits) - 1);
            Require(code < arity, "a symbol is outside the alphabet");
            codes.Add(code);
        }

        return codes;
    }

    /// <summary>The sections that follow; none in format 1.</summary>
    public Sections Sections()
    {
        var found = new Dictionary<string, PackReader>();
        for (int left = version < FirstWithSections ? 0 : Length(bytesEach: 2); left > 0; left--)
        {
            string name = Text();
            int length = Length();
            Take(length);
            Require(
                found.TryAdd(name, new PackReader(bytes.Slice(position - length, length), version)),
                "a section is repeated"
            );
        }

        return new Sections(found);
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        Require(count <= Left, "it ends in the middle of a value");
        position += count;
        return bytes.Span.Slice(position - count, count);
    }
}
