using Bct.Inference;
using CsCheck;

namespace Bct.Tests;

public class UpdateTests
{
    private static readonly Gen<(Case, (int[] Run, bool IsNew)[])> Updates = Case.Any.SelectMany(data =>
        Gen.Select(Case.Run(data.Symbols, 1, 60), Gen.Bool).Array[1, 5].Select(more => (data, more))
    );

    [Fact]
    public void Updating_gives_the_model_of_a_refit() => Updates.ForAll(150, input =>
        {
            (Case data, var more) = input;
            data = data.Beta < 0.5 ? data with { Beta = null } : data;
            Model model = data.Fit();
            _ = model.GetMapTrees().Single();
            foreach ((int[] run, bool isNew) in more)
            {
                model.Update(data.SequenceOf(run), isNew);
                data = isNew ? data with { Runs = [.. data.Runs, run] } : data.Then(run);
            }

            AssertSame(data, model);
        });

    [Fact]
    public void A_cancelled_update_leaves_the_model_as_it_was_and_able_to_go_on() =>
        Case
            .Any.Where(data => !(data.Beta < 0.5))
            .ForAll(60, data =>
            {
                Model model = data.Fit();
                using var stop = new CancellationTokenSource();
                var random = new Random(1);
                int[] more = [.. Enumerable.Range(0, 900).Select(_ => random.Next(data.Symbols))];
                var work = new Work
                {
                    Cancellation = stop.Token,
                    Progress = new Reporter(progress =>
                    {
                        if (progress.Fraction > 0.1)
                        {
                            stop.Cancel();
                        }
                    }),
                };

                Assert.Throws<OperationCanceledException>(() => model.Update(data.SequenceOf(more), work: work));
                AssertSame(data, model);
                model.Update(data.SequenceOf(more[..9]));
                AssertSame(data.Then(more[..9]), model);
            });

    [Fact]
    public void Earlier_results_and_the_fitted_sequence_stay_as_they_were()
    {
        var data = new Case(
            2,
            12,
            [
                [.. Enumerable.Range(0, 50).Select(i => i % 3 / 2)],
            ]
        );
        var sequence = data.Sequence;
        Model model = Model.Fit(sequence, data.Options),
            other = Model.Fit(sequence, data.Options);
        Tree before = model.GetMapTrees().Single();
        model.Update(data.SequenceOf([1, 1, 1]));
        other.Update(data.SequenceOf([0, 0, 0]));
        Assert.Equal(38, before.Observations);
        AssertSame(data.Then(1, 1, 1), model);
    }

    private static void AssertSame(Case data, Model model)
    {
        var plain = new PlainModel(data);
        TrieBuilderTests.AssertCounts(plain, model);
        Assert.Equal(plain.LogEvidence, model.LogEvidence, 1e-8);
        Assert.Equal(
            data.Fit().GetMapTrees(4).Select(tree => tree.LogPosterior),
            model.GetMapTrees(4).Select(tree => tree.LogPosterior),
            (a, b) => Math.Abs(a - b) < 1e-8
        );
    }

    private sealed class Reporter(Action<WorkProgress> report) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => report(value);
    }
}
