using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Forecasting;
using Bct.Inference;
using Bct.Prediction;
using Bct.Reading;
using Bct.Samples;
using Bct.Shards;
using Bct.Storage;
using CsCheck;

namespace Bct.Tests;

public class ModelFileTests
{
    private static readonly string Fixtures = Path.Combine(AppContext.BaseDirectory, "fixtures");

    /// <summary>What the files of format 1 were saved from. Those files are never written again.</summary>
    private static readonly double[] Wave =
    [
        .. Enumerable.Range(0, 240).Select(t => 100 + (t * t % 17) + (t % 5) + (t / 8.0)),
    ];

    [Fact]
    public void A_loaded_model_has_the_same_counts_and_goes_on_the_same() =>
        Case
            .Any.SelectMany(data => Case.Run(data.Symbols, 1, 80).Select(more => (data, more)))
            .ForAll(150, input =>
            {
                (Case data, int[] more) = input;
                Model model = data.Fit();
                model.Update(data.SequenceOf(more));
                var loaded = (Model)Load(Save(model));
                Assert.Equal(
                    (model.Name, model.Options with { Alphabet = null }, model.SymbolCount),
                    (loaded.Name, loaded.Options with { Alphabet = null }, loaded.SymbolCount)
                );
                Assert.Equal(Lookahead.Predict(model)[0].Probability, Lookahead.Predict(loaded)[0].Probability, 1e-10);

                loaded.Update(data.SequenceOf(more));
                var plain = new PlainModel(data.Then([.. more, .. more]));
                TrieBuilderTests.AssertCounts(plain, loaded);
                Assert.Equal(plain.LogEvidence, loaded.LogEvidence, 1e-8);
            });

    [Theory]
    [InlineData("format-1-symbols.bct")]
    [InlineData("format-1-events.bct")]
    public void Files_of_format_1_open_whole(string file)
    {
        (TreeModel loaded, TreeModel fitted) = (ModelFile.Load(Path.Combine(Fixtures, file)), Original(file));
        foreach (TreeModel model in (TreeModel[])[loaded, fitted])
        {
            if (file.Contains("events"))
            {
                ((Model)model).Update(Events());
            }
            else
            {
                ((Model)model).Update(new Series("more", Wave[100..140]));
            }
        }

        Assert.Equal((fitted.Name, fitted.Posterior.Observations), (loaded.Name, loaded.Posterior.Observations));
        Assert.Equal(fitted.Posterior.LogEvidence, loaded.Posterior.LogEvidence, 1e-8);
        Assert.Equal(fitted.GetMapTrees().Single().Contexts, loaded.GetMapTrees().Single().Contexts);
    }

    [Fact]
    public void A_series_of_format_1_goes_on_with_the_numbers_that_release_e2565b5_gives()
    {
        var loaded = (ArModel)ModelFile.Load(Path.Combine(Fixtures, "format-1-series.bct"));

        loaded.Update(new Series("more", Wave[100..140]));

        Assert.Equal(("wave", 137, 32), (loaded.Name, loaded.Observations, loaded.Candidates.Count));
        Assert.Equal(-434.86381790905136, loaded.LogEvidence, 1e-8);
        Assert.Equal(["00", "01", "1"], loaded.GetMapTrees().Single().Contexts);
        Assert.NotEmpty(loaded.Rivals);
        Assert.Equal(142.85181701771555, Forecaster.Forecast(loaded)[0].OriginalUpper.Value, 1e-7);
    }

    [Fact]
    public void A_seasonal_series_of_format_2_opens_with_its_treatment_and_its_times()
    {
        var loaded = (ArModel)ModelFile.Load(Path.Combine(Fixtures, "format-2-seasonal.bct"));

        IReadOnlyList<Forecast> year = Forecaster.Forecast(loaded, 4, seed: 1);

        // It was saved from 40 quarters from 2015 of 100 + 2t + (0, 30, 10, -20)[t mod 4] + (t² mod 7) / 2.
        Assert.Equal(4, loaded.Season);
        Assert.Equal(new DateTime(2025, 1, 1), year[0].Time);
        Assert.All(year.Zip([181, 213, 195, 167]), pair => Assert.Equal(pair.Second, pair.First.Mean, 1.5));
    }

    [Fact]
    public void A_baseline_of_format_2_keeps_its_values_and_one_of_format_1_warns_that_it_has_none()
    {
        var warnings = new List<string>();
        var work = new Work { Warning = warnings.Add };
        var kept = (ArModel)ModelFile.Load(Path.Combine(Fixtures, "format-2-baseline.bct"));
        var bare = (ArModel)ModelFile.Load(Path.Combine(Fixtures, "format-1-series.bct"));
        var spiked = new Series("x", [.. Wave[100..140].Select((value, t) => t == 39 ? 5000 : value)]);

        Assert.Equal(Wave[..100], kept.History.Values);
        Assert.Equal(39, SeriesCheck.FindAnomalies(spiked, kept, work: work)[0].EndIndex);
        Assert.Empty(warnings);
        Assert.Equal(39, SeriesCheck.FindAnomalies(spiked, bare, work: work)[0].EndIndex);
        Assert.Contains("Fit it again", Assert.Single(warnings));
    }

    [Fact]
    public void A_saved_model_with_treatments_goes_on_as_the_unsaved_one_does()
    {
        double[] values = TreatmentTests.Seasonal(90, period: 12, seed: 3);
        var model = ArModel.Fit(new Series("x", values[..70]));
        var loaded = (ArModel)Load(Save(model));

        model.Update(new Series("x", values[70..]));
        loaded.Update(new Series("x", values[70..]));

        Assert.Equal(model.Treatment, loaded.Treatment);
        Assert.Equal(values, loaded.History.Values);
        Assert.Equal(
            Forecaster.Forecast(model, 5, seed: 1)[^1].Upper,
            Forecaster.Forecast(loaded, 5, seed: 1)[^1].Upper,
            1e-7
        );
    }

    [Fact]
    public void A_tuned_model_of_format_2_opens_whole_and_is_tuned_again_in_a_merge()
    {
        var loaded = (Model)ModelFile.Load(Path.Combine(Fixtures, "format-2-tuned.bct"));
        var fitted = Model.Fit(
            Events(),
            new ModelOptions
            {
                Depth = 3,
                Beta = 0.8,
                Tune = true,
            }
        );

        Assert.Equal(fitted.Recipe with { Alphabet = null }, loaded.Recipe with { Alphabet = null });
        Assert.Equal(Model.Fit(Events(), loaded.Options).LogEvidence, loaded.LogEvidence, 1e-9);
        Assert.NotEqual(loaded.Concentration, ((Model)ModelMerger.Merge([loaded, loaded])).Concentration);
        Assert.True(((Model)Load(Save(fitted))).Tuned);
    }

    [Fact]
    public void A_model_of_cases_of_format_2_opens_whole()
    {
        var loaded = (Model)ModelFile.Load(Path.Combine(Fixtures, "format-2-cases.bct"));
        Sequence cases = CaseTests.Of("abc", "abc", "abbc", "ac", "abc");

        Assert.Equal((true, true, true), (loaded.AsCases, loaded.Tuned, loaded.PadStart));
        Assert.Equal(["a", "b", "c", "<end>", "<new>"], loaded.Alphabet);
        Assert.Equal(Model.Fit(cases, loaded.Options).LogEvidence, loaded.LogEvidence, 1e-9);
        Assert.Equal([3, 1, 1], loaded.Variants.All.Select(variant => variant.Count));
        Assert.Equal(
            ["event", "id", "time"],
            [.. loaded.Plan.Columns, .. loaded.Plan.GroupKeys, .. loaded.Plan.SortKeys]
        );
    }

    [Fact]
    public void Models_of_paths_and_of_trials_keep_how_they_were_read()
    {
        var paths = (Model)ModelFile.Load(Path.Combine(Fixtures, "format-2-paths.bct"));
        var trials = (Model)ModelFile.Load(Path.Combine(Fixtures, "format-2-trials.bct"));

        Assert.Equal(
            ("(?<path>.*) x(?<n>[0-9]+)", ">", "n"),
            (paths.Plan.Pattern, paths.Plan.Separator, paths.Plan.Weight)
        );
        Assert.Equal("-BinWidth 1 -Start -2 -End 9", trials.Discretization);
    }

    [Theory]
    [InlineData(
        "format-3-cases.bct",
        "-Format Table -Column 'concept:name' -GroupBy id -SortBy time -Lifecycle complete -AsCases -Missing '?' -Delimiter ';' -Encoding 'windows-1252'"
    )]
    [InlineData("format-3-series.bct", "-Format Table -Column value -Missing '-999' -MarkAbsent -DecimalSeparator ','")]
    public void Models_of_format_3_open_with_their_plans(string file, string plan)
    {
        ReadingPlan loaded = ModelFile.Load(Path.Combine(Fixtures, file)).Plan;

        Assert.Equal(plan, loaded.ToString());
        Assert.Equal(("time", "+02:00"), (loaded.TimeColumn, loaded.Offset));
    }

    [Fact]
    public void Models_with_given_columns_of_format_3_open_whole()
    {
        var steps = (ConditionalModel)ModelFile.Load(Path.Combine(Fixtures, "format-3-given.bct"));
        var sales = (ArModel)ModelFile.Load(Path.Combine(Fixtures, "format-3-effects.bct"));

        Assert.Equal(["heat", "plan", "position"], steps.Given.Select(column => column.Name));
        Assert.Equal((4, true, true), (steps.Period, steps.Tuned, steps.PadStart));
        Assert.Equal(-20.8528632857948, steps.LogEvidence, 1e-9);
        Assert.Equal(
            [10, 2, 10],
            Forecasting.Forecaster.Forecast(sales, 3, seed: 1).Select(row => Math.Round(row.Mean / 10))
        );
    }

    [Fact]
    public void A_section_from_a_later_release_is_refused_by_name()
    {
        // Format 1 is the same without the number of sections at its end.
        byte[] content = File.ReadAllBytes(Path.Combine(Fixtures, "format-1-events.bct"))[20..^32];
        var file = new MemoryStream();
        ModelFile.Seal([.. content, 1, 3, .. "new"u8, 1, 0], file);

        BctException error = Assert.Throws<BctException>(() => Load(file.ToArray()));

        Assert.Equal("NewerFormat", error.Id);
        Assert.Contains("'new'", error.Message);
    }

    [Fact]
    public void Any_cut_or_changed_byte_is_refused()
    {
        byte[] whole = File.ReadAllBytes(Path.Combine(Fixtures, "format-1-symbols.bct"));
        for (int i = 0; i < whole.Length; i++)
        {
            byte[] changed = [.. whole];
            changed[i] ^= 4;
            Assert.Throws<BctException>(() => Load(whole[..i]));
            Assert.Equal(
                i < 4 ? "NotAModel"
                    : i is >= 8 and < 12 ? "NewerFormat"
                    : "DamagedModel",
                Assert.Throws<BctException>(() => Load(changed)).Id
            );
        }
    }

    [Fact]
    public void Damage_under_a_right_checksum_gives_our_error_or_a_usable_model_and_no_large_allocation() =>
        Gen.Select(
                Gen.OneOfConst([.. Directory.GetFiles(Fixtures, "*.bct").Order().Select(File.ReadAllBytes)]),
                Gen.Select(Gen.OneOf(Gen.Int[0, 200], Gen.Int[0, 1 << 20]), Gen.Byte).Array[1, 3]
            )
            .ForAll(2000, input =>
            {
                byte[] content = input.Item1[20..^32];
                Array.ForEach(input.Item2, change => content[change.Item1 % content.Length] = change.Item2);
                var file = new MemoryStream();
                ModelFile.Seal(content, file, version: input.Item1[8]);
                long before = GC.GetAllocatedBytesForCurrentThread();
                Exception error = Record.Exception(() => Load(file.ToArray()).GetMapTrees().Single());
                Assert.True(error is null or BctException, error?.ToString());
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
            });

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "model.bct");
        File.WriteAllText(path, "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, replace: true, stream =>
            {
                stream.Write(new byte[100_000]);
                stream.Flush();
                Assert.Equal("old", File.ReadAllText(path));
                throw new IOException("The disk is full.");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
        folder.Delete(recursive: true);
    }

    internal static TreeModel Original(string file) =>
        file switch
        {
            "format-1-symbols.bct" => Model.Fit(
                DataValues.ToSequence(
                    Wave,
                    "wave",
                    new ReadOptions { Transform = Transform.Difference, Threshold = [-2, 2] }
                ),
                new ModelOptions { Depth = 3 }
            ),
            _ => Model.Fit(
                Events(),
                new ModelOptions
                {
                    Depth = 6,
                    Beta = 0.7,
                    Concentration = 0.1,
                    PadStart = true,
                }
            ),
        };

    private static Sequence Events() =>
        DataValues.ToSequence(
            Enumerable.Range(0, 150).Select(t => t % 23 == 9 ? null : $"événement {t * t % 19 % 7}").ToArray(),
            "events"
        );

    private static byte[] Save(TreeModel model)
    {
        var stream = new MemoryStream();
        ModelFile.Write(model, stream, Work.None);
        return stream.ToArray();
    }

    private static TreeModel Load(byte[] bytes) =>
        (TreeModel)ModelFile.Read("test", new MemoryStream(bytes), ModelCodec.Read, Work.None);
}
