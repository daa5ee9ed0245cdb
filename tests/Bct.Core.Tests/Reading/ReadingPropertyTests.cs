using System.Text;
using Bct.Data;
using Bct.Reading;
using Bct.Storage;
using CsCheck;

namespace Bct.Tests.Reading;

public class ReadingPropertyTests
{
    private const int Cases = 1500;

    // Random bytes rarely get past the test for binary files, so most texts are made of pieces that mean something to a
    // reader.
    private static readonly Gen<string> Piece = Gen.OneOfConst(
        "\n",
        "\n",
        "\n",
        "\r\n",
        "\r",
        ",",
        ",",
        ";",
        "\t",
        " ",
        "|",
        "\"",
        "\"\"",
        "#",
        "# a note",
        ">",
        "[",
        "]",
        "{",
        "}",
        ":",
        "\\",
        "/",
        "\"a\":",
        "a",
        "b",
        "t",
        "ACGT",
        "N",
        "0",
        "1",
        "2",
        "-",
        ".",
        "0,5",
        "1.234",
        "1e999",
        "NA",
        "NaN",
        "null",
        "Total",
        "sep=",
        "2024-01-02",
        "1/2/2024",
        "é",
        "😀",
        "\u00a0",
        "\ufeff",
        "\u001a",
        "\u2028"
    );

    private static readonly Gen<string> Text = Piece.Array[0, 40].Select(string.Concat);

    private static readonly Gen<byte[]> WellFormed = Gen.OneOfConst(
        "a,t,b\nx,2024-01-02,1.5\ny,2024-01-01,2\nx,2024-01-03,\n"u8.ToArray(),
        "[{\"a\":[\"x\",\"y\"],\"t\":2},{\"a\":[1],\"t\":1}]"u8.ToArray(),
        "{\"a\":\"x\",\"t\":2}\n{\"a\":NaN,\"t\":1}\n"u8.ToArray(),
        "{\"a\":[1,2],\"t\":[\"x\",\"y\"]}"u8.ToArray(),
        Exported("x.csv", DataValues.ToSequence(new[] { "a", null, "b c" }, "x")),
        Exported("x.json", DataValues.ToSequence(new[] { "a", null, "b c" }, "x")),
        TestFile.Gzip(">x\nACGT\n"u8.ToArray()),
        TestWorkbook.Of(("One", "a,t\nx,2\ny,1"))
    );

    private static readonly Gen<byte[]> Damaged = Gen.Select(
        WellFormed,
        Gen.Int[0, 9999],
        Gen.Int[0, 3],
        Piece,
        (bytes, at, cut, piece) =>
            (byte[])
                [
                    .. bytes.Take(at % bytes.Length),
                    .. Encoding.UTF8.GetBytes(piece),
                    .. bytes.Skip((at % bytes.Length) + cut),
                ]
    );

    private static readonly Gen<byte[]> Bytes = Gen.Frequency(
        (5, Text.Select(Encoding.UTF8.GetBytes)),
        (1, Text.Select(Encoding.Unicode.GetBytes)),
        (1, Gen.Byte.Array[0, 60]),
        (4, Damaged)
    );

    private static readonly Gen<ReadOptions> Options = Gen.OneOfConst<ReadOptions>(
        new(),
        new(),
        new() { Wide = true },
        new() { Pool = true, Missing = [""] },
        new() { Column = ["a"] },
        new() { Column = ["1"], GroupBy = ["2"] },
        new() { SortBy = ["t"] },
        new() { Column = ["2"], SortBy = ["1"] },
        new() { Wide = true, Column = ["*"] },
        new() { Delimiter = ' ' },
        new() { Delimiter = '\n' },
        new() { DecimalSeparator = ',' },
        new() { Bins = 2 },
        new() { BinWidth = 0.5 },
        new() { Transform = Transform.PercentChange },
        new() { Encoding = Encoding.Unicode }
    );

    [Fact]
    public void Any_bytes_give_a_result_or_our_error()
    {
        Gen<DataFormat> formats = Gen.OneOf(Gen.Const(DataFormat.Auto), Gen.Enum<DataFormat>());
        Check(
            Gen.Select(Bytes, Gen.OneOfConst("x.txt", "x.txt", "x.csv", "x.json", "x.jsonl", "x.fa"), Options, formats),
            input =>
            {
                (byte[] bytes, string name, ReadOptions options, DataFormat format) = input;
                Outcome(bytes, name, source =>
                    DataFile.ReadSequences(source, options with { Format = format }, Work.None)
                );
                Outcome(bytes, name, source =>
                    Discretizing.Apply(
                        name,
                        DataFile.ReadSeries(source, options with { Format = format }, Work.None),
                        new ReadOptions { Bins = 2 },
                        Work.None
                    )
                );
            },
            4 * Cases
        );
    }

    [Fact]
    public void Tiny_buffers_read_as_large_ones_do()
    {
        Gen<DataFormat> formats = Gen.OneOfConst(
            DataFormat.Characters,
            DataFormat.Fasta,
            DataFormat.Bytes,
            DataFormat.Tokens,
            DataFormat.Lines
        );
        Check(
            Gen.Select(Text, formats, Gen.Bool, Gen.Int[5, 12]),
            input =>
            {
                (string text, DataFormat format, bool wide, int tiny) = input;
                string With(int bufferLength) => Outcome(Encoding.UTF8.GetBytes(text), "x.txt", source =>
                    {
                        var (head, cells, options) = (
                            new TextHead(source.HeadText(null), source.IsWhole),
                            new SymbolCells(),
                            new ReadingPlan { Wide = wide }
                        );
                        Arrangement arrangement = Detection.AreCharacters(format)
                            ? new CharacterReader(
                                source,
                                format,
                                head,
                                wide && format == DataFormat.Characters,
                                cells,
                                bufferLength
                            ).Read()
                            : TokenReader.Read(
                                source,
                                head,
                                options,
                                format == DataFormat.Lines,
                                cells,
                                Work.None,
                                bufferLength
                            );
                        return cells.ToSequences("x", arrangement, options, Work.None);
                    });
                Assert.Equal(With(1 << 16), With(tiny));
            },
            Cases
        );
    }

    [Fact]
    public void Export_then_import_gives_the_same_sequences()
    {
        Gen<string> symbol = Gen.OneOf(
            Piece,
            Gen.OneOfConst("=1+1", "'", "'a", "@", "007", "1.0", "\0", "\u0001", "#BctSequence x", "%20"),
            Piece.Array[2, 3].Select(string.Concat)
        );
        Gen<Sequence> sequences = Gen.Select(
            symbol.Array[1, 5],
            Gen.Int[0, 5].Array[0, 12],
            symbol,
            (symbols, picks, name) =>
            {
                symbols = [.. symbols.DistinctBy(text => SymbolText.Canonical(text) ?? text)];
                object[] values =
                [
                    .. picks.Select(symbols.ElementAtOrDefault),
                    symbols[0],
                    symbols[^1],
                    .. picks.Take(1).Select(symbols.ElementAtOrDefault),
                ];
                return DataValues.ToSequence(values, name, new ReadOptions { Alphabet = Alphabet.Of(symbols) });
            }
        );
        Check(
            Gen.Select(sequences.Array[1, 3], Gen.OneOfConst("x.csv", "x.tsv", "x.json", "x.csv.gz")),
            input =>
            {
                (Sequence[] written, string name) = input;
                Assert.Equal(
                    Describe(written),
                    Outcome(Exported(name, written), name, source =>
                        DataFile.ReadSequences(source, new ReadOptions(), Work.None)
                    )
                );
            },
            Cases
        );
    }

    [Theory]
    [InlineData("x.txt", "01NAaen")]
    [InlineData("x.fa", "ACGT")]
    public void Characters_are_exported_as_plain_text_that_reads_back(string name, string letters) =>
        Check(
            Gen.String[Gen.Char[letters], 1, 90],
            text =>
            {
                Sequence written = DataValues.ToSequence(text.ToCharArray(), name);
                byte[] bytes = Exported(name, written);
                Assert.EndsWith(text, Encoding.UTF8.GetString(bytes).Replace("\n", ""));
                Assert.Equal(
                    Describe([written]),
                    Outcome(bytes, name, source => DataFile.ReadSequences(source, new ReadOptions(), Work.None))
                );
            },
            Cases
        );

    /// <summary>CsCheck's own seed fixes only the first case, so all are drawn from one generator here.</summary>
    private static void Check<T>(Gen<T> inputs, Action<T> property, int count)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
        {
            T input = inputs.Generate(random, null, out _);
            if (Record.Exception(() => property(input)) is { } error)
            {
                Assert.Fail($"{CsCheck.Check.Print(input)}\n{error}");
            }
        }
    }

    private static byte[] Exported(string name, params Sequence[] sequences)
    {
        var bytes = new MemoryStream();
        SequenceExport.Write(sequences, name, bytes, Work.None);
        return bytes.ToArray();
    }

    private static string Describe(IEnumerable<Sequence> sequences) =>
        string.Join(
            '\n',
            sequences.Select(sequence =>
                $"{sequence.Name}: {TestFile.Spell(sequence)} of {string.Join('|', sequence.Alphabet.Texts)}, {sequence.MissingCount} missing, {string.Join(' ', sequence.Runs)}, {sequence.EndsInGap}"
            )
        );

    /// <summary>The sequences that were read, or the id of our error.</summary>
    private static string Outcome(byte[] bytes, string name, Func<SourceFile, List<Sequence>> read)
    {
        try
        {
            return Describe(SourceFile.Read(name, new MemoryStream(bytes), Work.None, read));
        }
        catch (BctException error)
        {
            return error.Id;
        }
    }
}
