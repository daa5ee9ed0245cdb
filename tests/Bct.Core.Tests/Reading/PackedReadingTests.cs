using System.IO.Compression;
using Bct.Reading;
using CsCheck;

namespace Bct.Tests.Reading;

public class PackedReadingTests
{
    private static readonly byte[] BgzipEnd = Convert.FromHexString(
        "1f8b08040000000000ff0600424302001b0003000000000000000000"
    );

    [Fact]
    public void Zeros_may_follow_a_whole_file_but_do_not_mend_a_cut_one() =>
        Gen.Select(Gen.String[Gen.Char["ab"], 1, 3000], Gen.OneOfConst(0, 1, 2, 511, 70_000), Gen.Double[0, 1])
            .ForAll(200, input =>
            {
                (string text, int zeros, double share) = input;
                byte[] packed = TestFile.Gzip([.. text.Select(c => (byte)c)]);
                byte[] cut = packed[..(3 + (int)(share * (packed.Length - 9)))];

                Assert.Equal(text, new TestFile("x.gz", [.. packed, .. new byte[zeros]]).Spelled().Replace("|", ""));
                Assert.Equal("DamagedFile", new TestFile("x.gz", [.. cut, .. new byte[zeros]]).Error().Id);
            });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Bgzip_warns_when_its_end_marker_is_absent(bool isWhole)
    {
        byte[] block = [.. BgzipEnd[..18], .. TestFile.Gzip("abba"u8.ToArray())[10..]];
        var file = new TestFile("x.gz", [.. block, .. block, .. isWhole ? BgzipEnd : []]);

        Assert.Equal(8, file.Sequences().Single().SymbolCount);
        Assert.Equal(isWhole ? 0 : 1, file.Warnings.Count(warning => warning.Contains("end marker")));
    }

    [Fact]
    public void A_file_that_unpacks_beyond_measure_is_refused_and_a_small_dense_one_is_not()
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.SmallestSize))
        {
            packer.Write(Enumerable.Repeat((byte)'a', 6 << 20).ToArray());
        }

        byte[] member = packed.ToArray();

        Assert.Equal(6 << 20, new TestFile("x.gz", member).Sequences().Single().SymbolCount);
        Assert.Equal(
            "CompressionLimit",
            new TestFile("x.gz", [.. Enumerable.Repeat(member, 50).SelectMany(bytes => bytes)]).Error().Id
        );
    }

    [Fact]
    public void Unpacking_stops_between_reads_of_the_file()
    {
        using var stop = new CancellationTokenSource();
        var packed = new MemoryStream(TestFile.Gzip(new byte[1 << 20]));
        using var unpacked = new UnpackedFile("x", packed, false, null, new Work { Cancellation = stop.Token });
        unpacked.ReadByte();
        stop.Cancel();

        Assert.Throws<OperationCanceledException>(() => unpacked.ReadByte());
    }
}
