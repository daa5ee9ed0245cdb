using Bct.Data;
using Bct.Inference;
using Bct.Prediction;
using Bct.Reading;
using Bct.Samples;
using Bct.Shards;
using Bct.Simulation;
using CsCheck;

namespace Bct.Tests;

public class TuningTests
{
    private static readonly ModelOptions Tune = new() { Tune = true };

    [Fact]
    public void The_surface_has_the_evidence_of_the_plain_model() => Case.Any.ForAll(120, data =>
        {
            Model model = data.Fit();
            SymbolPrior[] priors = [new(null, 0.5), new(0.3, 1e-5), new(0.999, 40), new(0.01, 0.02)];

            double[] found = new EvidenceSurface(model.Posterior.Trie, model.Leaves.Counts, null, Work.None).At(priors);

            foreach ((SymbolPrior prior, double evidence) in priors.Zip(found))
            {
                var plain = new PlainModel(data with { Beta = prior.Beta, Concentration = prior.Concentration });
                Assert.Equal(plain.LogEvidence, evidence, 1e-5);
            }
        });

    [Fact]
    public void The_surface_of_a_large_trie_has_the_evidence_of_the_model()
    {
        var options = new ModelOptions { Beta = 0.6, Concentration = 2 };
        var model = Model.Fit(Simulator.Sequence(ExampleChains.Ternary(), 200_000, seed: 1), options);
        var surface = new EvidenceSurface(model.Posterior.Trie, model.Leaves.Counts, null, Work.None);
        Assert.Equal(model.LogEvidence, surface.At(new SymbolPrior(0.6, 2))[0], 1e-3);
    }

    [Theory]
    [InlineData("Service")]
    [InlineData("Ternary")]
    [InlineData("Bimodal")]
    public void No_prior_of_a_grid_beats_the_tuned_one(string name)
    {
        var sequence = (Sequence)Dataset.Named(name).Load();
        double best = (
            from beta in new[] { 0.1, 0.3, 0.5, 0.65, 0.8, 0.9, 0.99 }
            from power in Enumerable.Range(-14, 20)
            select Model
                .Fit(sequence, new ModelOptions { Beta = beta, Concentration = Math.Exp(power / 2.0) })
                .LogEvidence
        ).Max();

        Assert.InRange(Model.Fit(sequence, Tune).LogEvidence, best - 0.05, 0);
    }

    [Fact]
    public void A_tuned_model_is_the_exact_model_of_its_values_and_no_worse_than_the_default() =>
        Case.Any.ForAll(150, data =>
        {
            var options = new ModelOptions { Depth = data.Depth, PadStart = data.Padded };

            var tuned = Model.Fit(data.Sequence, options with { Tune = true });

            var plain = new PlainModel(
                data with
                {
                    Beta = tuned.Posterior.Prior.GivenBeta,
                    Concentration = tuned.Concentration,
                }
            );
            Assert.True(tuned.Tuned);
            Assert.Equal(plain.LogEvidence, tuned.LogEvidence, 1e-6);
            Assert.InRange(tuned.LogEvidence, Model.Fit(data.Sequence, options).LogEvidence - 0.01, 0);
        });

    [Fact]
    public void What_is_given_is_not_tuned()
    {
        Sequence log = Service(3000);

        var givenBeta = Model.Fit(log, Tune with { Beta = 0.95 });
        var givenConcentration = Model.Fit(log, Tune with { Concentration = 0.5 });

        Assert.Equal(0.95, givenBeta.Beta);
        Assert.InRange(givenBeta.Concentration, 1e-4, 0.05);
        Assert.Equal(0.5, givenConcentration.Concentration);
        Assert.InRange(givenConcentration.Beta, 0.5, 0.999);
        Assert.False(Model.Fit(log, Tune with { Beta = 0.95, Concentration = 0.5 }).Tuned);
    }

    [Fact]
    public void Random_bytes_have_no_memory_and_a_flat_prior()
    {
        foreach (int seed in Enumerable.Range(0, 20))
        {
            byte[] bytes = new byte[2048];
            new Random(seed).NextBytes(bytes);

            var model = Model.Fit(DataValues.ToSequence(bytes, "bytes"), Tune);

            Assert.InRange(model.Concentration, 10, 1000);
            Assert.InRange(model.GetOrder()[0].Probability, 0.97, 1);
        }
    }

    [Fact]
    public void An_update_keeps_the_values_and_a_merge_tunes_again()
    {
        Sequence first = Service(2000, seed: 1);
        Sequence second = Service(6000, seed: 2);
        var whole = Model.Fit(Pooling.Of("both", [first, second]), Tune);
        var updated = Model.Fit(first, Tune);
        double before = updated.Concentration;

        var merged = (Model)ModelMerger.Merge([updated, Model.Fit(second, Tune)]);
        updated.Update(second, newRun: true);

        Assert.Equal((true, whole.Beta, whole.Concentration), (merged.Tuned, merged.Beta, merged.Concentration));
        Assert.Equal((true, before), (updated.Tuned, updated.Concentration));
        Assert.NotEqual(before, whole.Concentration);
        Assert.Contains(
            "-Tune",
            Assert.Throws<BctException>(() => ModelMerger.Merge([whole, Model.Fit(first)])).Message
        );
    }

    [Fact]
    public void A_streamed_fit_is_tuned_on_the_whole()
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, string.Concat(Simulator.Sequence(ExampleChains.Bimodal(), 5000, seed: 1).GetSymbols()));
        var whole = Model.Fit(DataFile.ReadSequences(path).Single(), Tune);

        Model streamed = StreamingFit
            .Of(FileParts.Read(path, new ReadOptions(), Work.None, 700), Tune, Work.None)
            .Single();

        File.Delete(path);
        Assert.Equal((true, whole.Beta, whole.Concentration), (streamed.Tuned, streamed.Beta, streamed.Concentration));
        Assert.Equal(Lookahead.Predict(whole)[0].Probability, Lookahead.Predict(streamed)[0].Probability, 1e-10);
    }

    [Fact]
    public void A_test_of_prediction_tunes_on_its_training_part_alone()
    {
        Sequence log = Service(4000);
        var training = Model.Fit(new Sequence("first", log.Alphabet, log.Codes, [new Run(0, 1000, 0)], 0), Tune);

        PredictionScore tuned = PredictionTest.Split(log, 1000, Tune).Score();

        Assert.Equal(PredictionTest.Split(log, 1000, training.Options).Score().LogLoss, tuned.LogLoss);
        Assert.NotEqual(Model.Fit(log, Tune).Concentration, training.Concentration);
    }

    [Fact]
    public void A_rejected_default_warns_once_of_a_gain_that_tuning_reaches()
    {
        Sequence log = Service(3000);
        double gain = Model.Fit(log, Tune).LogEvidence - Model.Fit(log).LogEvidence;

        string warning = Assert.Single(Warnings(log, new ModelOptions()));

        Assert.Contains("-Tune", warning);
        Assert.InRange(double.Parse(warning.Split("at least ")[1].Split(' ')[0], null), gain / 2, gain);
        Assert.Empty(Warnings(log, Tune));
        Assert.Empty(Warnings(log, new ModelOptions { Tune = false }));
        Assert.Empty(Warnings(log, new ModelOptions { Concentration = 0.5 }));
    }

    [Theory]
    [InlineData("Lambda")]
    [InlineData("Ternary")]
    [InlineData("Bimodal")]
    public void The_data_of_the_papers_gets_no_warning(string name) =>
        Assert.Empty(Warnings((Sequence)Dataset.Named(name).Load(), new ModelOptions()));

    [Fact]
    public void A_shift_register_of_two_symbols_rejects_the_default()
    {
        List<int> bits = [1, 0, 0, 0, 0, 0, 0];
        while (bits.Count < 2000)
        {
            bits.Add(bits[^7] ^ bits[^6]);
        }

        Assert.Single(Warnings(DataValues.ToSequence(bits.ToArray(), "register"), new ModelOptions()));
    }

    internal static Sequence Service(int length, int seed = 1) =>
        Simulator.Sequence(ExampleChains.Service(), length, seed);

    private static List<string> Warnings(Sequence sequence, ModelOptions options)
    {
        List<string> warnings = [];
        Model.Fit(sequence, options, new Work { Warning = warnings.Add });
        return warnings;
    }
}
