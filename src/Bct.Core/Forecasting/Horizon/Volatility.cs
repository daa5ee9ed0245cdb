using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Forecasting;

/// <summary>An error of one step, and the deviation that the model's regime gave it.</summary>
internal readonly record struct Residual(double Error, double Spread);

/// <summary>
/// Lets the spread follow the recent errors, by the recursion of Glosten, Jagannathan and Runkle (1993) with Student
/// noise. A grid of such filters, on the errors as they are and in units of their regimes' spreads, is weighed by
/// likelihood against the model's own law.
/// </summary>
internal sealed class Volatility
{
    /// <summary>Fewer errors say nothing of a spread's changes.</summary>
    public const int FewestErrors = 40;

    // The model's law allows for its own doubts, and so stays unless a filter is better by about this many nats.
    private const double ModelLead = 3;

    // The rest have next to no weight.
    private const int MostKept = 8;

    // No error counts for more than five deviations, so that one outlier does not widen all that follows.
    private const double MostSquare = 25;

    // How much of a variance is left a step later, how much an error adds to it, and how much of that only falls do.
    private static readonly double[] Persistences = [0.9, 0.96, 0.985];
    private static readonly double[] Reactions = [0.05, 0.1, 0.16];
    private static readonly double[] Leverages = [0, 0.5, 1];

    // Heavy, moderate and nearly normal tails.
    private static readonly double[] Freedoms = [4, 8, 30];

    private readonly (double Weight, Filter Filter, double Freedom)[] kept;

    /// <param name="regimeCost">
    /// In nats, how much the regimes' spreads are flattered by having seen these errors.
    /// </param>
    public Volatility(Residual[] residuals, double regimeCost)
    {
        (double, double, double)[] changing =
        [
            .. from persistence in Persistences
            from reaction in Reactions
            from leverage in Leverages
            select (persistence, reaction, leverage),
        ];
        List<(double LogWeight, Filter Filter, double Freedom)> all = [];
        foreach (bool byRegime in (bool[])[false, true])
        {
            double usual = residuals.Average(residual =>
                Math.Pow(residual.Error / (byRegime ? residual.Spread : 1), 2)
            );
            foreach (
                (double persistence, double reaction, double leverage) in usual > 0 ? changing.Append((0, 0, 0)) : []
            )
            {
                // The two units halve the prior, and a steady spread has half of each.
                double logPrior =
                    -Math.Log(4.0 * Freedoms.Length * (reaction > 0 ? changing.Length : 1))
                    - (byRegime ? regimeCost : 0);
                var filter = new Filter(byRegime, usual, persistence, reaction, leverage);
                all.AddRange(filter.Fit(residuals).Zip(Freedoms, (log, freedom) => (log + logPrior, filter, freedom)));
            }
        }

        double ofModel =
            ModelLead
            - regimeCost
            - residuals.Sum(residual =>
                (Math.Pow(residual.Error / residual.Spread, 2) / 2) + Math.Log(residual.Spread * Math.Sqrt(2 * Math.PI))
            );
        var best = all.Where(one => double.IsFinite(one.LogWeight))
            .OrderByDescending(one => one.LogWeight)
            .Take(MostKept)
            .ToArray();
        double total = LogMath.Sum([
            double.IsNaN(ofModel) ? double.NegativeInfinity : ofModel,
            .. best.Select(one => one.LogWeight),
        ]);
        kept = Array.ConvertAll(best, one => (Math.Exp(one.LogWeight - total), one.Filter, one.Freedom));
        Share = Math.Min(kept.Sum(one => one.Weight), 1);
    }

    /// <summary>The weight of the filters; the rest is that of the model's own law.</summary>
    public double Share { get; }

    /// <summary>The weight of those in which the spread changes.</summary>
    public double ChangingShare => kept.Where(one => one.Filter.Changes).Sum(one => one.Weight);

    /// <summary>The laws of the next value, with their weights.</summary>
    public IEnumerable<(double Weight, StudentLaw Law)> Laws(double centre, double spread) =>
        kept.Select(one => (one.Weight, new StudentLaw(one.Freedom, centre, one.Filter.Scale(spread, one.Freedom))));

    /// <summary>
    /// How much of an unusual spread is left a step later. That of a regime is taken to fade the fastest.
    /// </summary>
    public double Persistence =>
        Persistences[0] + kept.Sum(one => one.Weight * Math.Max(one.Filter.Persistence - Persistences[0], 0));

    public void Learn(Residual residual)
    {
        foreach (Filter filter in kept.Select(one => one.Filter).Distinct())
        {
            filter.Learn(residual);
        }
    }

    private sealed class Filter(bool byRegime, double mean, double persistence, double reaction, double leverage)
    {
        private readonly double usual = mean;
        private double variance = mean;

        public double Persistence => persistence;

        public bool Changes => reaction > 0;

        /// <summary>Of a Student law with the present variance.</summary>
        public double Scale(double spread, double freedom) =>
            (byRegime ? spread : 1) * Math.Sqrt(variance * (freedom - 2) / freedom);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Learn(Residual residual)
        {
            double error = residual.Error / (byRegime ? residual.Spread : 1);
            double weight = reaction * (error < 0 ? 1 + leverage : 1 - leverage);
            variance =
                ((1 - persistence) * usual)
                + ((persistence - reaction) * variance)
                + (weight * Math.Min(error * error, MostSquare * variance));
        }

        /// <summary>Learns the errors, and returns their log likelihood for each weight of the tails.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double[] Fit(Residual[] residuals)
        {
            double[] tails = new double[Freedoms.Length];
            double logScales = 0;
            foreach (Residual residual in residuals)
            {
                double square = variance * (byRegime ? residual.Spread * residual.Spread : 1);
                logScales += Math.Log(square) / 2;
                for (int i = 0; i < tails.Length; i++)
                {
                    tails[i] += Math.Log(1 + (residual.Error * residual.Error / square / (Freedoms[i] - 2)));
                }

                Learn(residual);
            }

            double Peak(double freedom) => new StudentLaw(freedom, 0, Math.Sqrt((freedom - 2) / freedom)).LogDensity(0);
            return
            [
                .. Freedoms.Select(
                    (freedom, i) => (residuals.Length * Peak(freedom)) - logScales - ((freedom + 1) / 2 * tails[i])
                ),
            ];
        }
    }
}
