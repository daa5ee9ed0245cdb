using Bct.Data;

namespace Bct.Reading;

/// <summary>How often each row of a table occurred, and the copies of the rows that this makes.</summary>
internal sealed class RowWeights(Table table, int column, ReadingPlan plan, Work work)
{
    private readonly List<int> weights = [];
    private long copies;
    private long symbols;
    private bool hasWarned;

    /// <summary>Reads the weight of the table's current row, which has so many symbols.</summary>
    public void Add(int length)
    {
        int weight = WeightIn(table.Cell(column));
        weights.Add(weight);
        copies += weight;
        symbols += (long)weight * length;
        if (weight > 1)
        {
            CellGroup.RequireRoom(copies);
        }

        if (symbols > Limits.SequenceLength)
        {
            throw BctException.Limit(
                "SequenceTooLong",
                $"With its weights, {PlainText.Quote(table.Name)} has over {Limits.SequenceLength:N0} "
                    + "symbols, which is the limit."
            );
        }
    }

    /// <summary>
    /// Counted rows have no order. So each row's copies are spread evenly through the whole, from a start that is drawn
    /// with a fixed seed, and any stretch of them has about the same mix as all.
    /// </summary>
    public CellGroup[] Copies(List<CellGroup> rows)
    {
        var random = new RandomSource(0);
        var all = new CellGroup[Arrays.Checked(copies)];
        double[] places = new double[all.Length];
        for (int row = 0, made = 0; row < rows.Count; row++)
        {
            double start = random.Uniform();
            for (int copy = 0; copy < weights[row]; copy++)
            {
                places[made] = (copy + start) / weights[row];
                all[made++] = rows[row];
            }
        }

        if (weights.Exists(weight => weight > 1))
        {
            Array.Sort(places, all);
        }

        return all;
    }

    /// <summary>
    /// A weight is whole, so the comma of 2,000 separates thousands unless it was said to be the decimal one.
    /// </summary>
    private int WeightIn(ReadOnlySpan<char> cell)
    {
        double weight = -1;
        if (NumberText.TryRead(cell, out NumberText number))
        {
            char decimals = plan.DecimalSeparator ?? '.';
            weight = (number.Mark == decimals ? null : number.Grouped) ?? number.Value;
            bool isDoubtful = number.Mark == decimals && (plan.DecimalSeparator is null || plan.Now.MeetsModel);
            if (isDoubtful && number.Grouped is { } grouped && !hasWarned)
            {
                hasWarned = true;
                work.Warn(
                    $"The weight {PlainText.Quote(new string(cell))} in {PlainText.Quote(table.Name)} was taken for "
                        + $"{SymbolText.Of(weight)}. If it is {SymbolText.Of(grouped)}, import it with "
                        + $"-DecimalSeparator '{(decimals == '.' ? ',' : '.')}'."
                );
            }
        }

        return double.IsInteger(weight) && weight is >= 0 and <= int.MaxValue
            ? (int)weight
            : throw BctException.BadData(
                "BadWeight",
                $"Row {table.Line} of {PlainText.Quote(table.Name)} has the weight "
                    + $"{PlainText.Quote(new string(cell))}. "
                    + "A weight counts how often the row occurred, so it is a whole number from 0."
            );
    }
}
