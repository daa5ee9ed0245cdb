using System.Globalization;
using System.Text;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Storage;
using CsCheck;

namespace Bct.Tests.Reading;

/// <summary>
/// Data is read by its own model as it was read for the fit, and passes: fresh and saved, by path and piped.
/// </summary>
public sealed class PlanLawTests : IDisposable
{
    private const int Rows = 240;

    private static readonly string[][] Vocabularies =
    [
        ["a", "b", "c"],
        ["open", "pay", "ship", "close"],
        ["1", "2", "10"],
        ["Approve order at level 1", "Approve order at level 2", "Send the reminder 1"],
        ["café", "thé", "œuf"],
    ];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bct-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Symbols_in_a_table_pass_against_their_own_model() =>
        Gen.Select(Gen.OneOfConst(Vocabularies), Gen.OneOfConst(',', ';', '\t', ':'), Gen.Int[0, 255], Gen.Int[0, 9999])
            .ForAll(150, input =>
            {
                (string[] words, char delimiter, int choices, int seed) = input;
                bool Chose(int bit) => ((choices >> bit) & 1) == 1;
                var random = new Random(seed);
                string[] header = ["case", "day", "event", "user"];
                string[][] rows =
                [
                    .. Enumerable
                        .Range(0, Rows)
                        .Select(row =>
                            new[]
                            {
                                $"c{row % 12}",
                                new DateTime(2025, 1, 1)
                                    .AddDays(Chose(0) ? Rows - row : row)
                                    .ToString("dd/MM/yyyy", CultureInfo.InvariantCulture),
                                Chose(1) && row % 17 == 3 ? "?" : words[random.Next(words.Length)],
                                $"u{random.Next(2)}",
                            }
                        ),
                ];
                var options = new ReadOptions
                {
                    Column =
                        Chose(2) ? ["event", "user"]
                        : Chose(3) ? ["3"]
                        : ["EVENT"],
                    SortBy = Chose(0) ? ["day"] : [],
                    Missing = Chose(1) ? ["?"] : [],
                    GroupBy = Chose(4) ? ["case"] : [],
                    Pool = Chose(4),
                    AsCases = Chose(4) && Chose(5),
                    Delimiter = delimiter == ':' ? ':' : null,
                    Encoding = Chose(6) ? TextEncodings.Legacy : null,
                };
                string[] lines = [.. rows.Prepend(header).Select(row => string.Join(delimiter, row))];

                AssertSymbolsPass(Chose(7) ? "x.csv" : "x.txt", lines, options, () =>
                    new ListedRows(rows.Select((row, i) => (i + 1L, row)), header)
                );
            });

    [Fact]
    public void Symbols_in_text_pass_against_their_own_model() =>
        Gen.Select(Gen.OneOfConst(Vocabularies), Gen.Int[0, 9], Gen.Int[0, 9999])
            .ForAll(200, input =>
            {
                (string[] words, int kind, int seed) = input;
                var random = new Random(seed);
                string[] Some(int count) =>
                    [.. Enumerable.Range(0, count).Select(_ => words[random.Next(words.Length)])];
                string[] Lines(Func<int, string> line) => [.. Enumerable.Range(0, 60).Select(line)];
                string Letters() => string.Concat(Enumerable.Range(0, 30).Select(_ => "acgt"[random.Next(4)]));
                string Entry(int line) =>
                    $"2025-03-01 10:00:{line:00} INFO job {line * 7} {(random.Next(2) == 0 ? "started by cron" : "ended well")}";
                (string[] lines, ReadOptions options) = kind switch
                {
                    0 => (Some(Rows), new ReadOptions()),
                    1 => (Lines(_ => string.Join(' ', Some(5))), new() { Format = DataFormat.Characters }),
                    2 => (Lines(_ => string.Join(' ', Some(5))), new() { Format = DataFormat.Tokens }),
                    3 => (Lines(_ => string.Join(' ', Some(2))), new() { Format = DataFormat.Lines }),
                    4 => (
                        Lines(_ => string.Join(',', Some(6))),
                        new()
                        {
                            Format = DataFormat.Tokens,
                            Wide = true,
                            AsCases = true,
                        }
                    ),
                    5 => (
                        ["path,n", .. Lines(_ => $"{string.Join('>', Some(4))},{random.Next(1, 4)}")],
                        new() { Separator = ">", Weight = "n" }
                    ),
                    6 => ([">one", .. Lines(_ => Letters())], new()),
                    7 => (Lines(Entry), new()),
                    8 => (Lines(Entry), new() { Pattern = @"job \d+ (?<verb>\w+)" }),
                    _ => (Lines(_ => Letters()), new() { Format = DataFormat.Bytes }),
                };

                AssertSymbolsPass("x.txt", lines, options, records: null);
            });

    [Fact]
    public void Numbers_pass_against_their_own_model_of_values_and_of_bins() =>
        Gen.Select(Gen.Int[0, 63], Gen.Int[0, 9999])
            .ForAll(60, input =>
            {
                (int choices, int seed) = input;
                bool Chose(int bit) => ((choices >> bit) & 1) == 1;
                var random = new Random(seed);
                string Value(int row) =>
                    Chose(0) && row % 40 == 7 ? "-999"
                    : Chose(1) ? $"{20 + random.Next(3)},{random.Next(1000):000}"
                    : $"{20 + random.Next(3)}.{random.Next(100):00}";
                string[] header = ["time", "other", "value"];
                string[][] rows =
                [
                    .. Enumerable
                        .Range(0, Rows)
                        .Select(row =>
                            new[]
                            {
                                $"{new DateTime(2025, 1, 1).AddHours(row):s}{(Chose(2) ? "+02:00" : "")}",
                                $"{random.Next(99)}",
                                Value(row),
                            }
                        ),
                ];
                string[] lines = Chose(3)
                    ? [.. rows.Select(row => row[2])]
                    : [.. rows.Prepend(header).Select(row => string.Join('\t', row))];
                var options = new ReadOptions
                {
                    Column = Chose(3) ? [] : ["value"],
                    Missing = Chose(0) ? ["-999"] : [],
                    DecimalSeparator = Chose(1) ? ',' : null,
                    Transform = Chose(4) ? Transform.Difference : Transform.None,
                };
                string path = Write(Chose(5) ? "x.tsv" : "x.txt", lines, null);
                Series series = DataFile.ReadSeries(path, options).Single();
                Sequence bins = DataFile.ReadSequences(path, options with { Bins = 3 }).Single();
                Func<Rows> records = Chose(3)
                    ? null
                    : () => new ListedRows(rows.Select((row, i) => (i + 1L, row)), header);

                foreach (
                    (TreeModel model, object data) in Meetings(
                        ArModel.Fit(series, new ArOptions { Order = 1, Threshold = [21] }),
                        path,
                        lines,
                        records
                    )
                )
                {
                    var again = (Series)data;
                    Assert.Equal(series.Values, again.Transformed(options.Transform).Values);
                    Assert.Equal((series.Original ?? series).GetTimes(), again.GetTimes());
                    Assert.True(SeriesCheck.Run(again, (ArModel)model).Passed);
                }

                foreach (
                    (TreeModel model, object data) in Meetings(
                        Model.Fit(bins, new ModelOptions { Depth = 1 }),
                        path,
                        lines,
                        records
                    )
                )
                {
                    Assert.Equal(
                        TestFile.Spell(bins),
                        TestFile.Spell(((Model)model).Comparable((Series)data, Work.None))
                    );
                }
            });

    internal static TreeModel Reloaded(TreeModel model)
    {
        var stream = new MemoryStream();
        ModelFile.Write(model, stream, Work.None);
        stream.Position = 0;
        return (TreeModel)ModelFile.Read("saved", stream, ModelCodec.Read, Work.None);
    }

    private static IEnumerable<(TreeModel Model, object Data)> Meetings(
        TreeModel fresh,
        string path,
        string[] lines,
        Func<Rows> records
    )
    {
        TreeModel saved = Reloaded(fresh);
        Assert.Equal((fresh.Plan.ToString(), fresh.Plan.Clock), (saved.Plan.ToString(), saved.Plan.Clock));
        foreach (TreeModel model in (TreeModel[])[fresh, saved])
        {
            var later = new LaterData(model, Work.None);
            yield return (model, later.OfFile(path).Single());
            yield return (model, later.OfValues(lines, "input", areEvents: false).Single());
            if (records is not null)
            {
                yield return (model, later.OfRecords(records, "input", areTyped: false).Single());
            }
        }
    }

    private void AssertSymbolsPass(string name, string[] lines, ReadOptions options, Func<Rows> records)
    {
        string path = Write(name, lines, options.Encoding);
        Sequence sequence = DataFile.ReadSequences(path, options).Single();
        foreach (
            (TreeModel model, object data) in Meetings(
                Model.Fit(sequence, new ModelOptions { Depth = 2 }),
                path,
                lines,
                records
            )
        )
        {
            Assert.Equal(TestFile.Spell(sequence), TestFile.Spell((Sequence)data));
            Assert.Equal(sequence.AsCases, ((Sequence)data).AsCases);
            Assert.True(SequenceCheck.Run((Sequence)data, new CheckOptions { Baseline = (Model)model }).Passed);
        }
    }

    private string Write(string name, string[] lines, Encoding encoding)
    {
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllBytes(path, (encoding ?? Encoding.UTF8).GetBytes(string.Join('\n', lines) + "\n"));
        return path;
    }
}
