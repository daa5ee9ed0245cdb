using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;

namespace Bct.Prediction;

/// <summary>
/// The sparse Markov chain of Jääskinen, Xiong, Corander and Koski (2014) with the best score that a greedy search
/// finds. Each order starts from the groups of the one below, and while its contexts are few also from each alone.
/// </summary>
internal sealed class SparseChainMethod : SymbolMethod
{
    // Merging costs the square of the groups, so only so many contexts may each start alone.
    private const int MostAlone = 400;

    // Past this much search, a higher order is tried only if the last one was the best so far.
    private const long Patience = 200_000_000;

    // About what the search costs for each pair of symbols, and a table for each symbol of an entry's context.
    private const double StepsPerPair = 100;
    private const int StepsPerLag = 10;

    // The groups of each order up to the chosen one. The lower ones serve for contexts that never occurred.
    private readonly List<(int[] Labels, double[][] Laws)> orders = [];
    private readonly List<KeyNumbers> numbers = [];
    private readonly int[] past;
    private readonly int tried;

    public SparseChainMethod(Model model, Work work)
        : base(model)
    {
        RequireFeasible(PredictionMethod.Smc, model, StepsPerPair * Symbols * Symbols);
        double bestScore = double.NegativeInfinity;
        int bestOrder = 0;
        long steps = 0;
        int[] labels = [0];
        foreach (ContextTable table in ContextTable.All(model, work))
        {
            var groups = new RowGroups(
                table.Rows,
                Symbols,
                Array.ConvertAll(table.Parents, parent => labels[parent]),
                work
            );
            steps += groups.Steps + (StepsPerLag * table.Entries * table.Order);
            if (table.Rows.Length <= MostAlone)
            {
                var fresh = new RowGroups(table.Rows, Symbols, [.. Enumerable.Range(0, table.Rows.Length)], work);
                groups = fresh.Score > groups.Score ? fresh : groups;
            }

            labels = groups.Labels();
            Keep(table, labels, groups.Laws());
            tried = table.Order;
            if (groups.Score > bestScore + Doubles.Rounding)
            {
                bestScore = groups.Score;
                bestOrder = table.Order;
            }
            else if (steps > Patience)
            {
                break;
            }
        }

        past = new int[bestOrder];
    }

    public override string Description
    {
        get
        {
            (int[] labels, double[][] laws) = orders[past.Length];
            string stopped = tried < Model.Depth ? $"; tried up to order {tried}" : "";
            return $"order {past.Length}, {PlainText.Count(labels.Length, "context")} in "
                + $"{PlainText.Count(laws.Length, "group")}{stopped}";
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Predict(Codes text, int position, double[] law)
    {
        ReadPast(text, position, past);
        int order = 0;
        int context = 0;
        while (
            order < past.Length
            && numbers[order + 1].IndexOf(KeyNumbers.Pair(context, past[order])) is >= 0 and int longer
        )
        {
            context = longer;
            order++;
        }

        (int[] labels, double[][] laws) = orders[order];
        laws[labels[context]].CopyTo(law, 0);
    }

    private void Keep(ContextTable table, int[] labels, double[][] laws)
    {
        var keys = new KeyNumbers();
        for (int context = 0; table.Order > 0 && context < labels.Length; context++)
        {
            keys.NumberOf(KeyNumbers.Pair(table.Parents[context], table.Past(context)[^1]));
        }

        numbers.Add(keys);
        orders.Add((labels, laws));
    }
}
