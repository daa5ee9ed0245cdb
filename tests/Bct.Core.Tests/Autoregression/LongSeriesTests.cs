using Bct.Autoregression;
using Bct.Data;

namespace Bct.Tests;

public class LongSeriesTests
{
    [Fact]
    public void A_search_that_starts_from_a_sample_finds_what_the_full_one_does()
    {
        var random = new RandomSource(1);
        double last = 0;
        var series = new Series(
            "long",
            [
                .. Enumerable
                    .Range(0, 40_000)
                    .Select(_ => last = (last > 0.4 ? -0.5 * last : 0.7 * last) + random.Normal()),
            ]
        );

        // The paper's prior states the model, and every threshold is then tried on all the values.
        var full = ArModel.Fit(series, new() { Depth = 3, Tau = 1 });
        var quick = ArModel.Fit(series, new() { Depth = 3 });

        Assert.Equal(full.Threshold, quick.Threshold);
        Assert.Equal(0.4, Assert.Single(quick.Threshold), 0.05);
    }
}
