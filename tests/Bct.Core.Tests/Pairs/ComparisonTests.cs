using Bct.Data;
using Bct.Inference;
using Bct.Pairs;
using Bct.Reading;

namespace Bct.Tests.Pairs;

public class ComparisonTests
{
    [Fact]
    public void Mutants_are_nearer_than_strangers_of_the_same_composition()
    {
        var random = new RandomSource(1);
        char[] wild = [.. Enumerable.Range(0, 5000).Select(_ => "ACGT"[random.Below(4)])];
        Sequence Mutant(string name, double rate, string letters = "ACGT") =>
            DataValues.ToSequence(
                Array.ConvertAll(wild, letter => random.Uniform() < rate ? letters[random.Below(4)] : letter),
                name
            );

        var rows = Comparison.Distances([
            Mutant("wild", 0),
            Mutant("copy", 0),
            Mutant("far", 0.2),
            Mutant("near", 0.05),
            Mutant("other", 1),
            Mutant("odd", 1, "AAAU"),
        ]);
        SequenceDistance[] nearest = [.. rows.Where(row => row.Name == "wild").OrderBy(row => row.Distance)];

        Assert.Equal(["copy", "near", "far", "other", "odd"], nearest.Select(row => row.Other));
        Assert.Equal(0, nearest[0].Distance, 0.02);
        Assert.Equal(1, nearest[3].Distance, 0.01);
        Assert.All(rows, row =>
            Assert.Equal(row.Distance, rows.Single(back => (back.Name, back.Other) == (row.Other, row.Name)).Distance)
        );
    }

    [Fact]
    public void The_posterior_of_a_class_is_from_the_evidence_of_both_together()
    {
        Sequence[] classes =
        [
            .. new[] { "aabaabaabbaab", "abababbabaabab" }.Select(text => DataValues.ToSequence(new[] { text }, text)),
        ];
        Sequence input = DataValues.ToSequence(new[] { "ababaab" }, "new");
        var options = new ModelOptions { Depth = 2, Tune = false };
        double Chance(Sequence known) =>
            Math.Exp(
                Model.Fit(Pooling.Of("x", [known, input]), options).LogEvidence - Model.Fit(known, options).LogEvidence
            );

        SequenceDistance first = Comparison
            .Classify([input], classes, options)
            .Single(row => row.Other == classes[0].Name);

        Assert.Equal(Chance(classes[0]) / classes.Sum(Chance), first.Posterior.Value, 1e-9);
    }

    [Fact]
    public void A_distance_is_that_of_the_class_before_its_update()
    {
        Sequence input = DataValues.ToSequence(new[] { "ababaabab" }, "new");
        var model = Model.Fit(DataValues.ToSequence(new[] { "aaabbbaaabbb" }, "class"), new ModelOptions { Depth = 2 });
        double before = Comparison.Classify([input], [model])[0].Distance;
        SequenceDistance unread = Comparison.Classify([input], [model])[0];

        model.Update(input);

        Assert.Equal(before, unread.Distance);
        Assert.NotEqual(before, Comparison.Classify([input], [model])[0].Distance);
    }
}
