using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bct.Tests;

public class RandomSourceTests
{
    private const int Draws = 400_000;

    [Fact]
    public void Normals_have_their_law_and_are_uncorrelated()
    {
        var random = new RandomSource(1);
        double[] draws = [.. Enumerable.Range(0, Draws).Select(_ => random.Normal())];
        Assert.All((double[])[-3, -1, 0, 2], x =>
            Seeded.AssertFrequency(Normal.CDF(0, 1, x), draws.Average(draw => draw < x ? 1.0 : 0), Draws)
        );
        Assert.Equal(0, Correlation.Pearson(draws[1..], draws[..^1]), 4 / Math.Sqrt(Draws));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.5)]
    [InlineData(1.5)]
    [InlineData(300)]
    public void Gammas_have_their_law_as_the_first_draw_of_each_stream(double shape)
    {
        double[] draws = [.. Enumerable.Range(0, Draws).Select(stream => new RandomSource(1, stream).Gamma(shape))];
        Assert.All((double[])[0.1, 0.95, 1.1], times =>
            Seeded.AssertFrequency(
                Gamma.CDF(shape, 1, times * shape),
                draws.Average(draw => draw < times * shape ? 1.0 : 0),
                Draws
            )
        );
    }
}
