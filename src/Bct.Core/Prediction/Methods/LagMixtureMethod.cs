using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Prediction;

/// <summary>
/// The mixture of lags of Raftery (1985), or Berchtold's (1996) with a matrix for each, of the order with the best BIC.
/// </summary>
internal sealed class LagMixtureMethod : SymbolMethod
{
    // Passes over the data that a fit of one order is expected to take.
    private const int Passes = 50;

    private readonly double[] weights = [];
    private readonly double[] marginal = [];
    private readonly int[] past;

    // By lag and earlier symbol. Each row has one more observation, which is spread as the symbols are overall.
    private readonly ((int To, double Probability)[] Seen, double Spread)?[][] rows = [];

    public LagMixtureMethod(Model model, PredictionMethod method, Work work)
        : base(model)
    {
        RequireFeasible(method, model, Passes * ContextTable.MostEntries(model) * model.Depth * model.Depth / 2);
        bool isShared = method == PredictionMethod.Mtd;
        double perParameter = Math.Log(Math.Max(model.Observations, 1));
        double bestBic = double.PositiveInfinity;
        LagMixture? best = null;
        LagMixture? mixture = null;
        foreach (ContextTable table in ContextTable.All(model, work))
        {
            if (table.Order == 0)
            {
                SymbolCount[] row = table.Rows[0];
                marginal = ContextTable.Smoothed(row, Symbols);
                double log = row.Sum(entry => entry.Count * Math.Log((double)entry.Count / model.Observations));
                bestBic = (perParameter * (row.Length - 1)) - (2 * log);
                continue;
            }

            LagMixture? shorter = mixture;
            mixture = new LagMixture(table, Symbols, isShared);
            mixture.Fit(shorter, ((perParameter * mixture.Parameters) - bestBic) / 2, work);
            double bic = (perParameter * mixture.Parameters) - (2 * mixture.LogLikelihood);
            work.Note(
                $"{model.Name}: {method} of order {table.Order}: log likelihood {mixture.LogLikelihood:F3}, "
                    + $"BIC {bic:F3}."
            );
            if (bic < bestBic)
            {
                bestBic = bic;
                best = mixture;
            }
        }

        if (best is not null)
        {
            weights = best.Weights;
            rows = RowsOf(best, isShared);
        }

        past = new int[weights.Length];
    }

    public override string Description =>
        weights.Length < 2
            ? $"order {weights.Length}"
            : $"order {weights.Length}, lag weights "
                + $"{string.Join(' ', weights.Select(weight => PlainText.Number(Math.Round(weight, 2))))}";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Predict(Codes text, int position, double[] law)
    {
        ReadPast(text, position, past);
        Array.Clear(law);
        double spread = past.Length == 0 ? 1 : 0;
        for (int lag = 0; lag < past.Length; lag++)
        {
            if (past[lag] == Unknown || rows[lag][past[lag]] is not { } row)
            {
                spread += weights[lag];
                continue;
            }

            spread += weights[lag] * row.Spread;
            foreach ((int to, double probability) in row.Seen)
            {
                law[to] += weights[lag] * probability;
            }
        }

        for (int symbol = 0; symbol < law.Length; symbol++)
        {
            law[symbol] += spread * marginal[symbol];
        }
    }

    private ((int, double)[], double)?[][] RowsOf(LagMixture mixture, bool isShared)
    {
        var matrices = new ((int, double)[], double)?[weights.Length][];
        for (int lag = 0; lag < matrices.Length; lag++)
        {
            matrices[lag] = isShared && lag > 0 ? matrices[0] : new ((int, double)[], double)?[Symbols + 1];
        }

        foreach (((int lag, int from), (int To, double Count)[] row) in mixture.Rows())
        {
            double total = row.Sum(cell => cell.Count) + 1;
            matrices[lag][from] = (Array.ConvertAll(row, cell => (cell.To, cell.Count / total)), 1 / total);
        }

        return matrices;
    }
}
