using System.Runtime.Intrinsics;
using Bct.Prediction;
using CsCheck;

namespace Bct.Tests;

public class ScaledOddsTests
{
    [Fact]
    public void One_number_and_eight_follow_the_sum_of_logarithms_out_and_back() =>
        Gen.Select(Gen.Double[-1500, 1500], Gen.Double[-50, 50].Array[0, 40])
            .ForAll(200, input =>
            {
                (double log, double[] steps) = input;
                var one = ScaledOdds.FromLog(log);
                var eight = new ScaledOdds.Wide(one);
                double back = -(log + steps.Sum()) / 100;

                foreach (double step in steps.Concat(Enumerable.Repeat(back, 100)))
                {
                    log += step;
                    one.Multiply(Math.Exp(step));
                    eight.Multiply(Vector512.Create(Math.Exp(step)));

                    double against = Math.Exp(LogMath.OfOdds(-log));
                    Assert.Equal(against, one.Against, 1e-10);
                    Assert.Equal(against, 1 / (1 + eight.Value[7]), 1e-10);
                }
            });
}
