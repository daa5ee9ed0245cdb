using System.Globalization;

namespace Bct.Reading;

/// <summary>Finds a table's header among its first rows, below any title.</summary>
internal static class TableHeader
{
    private const int LongestTitle = 20;

    /// <summary>The columns' names (their numbers from 1 if there is no header), and the first row of data.</summary>
    public static (string[] Names, int FirstRow, bool Stated) Find(List<string[]> rows, ReadOptions options)
    {
        int top = Top(rows), width = rows.Skip(top).Select(Extent).DefaultIfEmpty().Max();

        // A row that holds a name the user asked for is the header, unless the name is just a column's number.
        string[] asked = [.. options.Column.Concat(options.GroupBy).Concat(options.SortBy).Where(name => !int.TryParse(name, out int number) || number > width)];
        int named = rows.FindIndex(0, Math.Min(rows.Count, LongestTitle), row => (Extent(row) > 1 || width == 1) && row.Intersect(asked, StringComparer.OrdinalIgnoreCase).Any());
        top = named < 0 ? top : named;
        if (top < rows.Count && (named >= 0 || !IsData(rows, top)))
        {
            return (rows[top][..Math.Max(Extent(rows[top]), options.Wide ? 0 : Math.Min(width, rows[top].Length))], top + 1, true);
        }

        return ([.. Enumerable.Range(1, width).Select(column => column.ToString(CultureInfo.InvariantCulture))], top, false);
    }

    /// <summary>Whether rows of equal width plainly have a header, for a file whose name does not say it is a table.</summary>
    public static bool IsEvident(List<string[]> rows)
    {
        int top = Top(rows);
        return rows.Count - top > 2 && rows[top].Length > 1
            && rows.Skip(top).Count(row => row.Length == rows[top].Length) > 0.8 * (rows.Count - top)
            && rows[top].Distinct().Count() == rows[top].Length && !rows[top].Any(NumberText.IsNumber)
            && !rows.Skip(top + 1).Any(row => !row.SequenceEqual(rows[top]) && row.Intersect(rows[top]).Any(cell => cell != ""));
    }

    private static int Extent(string[] row) => Array.FindLastIndex(row, cell => cell != "") + 1;

    private static int Filled(string[] row) => row.Count(cell => cell != "");

    private static bool IsValue(string cell) => NumberText.IsNumber(cell) || DateText.IsDate(cell) || MissingValues.IsStandardAmongNumbers(cell);

    /// <summary>The first row that is no title and not empty.</summary>
    private static int Top(List<string[]> rows)
    {
        int[] counts = [.. rows.Select(Filled).Where(count => count > 0).Order()];
        int usual = counts.Length == 0 ? 0 : counts[counts.Length / 2], top = 0;
        bool Unique(int row) => !rows.Where((_, other) => other != row).Any(other => other.Contains(rows[row][Extent(rows[row]) - 1]));
        bool IsTitle(int row) => Filled(rows[row]) == 0 || (!rows[row].All(IsValue) && row + 2 < rows.Count && (usual > 1
            ? 2 * Filled(rows[row]) <= usual && Unique(row) && (Extent(rows[row]) == Filled(rows[row]) || Filled(rows[row]) == 1 && !rows[row + 1].Any(IsValue))
            : Unique(row) && rows.FindIndex(row + 1, other => Filled(other) > 0) is > 0 and int next && !rows[next].All(IsValue) && Unique(next)
                && (rows[row][0].Contains(' ') || next > row + 1 || rows.Skip(next + 1).All(other => other.All(IsValue))) && rows.Count > 10));
        while (top < Math.Min(rows.Count, LongestTitle) && IsTitle(top))
        {
            top++;
        }

        return top;
    }

    /// <summary>Whether a row is like those below it: each cell is a number or date, or recurs in its column.</summary>
    private static bool IsData(List<string[]> rows, int top)
    {
        string[] row = rows[top];
        List<string[]> below = [.. rows.Skip(top + 1).Where(other => Filled(other) > 0 && (row.Length == 1 || !other.SequenceEqual(row)))];
        IEnumerable<string> Column(int column) => below.Select(other => column < other.Length ? other[column] : "");
        int[] words = [.. Enumerable.Range(0, row.Length).Where(column => !IsValue(row[column]))];
        int recurring = words.Count(column => Column(column).Contains(row[column]));
        if (words.Length == 0)
        {
            // Numbers that count upwards, such as years or ",0,1,2", name columns.
            double[] numbers = [.. row.Select(cell => NumberText.TryRead(cell, out NumberText number) ? number.Value : double.NaN).SkipWhile(double.IsNaN)];
            return !((numbers.Length > 3 || (row[0] == "" && numbers.Length > 0 && Column(0).All(cell => cell != ""))) && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == pair.First + 1));
        }

        bool wordAboveValues = words.Any(column => below.Count > 0 && Column(column).All(IsValue) && Column(column).Any(cell => cell != ""));
        return !wordAboveValues && (2 * recurring > words.Length || (recurring > 0 && row.Any(cell => cell != "" && IsValue(cell))));
    }
}
