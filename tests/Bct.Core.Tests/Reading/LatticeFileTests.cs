using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Bct.Data;
using Bct.Reading;
using CsCheck;

namespace Bct.Tests;

public sealed class LatticeFileTests : IDisposable
{
    private const string Cells = "0110 1001 1110 0001 1011";

    private readonly string path = Path.GetTempFileName();

    public static TheoryData<string> Texts =>
        [
            "0110\n1001\n1110\n0001\n1011\n",
            "# a map\r\n0 1 1 0\r\n1 0 0 1\r\n1 1  1 0 \r\n0 0 0 1\r\n1 0 1 1",
            "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0,1,1,0\n\"2\",1,0,0,1\n\"3\",1,1,1,0\n\"4\",0,0,0,1\n\"5\",1,0,1,1\n",
            "sep=;\n0;1;1;0\n1;0;0;1,0\n;;;\n1;1;1;0\n0;0;0;1\n1;0;1;1\n",
            "P1\n# made by hand\n4 5\n0110100111100\n0011011",
            "P2\n4 5 1\n0 1 1 0 1 0 0 1 1 1 1 0 0 0 0 1 1 0 1 1",
            "P4\n4 5\n\x60\x90\xe0\x10\xb0",
            "P5\n4 5 255\n\0\x01\x01\0\x01\0\0\x01\x01\x01\x01\0\0\0\0\x01\x01\0\x01\x01",
        ];

    public void Dispose() => File.Delete(path);

    [Theory]
    [MemberData(nameof(Texts))]
    public void Every_form_gives_the_same_lattice(string text) => AssertCells(Read(Encoding.Latin1.GetBytes(text)));

    [Theory]
    [InlineData("#N/A,1,1\n1,1,0\n0,0,1\n")]
    [InlineData("#N/A 1 1\n1 1 0\n0 0 1\n")]
    public void A_row_that_starts_with_an_error_cell_is_no_comment(string text) =>
        Assert.Equal([3, 3], Read(Encoding.ASCII.GetBytes(text)).Shape);

    [Fact]
    public void A_picture_with_a_byte_order_mark_is_named() =>
        Assert.Equal(
            "BadPicture",
            Assert.Throws<BctException>(() => Read(Encoding.UTF8.GetBytes("\ufeffP1\n2 2\n0 1 1 0"))).Id
        );

    [Fact]
    public void A_png_gives_it_too() => AssertCells(Read(Png()));

    [Fact]
    public void Arrays_of_every_kind_give_it_too()
    {
        AssertCells(LatticeFile.FromArray(Cells.Split(' ').Select(row => row.ToCharArray()).ToArray(), "x"));
        AssertCells(
            LatticeFile.FromArray(
                new[,]
                {
                    { 0, 1, 1, 0 },
                    { 1, 0, 0, 1 },
                    { 1, 1, 1, 0 },
                    { 0, 0, 0, 1 },
                    { 1, 0, 1, 1 },
                },
                "x"
            )
        );
    }

    [Fact]
    public void Empty_lines_make_layers_and_NA_keeps_its_place()
    {
        Lattice lattice = Read("a b c\nb NA a\n\nc c a\na b b\n"u8.ToArray());
        Assert.Equal([2, 2, 3], lattice.Shape);
        Assert.Equal(["a", "b", "c", "b", null, "a"], lattice.GetSymbols().Take(6));
    }

    [Theory]
    [InlineData("0 1 1\n0 1\n1 1 0", "RaggedLattice")]
    [InlineData("P1\n4 5\n0110", "DamagedFile")]
    [InlineData("P1\n99999 99999\n0110", "FileTooLarge")]
    [InlineData("\n\n", "NoData")]
    public void Bad_files_get_their_errors(string text, string id) =>
        Assert.Equal(id, Assert.Throws<BctException>(() => Read(Encoding.Latin1.GetBytes(text))).Id);

    [Fact]
    public void Any_damage_gives_a_lattice_or_our_error() =>
        Gen.Select(
                Gen.OneOfConst([Png(), .. Texts.Select<string, byte[]>(Encoding.Latin1.GetBytes)]),
                Gen.Select(Gen.Int[0, 999], Gen.Byte).Array[1, 3],
                Gen.Int[0, 300]
            )
            .ForAll(1500, input =>
            {
                byte[] bytes = [.. input.Item1.Take(input.Item3 + 1)];
                Array.ForEach(input.Item2, change => bytes[change.Item1 % bytes.Length] = change.Item2);
                Exception error = Record.Exception(() => Read(bytes));
                Assert.True(error is null or BctException, error?.ToString());
            });

    private static void AssertCells(Lattice lattice)
    {
        Assert.Equal([5, 4], lattice.Shape);
        Assert.Equal(Cells.Replace(" ", ""), string.Concat(lattice.GetSymbols()));
    }

    [Fact]
    public void A_png_with_any_changed_byte_is_refused()
    {
        for (int i = 8; i < Png().Length; i++)
        {
            byte[] changed = Png();
            changed[i] ^= 1;
            Assert.Equal("DamagedFile", Assert.Throws<BctException>(() => Read(changed)).Id);
        }
    }

    private static byte[] Png()
    {
        var pixels = new MemoryStream();
        using (var packer = new ZLibStream(pixels, CompressionLevel.Optimal))
        {
            packer.Write([
                .. Cells.Split(' ').SelectMany(row => row.Select(cell => (byte)(cell - '0')).Prepend((byte)0)),
            ]);
        }

        static byte[] Number(uint value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
        static byte[] Chunk(string kind, byte[] data)
        {
            byte[] body = [.. Encoding.ASCII.GetBytes(kind), .. data];
            return [.. Number((uint)data.Length), .. body, .. Number(System.IO.Hashing.Crc32.HashToUInt32(body))];
        }

        return
        [
            0x89,
            .. "PNG\r\n\x1a\n"u8,
            .. Chunk("IHDR", [0, 0, 0, 4, 0, 0, 0, 5, 8, 0, 0, 0, 0]),
            .. Chunk("IDAT", pixels.ToArray()),
            .. Chunk("IEND", []),
        ];
    }

    private Lattice Read(byte[] bytes)
    {
        File.WriteAllBytes(path, bytes);
        return LatticeFile.Read(path);
    }
}
