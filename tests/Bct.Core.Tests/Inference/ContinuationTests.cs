using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Storage;

namespace Bct.Tests;

/// <summary>Numbers that arrive in pieces, with gaps anywhere, give the model of them all.</summary>
public class ContinuationTests
{
    private static readonly ArOptions Fixed = new()
    {
        Depth = 2,
        Order = 2,
        Threshold = [0],
        Tau = 1,
        Lambda = 1,
    };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Pieces_of_a_transformed_series_give_the_whole_model(int seed)
    {
        var random = new Random(seed);
        double[] values =
        [
            .. Enumerable.Range(0, 150).Select(i => i > 20 && random.Next(6) == 0 ? double.NaN : random.NextDouble()),
        ];
        var discretizer = new Discretizer(Transform.Difference, [0], null);
        Model Symbols(double[] part) =>
            Model.Fit(discretizer.Apply(Numbers(part), Work.None), new ModelOptions { Depth = 2 });
        ArModel Reals(double[] part) => ArModel.Fit(Numbers(part).Transformed(Transform.Difference), Fixed);

        int done = 20 + random.Next(30);
        (Model symbols, ArModel reals) = (Symbols(values[..done]), Reals(values[..done]));
        while (done < values.Length)
        {
            double[] piece = values[done..(done = Math.Min(values.Length, done + 1 + random.Next(3)))];
            if (new LaterData(reals, Work.None).IsGap(piece))
            {
                symbols.EndRun();
                reals.EndRun();
            }
            else
            {
                symbols.Update(Numbers(piece));
                reals.Update(Numbers(piece));
            }
        }

        Assert.Equal(Symbols(values).LogEvidence, symbols.LogEvidence, 1e-9);
        Assert.Equal(Reals(values).LogEvidence, reals.LogEvidence, 1e-9);
    }

    [Fact]
    public void A_value_too_large_to_square_is_refused_and_leaves_the_model()
    {
        ArModel model = ArModel.Fit(Numbers([1, 3, 2, 5, 4, 1, 2]), Fixed);
        double before = model.LogEvidence;
        Assert.Equal("OutOfRange", Assert.Throws<BctException>(() => model.Update(Numbers([1, 1e200]))).Id);
        Assert.Equal(before, model.LogEvidence);
    }

    [Fact]
    public void A_number_and_another_spelling_of_it_are_not_pooled() =>
        Assert.Equal(
            "AmbiguousSymbol",
            Assert
                .Throws<BctException>(() =>
                    Pooling.Union([Alphabet.Sorted(["1.0", "2.0"]), Alphabet.Sorted(["1.0", "x"])])
                )
                .Id
        );

    [Fact]
    public void Half_a_character_is_not_saved() =>
        Assert.Equal("BadText", Assert.Throws<BctException>(() => new PackWriter().Text("\ud83d")).Id);

    private static Series Numbers(double[] values) => DataValues.ToSeries(values, "x");
}
