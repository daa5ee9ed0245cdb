using CsCheck;

namespace Bct.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same generated values in every run. CsCheck's own seed fixes only the first.
    /// </summary>
    public static void ForAll<T>(this Gen<T> generator, int count, Action<T> check)
    {
        var random = new PCG(1, 20261220);
        for (int i = 0; i < count; i++)
        {
            T value = generator.Generate(random, null, out _);
            Gen.Const(value).Sample(check, iter: 1, threads: 1, print: item => item.ToString());
        }
    }

    /// <summary>
    /// Asserts that a frequency lies within five standard errors of a probability, with draws worth so many independent
    /// ones.
    /// </summary>
    public static void AssertFrequency(double probability, double frequency, double draws) =>
        Assert.Equal(probability, frequency, (5 * Math.Sqrt(probability * (1 - probability) / draws)) + (3 / draws));
}
