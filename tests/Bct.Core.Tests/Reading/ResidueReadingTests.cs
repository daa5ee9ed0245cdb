using Bct.Inference;
using Bct.Reading;
using Bct.Shards;
using CsCheck;

namespace Bct.Tests.Reading;

public class ResidueReadingTests
{
    private static readonly Gen<string[]> Records = Gen.Int[1, 200]
        .SelectMany(length =>
            Gen.String[Gen.Char["ACGTACGTN"], length, length].Select(bases => "A" + bases).Array[1, 4]
        );

    public static TheoryData<DataFormat> Formats =>
        [DataFormat.GenBank, DataFormat.Embl, DataFormat.Fastq, DataFormat.Clustal, DataFormat.Stockholm];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Each_format_is_detected_and_gives_what_FASTA_does(DataFormat format) =>
        Gen.Select(Records, Gen.OneOfConst("\n", "\r\n", "\r"))
            .ForAll(40, input =>
            {
                (string[] records, string lineBreak) = input;
                var fasta = new TestFile("x.fa", Written(DataFormat.Fasta, records));
                var file = new TestFile("x.txt", Written(format, records).Replace("\n", lineBreak));

                Assert.Equal(fasta.Spelled(), file.Spelled());
                Assert.Equal(
                    fasta.Sequences().Select(one => one.Name),
                    file.Sequences(new() { Format = format }).Select(one => one.Name)
                );
            });

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_file_that_is_cut_within_its_residues_is_refused(DataFormat format)
    {
        string text = Written(format, [TestFile.Repeat("ACGT", 40), TestFile.Repeat("GGTA", 40)]);
        int cut = text.LastIndexOf("GGTA", StringComparison.OrdinalIgnoreCase);

        Assert.Equal("MalformedRecord", new TestFile("x.txt", text[..cut]).Error().Id);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_fit_in_parts_is_the_fit_of_the_whole(DataFormat format)
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, Written(format, [TestFile.Repeat("ACGGTNAC", 500)]));
        var options = new ModelOptions { Depth = 2 };

        Model streamed = StreamingFit
            .Of(FileParts.Read(path, new ReadOptions(), Work.None, 300), options, Work.None)
            .Single();
        Model whole = Model.Fit(DataFile.ReadSequences(path).Single(), options);
        File.Delete(path);

        Assert.Equal(whole.LogEvidence, streamed.LogEvidence, 1e-9);
    }

    [Theory]
    [InlineData(">x\n1 acgtacgtac gt\n13 ac\n", "ACGTACGTACGTAC")]
    [InlineData(">x\nACGTACGTAC 10\nGT 12\n", "ACGTACGTACGT")]
    [InlineData("  1 acgtacgtac acgtacgtac\n 21 gg\n", "ACGTACGTACACGTACGTACGG")]
    [InlineData("ORIGIN\n  1 acgt\n//\n", "ACGT")]
    [InlineData(">digits\n0110\n", "0110")]
    public void Position_numbers_are_no_symbols(string text, string symbols) =>
        Assert.Equal(symbols, new TestFile("x.txt", text).Spelled().Replace("|", ""));

    [Fact]
    public void Bits_come_highest_first() =>
        Gen
            .Byte.Array[1, 20_000]
            .ForAll(10, bytes =>
                Assert.Equal(
                    string.Concat(bytes.Select(value => Convert.ToString(value, 2).PadLeft(8, '0'))),
                    new TestFile("x.bin", [0, .. bytes]).Spelled(new() { Format = DataFormat.Bits }).Replace("|", "")[
                        8..
                    ]
                )
            );

    private static string Written(DataFormat format, string[] records)
    {
        static IEnumerable<string> Cut(string text, int width) => text.Chunk(width).Select(piece => new string(piece));
        static string Blocks(string line) => string.Join(' ', Cut(line.ToLowerInvariant(), 10));
        string Each(Func<string, int, string> record) => string.Concat(records.Select(record));
        string Interleaved(Func<int, string> after) =>
            string.Concat(
                Cut(records[0], 50)
                    .Select(
                        (_, block) =>
                            Each((bases, i) => $"r{i}.1   {Cut(bases, 50).ElementAt(block)}{after(block)}\n") + "\n"
                    )
            );
        return format switch
        {
            DataFormat.GenBank => Each(
                (bases, i) =>
                    $"LOCUS       r{i}  {bases.Length} bp  DNA\nVERSION     r{i}.1\nORIGIN\n"
                    + string.Concat(Cut(bases, 60).Select((line, n) => $"{(60 * n) + 1, 9} {Blocks(line)}\n"))
                    + "//\n"
            ),
            DataFormat.Embl => Each(
                (bases, i) =>
                    $"ID   r{i}; SV 1; DNA; {bases.Length} BP.\nXX\nSQ   Sequence;\n"
                    + string.Concat(
                        Cut(bases, 60).Select((line, n) => $"     {Blocks(line)}  {(60 * n) + line.Length}\n")
                    )
                    + "//\n"
            ),
            DataFormat.Fastq => Each(
                (bases, i) =>
                    $"@r{i}.1 lane\n{string.Join('\n', Cut(bases, 70))}\n+\n"
                    + $"{string.Join('\n', Cut(new string("@+"[i % 2], bases.Length), 70))}\n"
            ),
            DataFormat.Clustal => "CLUSTAL W multiple sequence alignment\n\n" + Interleaved(block => $" {50 * block}"),
            DataFormat.Stockholm => "# STOCKHOLM 1.0\n#=GF ID x\n" + Interleaved(_ => "\n#=GR x SS ...") + "//\n",
            _ => Each((bases, i) => $">r{i}.1\n{bases}\n"),
        };
    }
}
