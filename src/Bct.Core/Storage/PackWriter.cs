using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using Bct.Data;

namespace Bct.Storage;

/// <summary>The primitives of the saved format, which docs/model-format.md describes.</summary>
internal sealed class PackWriter
{
    private readonly ArrayBufferWriter<byte> bytes = new();

    public ReadOnlySpan<byte> Written => bytes.WrittenSpan;

    public void Count(long value)
    {
        for (; value >= PackReader.Continues; value >>= 7)
        {
            Byte((int)value | PackReader.Continues);
        }

        Byte((int)value);
    }

    public void Flag(bool value) => Byte(value ? 1 : 0);

    public void Number(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(bytes.GetSpan(sizeof(double)), value);
        bytes.Advance(sizeof(double));
    }

    public void Optional(double? value)
    {
        Flag(value is not null);
        if (value is not null)
        {
            Number(value.Value);
        }
    }

    public void Numbers(ReadOnlySpan<double> values)
    {
        Count(values.Length);
        foreach (double value in values)
        {
            Number(value);
        }
    }

    public void Text(string value)
    {
        if (PlainText.HasHalfCharacter(value))
        {
            throw BctException.BadData(
                "BadText",
                $"{PlainText.Quote(value)} holds half of a surrogate pair, which is no character and cannot "
                    + "be saved. Give the data as whole strings, not as [char] values."
            );
        }

        Count(Encoding.UTF8.GetByteCount(value));
        Encoding.UTF8.GetBytes(value, bytes);
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Count(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    /// <summary>Codes below an arity, packed from the lowest bit of each byte.</summary>
    public void Codes(Codes codes, int arity)
    {
        Count(codes.Length);
        int bits = Data.Codes.BitsFor(arity);
        ulong held = 0;
        int filled = 0;
        for (int i = 0; i < codes.Length; i++)
        {
            for (held |= (ulong)codes[i] << filled, filled += bits; filled >= 8; held >>= 8, filled -= 8)
            {
                Byte((int)held);
            }
        }

        if (filled > 0)
        {
            Byte((int)held);
        }
    }

    /// <summary>Writes those sections that have content.</summary>
    public void Sections(params (string Name, Action<PackWriter>? Write)[] sections) =>
        List(Array.FindAll(sections, section => section.Write is not null), section =>
        {
            var content = new PackWriter();
            section.Write!(content);
            Text(section.Name);
            Count(content.Written.Length);
            bytes.Write(content.Written);
        });

    private void Byte(int value)
    {
        bytes.GetSpan(1)[0] = (byte)value;
        bytes.Advance(1);
    }
}
