using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;

namespace Bct.Prediction;

/// <summary>
/// Conditional tensor factorisation, as an average over draws of <see cref="TensorSampler"/>. The average stands in for
/// the soft classes of the authors' second stage, and the cells' laws are not clustered.
/// </summary>
internal sealed class TensorMethod : SymbolMethod
{
    // Each prediction averages so many, so more would smooth it and slow it alike.
    private const int Draws = 30;
    private const int FewestSteps = 10 * Draws;
    private const int MostSteps = 1000 * Draws;

    // The entries that all steps together may visit, unless that leaves too few steps.
    private const double Effort = 2e8;

    // The cost that RequireFeasible is told: the climb's passes for each lag, which slow as contexts grow longer.
    private const double PassesPerLag = 30;
    private const double LagsToDouble = 30;
    private const int StepsPerEntry = 4;

    private readonly List<Draw> draws = [];
    private readonly double[] marginal;
    private readonly int[] past;

    public TensorMethod(Model model, long seed, Work work)
        : base(model)
    {
        double passes = (FewestSteps + (PassesPerLag * model.Depth)) * (1 + (model.Depth / LagsToDouble));
        double classing = (double)Symbols * Symbols * Symbols * model.Depth;
        RequireFeasible(
            PredictionMethod.Ctf,
            model,
            (StepsPerEntry * passes * ContextTable.MostEntries(model)) + classing
        );
        ContextTable table = ContextTable.All(model, work).Last();
        marginal = ContextTable.Smoothed(model.Leaves.Counts.Row(model.Posterior.Trie.Root), Symbols);
        past = new int[table.Order];

        var sampler = new TensorSampler(table, Symbols, seed, work);
        sampler.Climb(work);

        // The first half of the steps are left out.
        int between = (int)Math.Clamp(Effort / (table.Entries + Symbols), FewestSteps, MostSteps) / (2 * Draws);
        for (int step = 1; step <= 2 * Draws * between; step++)
        {
            work.Report("Sampling classes", step, 2 * Draws * between);
            sampler.Step();
            if (step > Draws * between && step % between == 0)
            {
                draws.Add(new Draw(table, sampler.Classes, sampler.Concentration));
            }
        }
    }

    /// <summary>The lags that matter in most draws, with their median number of classes.</summary>
    public override string Description
    {
        get
        {
            int Median(int lag) => draws.Select(draw => draw.Classes[lag].Max() + 1).Order().ElementAt(Draws / 2);
            int[] lags = [.. Enumerable.Range(0, past.Length).Where(lag => Median(lag) > 1)];
            string listed =
                $"{string.Join(' ', lags.Select(lag => lag + 1))} with {string.Join(' ', lags.Select(Median))} classes";
            return lags.Length == 0 ? "order 0" : $"order {lags[^1] + 1}, lag{(lags.Length > 1 ? "s" : "")} {listed}";
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Predict(Codes text, int position, double[] law)
    {
        ReadPast(text, position, past);
        Array.Clear(law);
        double even = 0;
        double unseen = 0;
        foreach (Draw draw in draws)
        {
            if (draw.RowOf(past) is not { } row)
            {
                unseen++;
                continue;
            }

            double share = 1 / (row.Total + (Symbols * draw.Concentration));
            even += share * draw.Concentration;
            foreach ((int symbol, long count) in row.Counts)
            {
                law[symbol] += share * count;
            }
        }

        for (int symbol = 0; symbol < law.Length; symbol++)
        {
            law[symbol] = (law[symbol] + even + (unseen * marginal[symbol])) / Draws;
        }
    }

    private sealed record Row((int Symbol, long Count)[] Counts, long Total);

    private sealed class Draw
    {
        private readonly KeyNumbers cells = new();
        private readonly Row[] rows;
        private readonly int[] lags;

        public Draw(ContextTable table, int[][] classes, double concentration)
        {
            Classes = classes;
            Concentration = concentration;
            lags = [.. Enumerable.Range(0, classes.Length).Where(lag => classes[lag].Max() > 0)];
            List<Dictionary<int, long>> sums = [];
            for (int context = 0; context < table.Rows.Length; context++)
            {
                int cell = cells.NumberOf(KeyOf(table.Past(context))!.Value);
                if (cell == sums.Count)
                {
                    sums.Add([]);
                }

                foreach ((int symbol, long count) in table.Rows[context])
                {
                    sums[cell][symbol] = sums[cell].GetValueOrDefault(symbol) + count;
                }
            }

            rows = [.. sums.Select(sum => new Row([.. sum.Select(pair => (pair.Key, pair.Value))], sum.Values.Sum()))];
        }

        public int[][] Classes { get; }

        public double Concentration { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Row? RowOf(ReadOnlySpan<int> past) =>
            KeyOf(past) is { } key && cells.IndexOf(key) is >= 0 and int cell ? rows[cell] : null;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private long? KeyOf(ReadOnlySpan<int> past)
        {
            long key = 0;
            foreach (int lag in lags)
            {
                if (past[lag] == Unknown)
                {
                    return null;
                }

                key += TensorSampler.KeyOf(lag, Classes[lag][past[lag]]);
            }

            return key;
        }
    }
}
