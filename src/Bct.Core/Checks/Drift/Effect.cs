using Bct.Leaves;
using MathNet.Numerics.Distributions;
using Shared = Bct.Checks.SharedContexts.Shared;

namespace Bct.Checks;

/// <summary>
/// The total variation between the baseline's and the new data's next-symbol laws, averaged over the new data's
/// contexts. Each point counts in the shortest context that is sufficient in both, or else the longest that both have.
/// </summary>
internal readonly record struct Effect(double Size, double StandardError)
{
    // A difference of so many standard errors is a change, and no accident.
    private const double ClearErrors = 4;

    /// <summary>What the size exceeds, but for this chance.</summary>
    public double Least(double alpha) => Size + (Normal.InvCDF(0, 1, alpha) * StandardError);

    /// <param name="countsNewSymbols">Whether symbols that the baseline lacks are part of the new law.</param>
    public static Effect Of(SharedContexts contexts, bool countsNewSymbols, Work work) =>
        Of(Contrasts(contexts, countsNewSymbols, work));

    /// <param name="contexts">The contrasts of each. No point is in two.</param>
    public static Effect Of(IEnumerable<Contrast[]> contexts)
    {
        double points = 0;
        double sum = 0;
        double clear = 0;
        double variance = 0;
        foreach (Contrast[] contrasts in contexts)
        {
            double count = contrasts.Length == 0 ? 0 : contrasts[0].AfterTotal;
            points += count;
            foreach (Contrast contrast in contrasts)
            {
                double part = count * Debiased(contrast) / 2;
                sum += part;
                clear += Math.Abs(contrast.Difference) > ClearErrors * Math.Sqrt(contrast.Variance) ? part : 0;

                // What one symbol gains another loses, which doubles the variance of the sum.
                variance += 2 * Math.Pow(count / 2, 2) * contrast.Variance;
            }
        }

        // Data that is closer to the baseline than chance, as a copy of it is, must not cancel the clear changes.
        return points == 0
            ? default
            : new Effect(Math.Min(Math.Max(sum, clear) / points, 1), Math.Sqrt(variance) / points);
    }

    private static IEnumerable<Contrast[]> Contrasts(SharedContexts contexts, bool countsNewSymbols, Work work)
    {
        var pending = new Stack<Shared>([contexts.Root]);
        while (pending.TryPop(out Shared? context))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            List<Shared> children =
                context.IsSufficient && contexts.IsSufficientAfter(context) ? [] : contexts.Children(context);
            children.ForEach(pending.Push);
            SymbolCount[] own = Less(contexts.After(context), children.SelectMany(contexts.After));
            yield return Contrast.Of(
                contexts.Before(context),
                countsNewSymbols ? own : contexts.WithoutNewSymbols(own)
            );
        }
    }

    /// <summary>
    /// Frequencies differ by chance, so their distance is too large. The term taken off has the same mean as that
    /// distance when nothing changed, and fades to nothing for a change of three standard errors.
    /// </summary>
    private static double Debiased(Contrast contrast)
    {
        double difference = contrast.Difference;
        double variance = contrast.Variance;
        return variance == 0
            ? 0
            : Math.Abs(difference)
                - (2 * Math.Sqrt(variance / Math.PI) * Math.Exp(-difference * difference / (2 * variance)));
    }

    private static SymbolCount[] Less(SymbolCount[] row, IEnumerable<SymbolCount> taken)
    {
        Dictionary<int, long> left = row.ToDictionary(entry => entry.Symbol, entry => entry.Count);
        foreach ((int symbol, long count) in taken)
        {
            left[symbol] -= count;
        }

        return [.. row.Select(entry => entry with { Count = left[entry.Symbol] }).Where(entry => entry.Count > 0)];
    }
}
