using Bct.Checks;
using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Reading;
using Bct.Tries;
using CsCheck;

namespace Bct.Tests;

public class DepthUseTests
{
    [Fact]
    public void The_loss_is_that_of_a_shallower_model_of_the_same_points() =>
        Case
            .Small.Where(data => data.Depth > 0)
            .ForAll(150, data =>
            {
                Model model = data.Fit();
                var points = TrieInput.Of(data.Sequence, data.Depth, data.Padded);
                foreach (int depth in Enumerable.Range(0, data.Depth + 1))
                {
                    var shallow = Model.Of("shallow", points with { Depth = depth }, model.Options, Work.None);
                    Assert.Equal(
                        model.LogEvidence - shallow.LogEvidence,
                        DepthUse.Loss(model.Posterior, depth, Work.None),
                        1e-6
                    );
                }
            });

    [Theory]
    [InlineData(10, 2)]
    [InlineData(40, 0)]
    public void Order_and_entropy_warn_when_the_depth_runs_out(int depth, int expected)
    {
        var random = new Random(1);
        string spikes = string.Concat(Enumerable.Range(0, 600).Select(_ => new string('0', random.Next(20, 26)) + "1"));
        var model = Model.Fit(
            DataValues.ToSequence(spikes.ToCharArray(), "neuron"),
            new ModelOptions { Depth = depth, Beta = 0.9 }
        );
        List<string> warnings = [];
        var work = new Work { Warning = warnings.Add };

        model.GetOrder(work);
        EntropyPosterior.Of(model, new EntropyOptions { Count = 10, Seed = 1 }, work);

        Assert.Equal(expected, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains("-Depth 10", warning));
    }

    [Fact]
    public void An_order_that_may_come_of_a_stated_beta_says_so()
    {
        var model = Model.Fit(TuningTests.Service(20_000), new ModelOptions { Beta = 0.3, Concentration = 0.01 });
        List<string> warnings = [];

        model.GetOrder(new Work { Warning = warnings.Add });

        Assert.Contains("Beta 0.3 also splits", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void The_bound_on_the_order_of_a_sparse_log_holds_at_its_true_order(int most, bool passes) =>
        Assert.Equal(
            passes,
            SequenceCheck.Run(TuningTests.Service(20_000), new CheckOptions { MaxOrder = most }).Passed
        );

    [Fact]
    public void Random_bytes_pass_a_bound_of_no_memory_unless_the_prior_is_given()
    {
        byte[] bytes = new byte[2048];
        new Random(1).NextBytes(bytes);
        Sequence sequence = DataValues.ToSequence(bytes, "bytes");
        var options = new CheckOptions
        {
            MaxOrder = 0,
            MinEntropy = 7.9,
            Unit = InformationUnit.Bits,
        };

        Assert.True(SequenceCheck.Run(sequence, options).Passed);
        Assert.False(
            SequenceCheck.Run(sequence, options with { Fit = new ModelOptions { Concentration = 0.5 } }).Passed
        );
    }
}
