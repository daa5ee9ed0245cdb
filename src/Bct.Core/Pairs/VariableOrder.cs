using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Pairs;

/// <summary>
/// The order in which a tree asks about variables. A tree cannot skip one, so a distant lag that matters would cost it
/// all the contexts before. Such variables are moved to the front, one at a time, while each earns its place.
/// </summary>
internal sealed class VariableOrder(Variable target, int[] points, Work work)
{
    // Each move takes a pass over the data for every variable, and thins the cells that judge the next.
    private const int MostMoved = 8;

    // The concentration is the papers', until its total over a large alphabet would pass this and swamp small cells.
    private const double MostPriorTotal = 2;

    private readonly CountScore evidence = CountScore.Dirichlet(
        target.Arity,
        Math.Min(ModelOptions.DefaultConcentration, MostPriorTotal / target.Arity)
    );
    private readonly KeyNumbers cellNumbers = new();
    private readonly KeyNumbers pairNumbers = new();

    // Of each point: the number of its values of the variables that have been moved.
    private int[] cells = new int[points.Length];
    private int cellCount = 1;

    /// <summary>
    /// The variables with the telling ones first, and how many those are. A later call takes them as known.
    /// </summary>
    public (Variable[] Order, int Moved) Arrange(Variable[] variables)
    {
        // Twice the price of picking the best of so many, which chance alone seldom pays.
        double leastGain = 2 * Math.Log(1 + variables.Length);
        List<Variable> moved = [];
        List<Variable> left = [.. variables];
        while (moved.Count < MostMoved && left.Count > 0)
        {
            (Variable best, double gain) = left.Select(variable => (variable, Gain(variable, null)))
                .MaxBy(each => each.Item2);
            if (gain < leastGain)
            {
                break;
            }

            int[] finer = new int[points.Length];
            Gain(best, finer);
            cells = finer;
            cellCount = cellNumbers.Count;
            moved.Add(best);
            left.Remove(best);
        }

        return ([.. moved, .. left], moved.Count);
    }

    /// <summary>The log Bayes factor for letting each cell split on a variable, at even odds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gain(Variable variable, int[]? finer)
    {
        work.Report("Ordering lags", 0, 1);
        cellNumbers.Clear();
        pairNumbers.Clear();
        List<(int Cell, int Finer, int Symbol)> pairs = [];
        int[] counts = new int[16];
        for (int i = 0; i < points.Length; i++)
        {
            int cell = cellNumbers.NumberOf(KeyNumbers.Pair(cells[i], variable.At(points[i])));
            int pair = pairNumbers.NumberOf(KeyNumbers.Pair(cell, target.At(points[i])));
            if (pair == pairs.Count)
            {
                pairs.Add((cells[i], cell, target.At(points[i])));
                Arrays.Reserve(ref counts, pairs.Count);
            }

            counts[pair]++;
            finer?[i] = cell;
        }

        double[] ratios = new double[cellCount];
        AddEvidences(ratios, pairs.Select((pair, i) => (pair.Cell, pair.Finer, pair.Symbol, counts[i])), 1);
        AddEvidences(ratios, pairs.Select((pair, i) => (pair.Cell, pair.Cell, pair.Symbol, counts[i])), -1);
        return ratios.Sum(ratio => LogMath.Add(0, ratio) - LogMath.Ln2);
    }

    /// <summary>Adds the evidence of each group of counts to the cell that the group lies in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEvidences(
        double[] ratios,
        IEnumerable<(int Cell, int Group, int Symbol, int Count)> entries,
        int sign
    )
    {
        var seen = new Dictionary<long, long>();
        foreach ((int cell, int group, int symbol, int count) in entries)
        {
            long own = seen.GetValueOrDefault(KeyNumbers.Pair(group, symbol));
            long all = seen.GetValueOrDefault(KeyNumbers.Pair(group, -1));
            seen[KeyNumbers.Pair(group, symbol)] = own + count;
            seen[KeyNumbers.Pair(group, -1)] = all + count;
            double rise = evidence.Cell.Of(own + count) - evidence.Cell.Of(own);
            ratios[cell] += sign * (rise - evidence.Total.Of(all + count) + evidence.Total.Of(all));
        }
    }
}
