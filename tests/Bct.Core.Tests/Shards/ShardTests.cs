using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Prediction;
using Bct.Reading;
using Bct.Samples;
using Bct.Shards;
using CsCheck;

namespace Bct.Tests;

public class ShardTests
{
    [Fact]
    public void Shards_with_their_own_alphabets_merge_into_the_model_of_all_runs() => Case.Any.ForAll(120, data =>
        {
            data = data with { Runs = [.. data.Runs.Where(run => data.Padded || run.Length > data.Depth)] };
            Model[] shards =
            [
                .. data.Runs.Select(run =>
                    Model.Fit(
                        DataValues.ToSequence(
                            run,
                            "shard",
                            new ReadOptions { Alphabet = Alphabet.Sorted(run.Select(code => $"{code}")) }
                        ),
                        data.Options
                    )
                ),
            ];
            var merged = (Model)ModelMerger.Merge(shards);
            var whole = Model.Fit(data.Sequence, data.Options with { Alphabet = merged.Alphabet });
            foreach (Model model in (Model[])[merged, whole])
            {
                model.Update(data.SequenceOf(data.Runs[0]));
            }

            Assert.Equal(whole.Observations, merged.Observations);
            Assert.Equal(whole.LogEvidence, merged.LogEvidence, 1e-8);
        });

    [Fact]
    public void Merged_counts_pass_32_bits()
    {
        TreeModel model = new Case(
            2,
            2,
            [
                [.. Enumerable.Range(0, 1026).Select(i => i % 2)],
            ]
        ).Fit();
        for (int i = 0; i < 24; i++)
        {
            model = ModelMerger.Merge([model, model]);
        }

        Assert.Equal(1L << 34, model.Posterior.Observations);
        Assert.Equal(["0", "1"], model.GetMapTrees().Single().Contexts);
    }

    [Fact]
    public void Overlapping_shards_of_a_series_give_its_model()
    {
        double[] values = ExampleSeries.Regimes(500, 1).Values;
        ArModel Fit(double[] part, double? tau = 1) =>
            ArModel.Fit(
                new Series("x", part),
                new ArOptions
                {
                    Order = 2,
                    Threshold = [0],
                    Tau = tau,
                }
            );
        Assert.Equal(
            Fit(values).LogEvidence,
            ((ArModel)ModelMerger.Merge([Fit(values[..200]), Fit(values[190..])])).LogEvidence,
            1e-9
        );
        Assert.Equal(
            "SettingsMismatch",
            Assert
                .Throws<BctException>(() => ModelMerger.Merge([Fit(values[..200], null), Fit(values[190..], null)]))
                .Id
        );
    }

    [Theory]
    [InlineData(3, null, 0.5, false, "-Depth")]
    [InlineData(2, 0.9, 0.5, false, "-Beta")]
    [InlineData(2, null, 1, false, "-Concentration")]
    [InlineData(2, null, 0.5, true, "-PadStart")]
    public void Other_settings_must_match(int depth, double? beta, double concentration, bool padded, string named)
    {
        var data = new Case(
            2,
            2,
            [
                [0, 1, 1, 0, 1],
            ]
        );
        Assert.Contains(
            named,
            Assert
                .Throws<BctException>(() =>
                    ModelMerger.Merge([data.Fit(), new Case(2, depth, data.Runs, padded, beta, concentration).Fit()])
                )
                .Message
        );
    }

    [Fact]
    public void A_file_read_in_parts_gives_the_models_of_its_records() =>
        Gen.Select(Case.Run(5, 150, 900).Array[1, 3], Gen.OneOfConst(0, 2, 9), Gen.Bool, Gen.Int[16, 400])
            .ForAll(120, input =>
            {
                (int[][] records, int depth, bool padded, int partLength) = input;
                string path = Path.GetTempFileName();
                File.WriteAllLines(
                    path,
                    records.SelectMany(
                        (record, i) =>
                            record
                                .Select(code => "ACgTN"[code])
                                .Concat("ACGTACGTACGT")
                                .Chunk(60)
                                .Select(line => new string(line))
                                .Prepend($">r{i}")
                    )
                );
                var options = new ModelOptions { Depth = depth, PadStart = padded };
                Model[] whole = [.. DataFile.ReadSequences(path).Select(sequence => Model.Fit(sequence, options))];
                Model[] streamed =
                [
                    .. StreamingFit.Of(
                        FileParts.Read(path, new ReadOptions(), Work.None, partLength),
                        options,
                        Work.None
                    ),
                ];
                File.Delete(path);

                Assert.Equal(
                    whole.Select(model => (model.Name, model.Observations, model.SymbolCount)),
                    streamed.Select(model => (model.Name, model.Observations, model.SymbolCount))
                );
                Assert.Equal(
                    whole.Select(model => model.LogEvidence),
                    streamed.Select(model => model.LogEvidence),
                    (a, b) => Math.Abs(a - b) < 1e-8
                );
                Assert.Equal(
                    Lookahead.Predict(whole[^1])[0].Probability,
                    Lookahead.Predict(streamed[^1])[0].Probability,
                    1e-10
                );
            });
}
