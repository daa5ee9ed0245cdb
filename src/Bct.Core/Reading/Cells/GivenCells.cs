using Bct.Data;

namespace Bct.Reading;

/// <summary>The cells of a table's given columns: one of each for every cell of the data.</summary>
internal sealed class GivenCells
{
    // So few words among many numbers are slips, and not values.
    private const int MostStrays = 3;

    private readonly Table table;
    private readonly ReadingPlan plan;
    private readonly TextPool[] pools;
    private readonly Codes[] codes;

    public GivenCells(Table table, ReadingPlan plan)
    {
        this.table = table;
        this.plan = plan;
        Columns = [.. plan.GivenColumns.Select(table.Columns.Find).Distinct()];
        pools = Array.ConvertAll(Columns, _ => new TextPool());
        codes = Array.ConvertAll(Columns, _ => new Codes());
    }

    public int[] Columns { get; }

    /// <summary>What finds them again in a later table.</summary>
    public string[] Keys => Array.ConvertAll(Columns, table.Columns.KeyOf);

    /// <summary>A column that is given would predict itself.</summary>
    public void RequireApartFrom(int[] data)
    {
        foreach (int column in Columns.Intersect(data))
        {
            throw BctException.Argument(
                "ConflictingParameters",
                $"The column {PlainText.Quote(table.Columns.Names[column])} cannot be both the data and -Given."
            );
        }
    }

    /// <summary>Takes the table's current row for so many cells of the data.</summary>
    public void Add(int cells)
    {
        for (int i = 0; i < Columns.Length; i++)
        {
            int code = pools[i].NumberOf(table.Cell(Columns[i]).Trim());
            for (int cell = 0; cell < cells; cell++)
            {
                codes[i].Add(code);
            }
        }
    }

    public GivenValues[] ToValues(Work work) =>
        [
            .. Keys.Select(
                (name, i) =>
                {
                    var distinct = GivenValues.Of(name, Meanings(name, pools[i].Texts, work));
                    return distinct with { Codes = codes[i].Map(distinct.Codes.ToArray(0, distinct.Codes.Length)) };
                }
            ),
        ];

    /// <summary>What each text stands for: a number in its one spelling, nothing if it is missing, or itself.</summary>
    private string[] Meanings(string name, IReadOnlyList<string> texts, Work work)
    {
        var missing = new MissingValues(plan);
        string[] present =
        [
            .. texts.Where(text => !MissingValues.IsStandardAmongNumbers(text) && !missing.IsListed(text)),
        ];
        string[] words = Array.FindAll(present, text => !NumberText.IsNumber(text));
        if (words.Length > 0 || present.Length == 0)
        {
            return words.Length <= MostStrays && present.Length - words.Length > Covariate.MostLevels
                ? throw Covariate.NotANumber(name, words[0])
                :
                [
                    .. texts.Select(text =>
                        MissingValues.IsStandard(text) || missing.IsListed(text) ? "" : GivenValues.Spelt(text)
                    ),
                ];
        }

        // Whole numbers may be ids, with more digits than a double keeps.
        IEnumerable<string> numbers = present.All(text => SymbolText.Canonical(text) == text && !text.Contains('.'))
            ? present
            : Numbers(name, present, work).Select(SymbolText.Of);
        Dictionary<string, string> spelt = present.Zip(numbers).ToDictionary();
        return [.. texts.Select(text => spelt.GetValueOrDefault(text, ""))];
    }

    private double[] Numbers(string name, string[] texts, Work work)
    {
        string column = $"{name} of {table.Name}";
        ReadingPlan ofNumbers = ReadingPlan.None with
        {
            DecimalSeparator = plan.DecimalSeparator,
            IsDecimalStated = plan.IsDecimalStated,
        };
        var cells = new NumberCells(column, ofNumbers, "distinct value") { PrefersComma = table.Delimiter == ';' };
        Array.ForEach(texts, text => cells.Add(text, cells.Count + 1));
        return cells.ToSeries(Arrangement.Whole(column, cells), work)[0].Values;
    }
}
