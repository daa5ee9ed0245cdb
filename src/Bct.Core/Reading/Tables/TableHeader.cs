using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Finds a table's header among its first rows, below any title.</summary>
internal static class TableHeader
{
    private const int LongestTitle = 20;

    // A header is evident above two rows or more. A few rows, such as a footer, may have another width.
    private const int FewestRows = 3;
    private const double EvenShare = 0.8;

    /// <summary>The columns' names (their numbers from 1 if there is no header), and the first row of data.</summary>
    public static (string[] Names, int FirstRow, bool Stated) Find(List<string[]> rows, ReadingPlan plan)
    {
        int top = Top(rows);
        int width = rows.Skip(top).Select(Extent).DefaultIfEmpty().Max();
        int asked = RowWithAskedName(rows, width, plan);
        if (
            asked < 0
            && (
                top == rows.Count
                || IsData(rows, top)
                || HoldsSteps(rows, top, plan)
                || (plan.Wide && RecursAnywhere(rows, top))
            )
        )
        {
            return (
                [.. Enumerable.Range(1, width).Select(column => column.ToString(CultureInfo.InvariantCulture))],
                top,
                false
            );
        }

        // Columns past the last name are kept if they hold values.
        top = asked < 0 ? top : asked;
        return (
            rows[top][..Math.Max(Extent(rows[top]), plan.Wide ? 0 : Math.Min(width, rows[top].Length))],
            top + 1,
            true
        );
    }

    /// <summary>
    /// Whether rows of equal width plainly have a header, for a file whose name does not say it is a table.
    /// </summary>
    public static bool IsEvident(TextHead head, ReadingPlan plan)
    {
        if (CsvLayout.Delimiter(head, plan.Delimiter, plan.Separator) is not { } delimiter)
        {
            return false;
        }

        List<string[]> rows = CsvLayout.Split(head.Lines, delimiter);
        int top = Top(rows);
        if (rows.Count - top < FewestRows || rows[top].Length < 2)
        {
            return false;
        }

        string[] header = rows[top];
        string[][] below = [.. rows.Skip(top + 1).Where(row => !row.SequenceEqual(header))];
        bool widthsAgree = rows.Skip(top).Count(row => row.Length == header.Length) > EvenShare * (rows.Count - top);
        bool areNames = header.Distinct().Count() == header.Length && !header.Any(NumberText.IsNumber);
        bool namesRecur = below.Any(row => row.Intersect(header).Any(cell => cell != ""));
        return below.Length > 0 && widthsAgree && areNames && !namesRecur;
    }

    /// <summary>The cells up to the last that holds anything.</summary>
    private static int Extent(string[] row) => Array.FindLastIndex(row, cell => cell != "") + 1;

    private static int Filled(string[] row) => row.Count(cell => cell != "");

    private static bool IsValue(string cell) =>
        NumberText.IsNumber(cell) || DateText.IsDate(cell) || MissingValues.IsStandardAmongNumbers(cell);

    /// <summary>
    /// A row that holds a name the user asked for is the header, unless the name is just a column's number.
    /// </summary>
    private static int RowWithAskedName(List<string[]> rows, int width, ReadingPlan plan)
    {
        bool IsColumnNumber(string name) => int.TryParse(name, out int number) && number <= width;
        string[] asked =
        [
            .. plan
                .Columns.Concat(plan.GroupKeys)
                .Concat(plan.SortKeys)
                .Concat(plan.GivenColumns)
                .Append(plan.Weight ?? "")
                .Where(name => name != "" && !IsColumnNumber(name)),
        ];
        return rows.FindIndex(0, Math.Min(rows.Count, LongestTitle), row =>
            (Extent(row) > 1 || width == 1) && row.Intersect(asked, StringComparer.OrdinalIgnoreCase).Any()
        );
    }

    /// <summary>The first row that is no title and not empty.</summary>
    private static int Top(List<string[]> rows)
    {
        int[] counts = [.. rows.Select(Filled).Where(count => count > 0).Order()];
        int usual = counts.Length == 0 ? 0 : counts[counts.Length / 2];
        int top = 0;
        while (top < Math.Min(rows.Count, LongestTitle) && (Filled(rows[top]) == 0 || IsTitle(rows, top, usual)))
        {
            top++;
        }

        return top;
    }

    /// <param name="usual">How many cells most rows fill.</param>
    private static bool IsTitle(List<string[]> rows, int row, int usual)
    {
        string[] cells = rows[row];
        if (cells.All(IsValue) || row + 2 >= rows.Count || !OccursOnce(rows, row))
        {
            return false;
        }

        bool isSparse = 2 * Filled(cells) <= usual;
        bool startsAtLeft = Extent(cells) == Filled(cells);
        bool isCentredOverNames = Filled(cells) == 1 && !rows[row + 1].Any(IsValue);
        return usual > 1 ? isSparse && (startsAtLeft || isCentredOverNames) : IsTitleOfOneColumn(rows, row);
    }

    /// <summary>
    /// Over one column a title is as wide as a header. It is a phrase or is set off by an empty row, and a name follows
    /// it.
    /// </summary>
    private static bool IsTitleOfOneColumn(List<string[]> rows, int row)
    {
        // In so few rows, two symbols at the top may each occur once by chance.
        const int FewRows = 10;
        int next = rows.FindIndex(row + 1, other => Filled(other) > 0);
        if (next < 0 || rows.Count <= FewRows)
        {
            return false;
        }

        string name = rows[next].First(cell => cell != "");
        bool isName =
            char.IsLetter(name[0]) && !IsValue(name) && !NumberText.IsInfinity(name) && OccursOnce(rows, next);
        bool isSetOff = next > row + 1;
        bool isPhraseOverWord = rows[row][0].Contains(' ') && !name.Contains(' ');
        return isName && (isSetOff || isPhraseOverWord);
    }

    /// <summary>Whether no other row holds this row's last cell.</summary>
    private static bool OccursOnce(List<string[]> rows, int row)
    {
        string last = rows[row][Extent(rows[row]) - 1];
        return rows.Count(other => other.Contains(last)) == 1;
    }

    /// <summary>Whether a row is like those below it: each cell is a number or date, or recurs in its column.</summary>
    private static bool IsData(List<string[]> rows, int top)
    {
        string[] row = rows[top];
        string[][] below =
        [
            .. rows.Skip(top + 1).Where(other => Filled(other) > 0 && (row.Length == 1 || !other.SequenceEqual(row))),
        ];
        string[] Column(int column) => Array.ConvertAll(below, other => column < other.Length ? other[column] : "");
        int[] words = [.. Enumerable.Range(0, row.Length).Where(column => !IsValue(row[column]))];
        if (words.Length == 0)
        {
            return !NumbersColumns(row, hasIndex: row is ["", ..] && !Column(0).Contains(""));
        }

        bool HeadsValues(int column) => Column(column).All(IsValue) && Column(column).Any(cell => cell != "");
        int recurring = words.Count(column => Column(column).Contains(row[column]));
        bool holdsValues = row.Any(cell => cell != "" && IsValue(cell));
        return !words.Any(HeadsValues) && (2 * recurring > words.Length || (recurring > 0 && holdsValues));
    }

    /// <summary>
    /// A path seldom recurs whole, so a row is data if the steps in one of its cells are those of the paths below.
    /// </summary>
    private static bool HoldsSteps(List<string[]> rows, int top, ReadingPlan plan)
    {
        bool HoldsStepsIn(int column)
        {
            string separator = plan.Separator?.Trim() is { Length: > 0 } given ? given : " ";
            string[][] below =
            [
                .. rows.Skip(top + 1)
                    .Where(row => column < row.Length && !row.SequenceEqual(rows[top]))
                    .Select(row => RowReader.Steps(row[column], separator)),
            ];
            string[] steps = RowReader.Steps(rows[top][column], separator);
            var known = new HashSet<string>(below.SelectMany(path => path), StringComparer.OrdinalIgnoreCase);
            bool recur = below.Any(path => path.Length > 1) && 2 * steps.Count(known.Contains) > steps.Length;
            return recur || (separator != " " && steps.Length > 1);
        }

        return plan.ByRow
            && (plan.Separator is not null || Extent(rows[top]) <= RowReader.WidestWithList)
            && Enumerable.Range(0, rows[top].Length).Any(HoldsStepsIn);
    }

    /// <summary>
    /// In a wide table a symbol may stand in any column, so a row is data if its cells turn up anywhere below. The
    /// first may be an id.
    /// </summary>
    private static bool RecursAnywhere(List<string[]> rows, int top)
    {
        HashSet<string> below =
        [
            .. rows.Skip(top + 1).Where(row => !row.SequenceEqual(rows[top])).SelectMany(row => row),
        ];
        string[] cells = [.. rows[top].Skip(1).Where(cell => cell != "")];
        int recurring = cells.Count(below.Contains);
        return rows[top][0] != ""
            && (
                cells.All(IsValue)
                    ? below.Contains(rows[top][0]) && recurring == cells.Length
                    : 2 * recurring > cells.Length
            );
    }

    /// <summary>
    /// Numbers that count upwards name columns: years, or the ",0,1,2" that pandas writes over its index.
    /// </summary>
    private static bool NumbersColumns(string[] row, bool hasIndex)
    {
        // Fewer, such as 1,2,3, may count upwards by chance in a row of data.
        const int FewestCounted = 4;
        double[] numbers = [.. row.Select(NumberText.ValueOrNaN).SkipWhile(double.IsNaN)];
        return numbers.Length >= (hasIndex ? 1 : FewestCounted)
            && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == pair.First + 1);
    }
}
