using Bct.Inference;
using Bct.Tries;
using CsCheck;

namespace Bct.Tests;

public class ShortFitTests
{
    private static readonly Gen<Case> Short = Case
        .Any.Select(data => data with { Padded = false, Concentration = 0.5 })
        .Where(data => ShortFit.Of(TrieInput.Of(data.Sequence, data.Depth, false), Deferring(data)) is not null);

    private static ModelOptions Deferring(Case data) => data.Options with { DefersTrie = true };

    [Fact]
    public void The_evidence_is_the_tries_to_the_last_bit() => Short.ForAll(300, data =>
        {
            static object Facts(Model model) =>
                (
                    model.LogEvidence,
                    model.RootLogRatio,
                    model.Observations,
                    model.Depth,
                    model.Beta,
                    model.Concentration,
                    model.PadStart,
                    model.OpenRun
                );

            Model model = Model.Fit(data.Sequence, Deferring(data));
            object before = Facts(model);
            Assert.Equal(Facts(data.Fit(BuildPath.Packed)), before);
            _ = model.Posterior;
            Assert.Equal(before, Facts(model));
        });

    [Fact]
    public void An_update_continues_the_run() => Short.ForAll(50, data =>
        {
            Model model = Model.Fit(data.Sequence, Deferring(data));
            model.Update(data.SequenceOf([1, 0, 1]));
            Assert.Equal(new PlainModel(data.Then(1, 0, 1)).LogEvidence, model.LogEvidence, 1e-9);
        });
}
