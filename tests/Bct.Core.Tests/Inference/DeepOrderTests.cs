using Bct.Inference;

namespace Bct.Tests;

public class DeepOrderTests
{
    [Theory]
    [InlineData(4, null)]
    [InlineData(2, 0.9)]
    [InlineData(7, 0.95)]
    public void The_far_tail_is_that_of_a_model_too_shallow_to_need_one(int symbols, double? beta)
    {
        // Padding scores the same symbols at every depth, and below the data a deeper bound only adds unseen contexts.
        var random = new Random(1);
        int[] run = [.. Enumerable.Range(0, 25).Select(i => i % 3 == 0 ? random.Next(symbols) : i % 2)];
        OrderProbability[] Orders(int depth) => [.. new Case(symbols, depth, [run], true, beta).Fit().GetOrder()];
        OrderProbability[] deep = Orders(400);
        Assert.Equal(1, deep.Sum(order => order.Probability), 1e-12);
        Assert.Equal(
            Orders(35)[..^1].Select(order => order.LogProbability),
            deep[..35].Select(order => order.LogProbability),
            (a, b) => Math.Abs(a - b) < 1e-9
        );

        // Far down, one more level is one more unseen context that splits, by any of the symbols.
        double step = Math.Log(symbols * (1 - (beta ?? 1 - Math.Pow(2, 1 - symbols))));
        Assert.All(Enumerable.Range(45, 354), order =>
            Assert.Equal(step, deep[order + 1].LogProbability - deep[order].LogProbability, 1e-7)
        );
        Assert.Equal(deep[399].LogProbability + step - Math.Log(1 - Math.Exp(step)), deep[400].LogProbability, 1e-9);
    }
}
