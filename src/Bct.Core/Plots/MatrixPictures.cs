using System.Globalization;
using Bct.Pairs;

namespace Bct.Plots;

/// <summary>Results for pairs as heat maps.</summary>
internal static class MatrixPictures
{
    // More would not fit a page, and clustering them takes time as the cube of their number.
    private const int MostRows = 60;

    // More columns leave no room for a number in each cell.
    private const int MostWithValues = 12;

    // White text reads better than black on a darker cell than this.
    private const double DarkShade = 0.55;

    private const double DendrogramWidth = 90;

    /// <summary>A cell is coloured only where the Bayes factor favours an influence by 20 to 1.</summary>
    public static Figure Of(IReadOnlyList<Influence> rows)
    {
        var pairs = rows.DistinctBy(row => (row.Source, row.Target)).ToDictionary(row => (row.Source, row.Target));
        string[] names = [.. rows.SelectMany(row => new[] { row.Source, row.Target }).Distinct()];
        double most = Math.Max(rows.Max(row => row.Estimate), double.Epsilon);
        Cell? CellOf(string source, string target) =>
            pairs.GetValueOrDefault((source, target)) is { } row
                ? new Cell(
                    row.Estimate,
                    row.LogBayesFactor > InfluenceSearch.StrongEvidence ? 0.15 + (0.85 * row.Estimate / most) : null,
                    $"{row} ({PlainText.Number(row.Lower)} to {PlainText.Number(row.Upper)})"
                )
                : null;

        Figure grid = Grid(names, names, CellOf, out _);
        grid.Place(
            Figure.Legend(
                [("most influence", Shade(1)), ("least", Shade(0.15)), ("no evidence of any", Shade(null))],
                500
            ),
            0,
            grid.Height + 8
        );
        return grid.Titled(
            $"Influence of each row on each column, in {rows[0].Unit.ToString().ToLowerInvariant()}{Cut(names)}"
        );
    }

    /// <summary>Rows in the order of average-linkage clustering, with its tree beside them.</summary>
    public static Figure Of(IReadOnlyList<SequenceDistance> rows)
    {
        var pairs = rows.DistinctBy(row => (row.Name, row.Other)).ToDictionary(row => (row.Name, row.Other));
        string[] names = [.. rows.Select(row => row.Name).Distinct()];
        string[] others = [.. rows.Select(row => row.Other).Distinct()];
        double[] sorted = [.. rows.Select(row => row.Distance).Order()];

        // Shades go by rank, or one stranger would leave all the rest alike.
        double Nearness(double distance) => 1 - ((double)Array.BinarySearch(sorted, distance) / sorted.Length);
        Cell? CellOf(string name, string other) =>
            pairs.GetValueOrDefault((name, other)) is { } row
                ? new Cell(
                    row.Posterior ?? row.Distance,
                    row.Posterior ?? Math.Pow(Nearness(row.Distance), 3),
                    row.ToString()
                )
                : null;
        if (rows[0].Posterior is not null)
        {
            return Grid(names, [.. others.Order()], CellOf, out _).Titled($"Probability of each source{Cut(names)}");
        }

        string[] all = [.. names.Union(others)];
        double Between(string one, string other) =>
            (pairs.GetValueOrDefault((one, other)) ?? pairs.GetValueOrDefault((other, one)))?.Distance ?? sorted[^1];
        Cluster root = Cluster.Of([.. all.Take(MostRows)], Between);
        Figure grid = Grid(root.Members, root.Members, CellOf, out (double Top, double Step) place);
        var tree = new Figure(DendrogramWidth, grid.Height);
        Draw(tree, root, root, place.Top + (place.Step / 2), place.Step);
        grid.Place(tree, grid.Width + 4, 0);
        (string, string)[] key =
        [
            ($"nearest, {PlainText.Number(sorted[0], 2)}", Shade(1)),
            ($"farthest, {PlainText.Number(sorted[^1], 2)}", Shade(0)),
        ];
        grid.Place(Figure.Legend(key, 500), 0, grid.Height + 8);
        return grid.Titled($"Distances, clustered{Cut(all)}");
    }

    private static string Cut(string[] names) =>
        names.Length > MostRows ? $" (the first {MostRows} of {names.Length})" : "";

    private static string Shade(double? darkness)
    {
        string Channel(int pale, int dark) =>
            ((int)(pale + (darkness!.Value * (dark - pale)))).ToString("x2", CultureInfo.InvariantCulture);
        return darkness is null
            ? Figure.EmptyCell
            : $"#{Channel(0xee, 0x00)}{Channel(0xf5, 0x52)}{Channel(0xfb, 0x92)}";
    }

    /// <summary>Columns carry the numbers of their rows, or where they have none, of a key below.</summary>
    private static Figure Grid(
        string[] rows,
        string[] columns,
        Func<string, string, Cell?> cellOf,
        out (double Top, double Step) place
    )
    {
        bool isSquare = rows.SequenceEqual(columns);
        rows = [.. rows.Take(MostRows)];
        columns = [.. columns.Take(MostRows)];
        bool showsValues = columns.Length <= MostWithValues;
        double width = showsValues ? 58 : 18;
        place = (16, showsValues ? 24 : 18);
        string[] labels = [.. rows.Select((name, i) => PlainText.Fitted(name, 30) + (isSquare ? $" {i + 1}" : ""))];
        double left = labels.Max(label => Figure.WidthOf(label)) + 8;
        var grid = new Figure(left + (width * columns.Length), place.Top + (place.Step * rows.Length));
        for (int column = 0; column < columns.Length; column++)
        {
            grid.Text(left + (width * (column + 0.5)), 7, $"{column + 1}", Figure.Faint, "middle");
        }

        for (int row = 0; row < rows.Length; row++)
        {
            double y = place.Top + (place.Step * row);
            grid.Text(left - 8, y + (place.Step / 2), labels[row], anchor: "end");
            for (int column = 0; column < columns.Length; column++)
            {
                if (cellOf(rows[row], columns[column]) is not { } cell)
                {
                    continue;
                }

                grid.Box(left + (width * column), y, width - 1, place.Step - 1, Shade(cell.Darkness), cell.Tip);
                if (showsValues)
                {
                    string ink =
                        cell.Darkness > DarkShade ? Figure.Paper
                        : cell.Darkness is null ? Figure.Faint
                        : Figure.Ink;
                    grid.Text(
                        left + (width * (column + 0.5)),
                        y + (place.Step / 2),
                        cell.Value.ToString("0.0###", CultureInfo.InvariantCulture),
                        ink,
                        "middle"
                    );
                }
            }
        }

        for (int column = 0; !isSquare && column < columns.Length; column++)
        {
            grid.Height += 16;
            grid.Text(0, grid.Height - 6, $"{column + 1}: {PlainText.Fitted(columns[column], 60)}");
        }

        return grid;
    }

    /// <summary>Draws a cluster whose first member is at some height, and returns where its branch ends.</summary>
    private static (double X, double Y) Draw(Figure figure, Cluster cluster, Cluster root, double y, double step)
    {
        if (cluster.Parts is not var (upper, lower))
        {
            return (0, y);
        }

        (double X, double Y) one = Draw(figure, upper, root, y, step);
        (double X, double Y) other = Draw(figure, lower, root, y + (step * upper.Members.Length), step);
        double x = 3 + ((DendrogramWidth - 4) * cluster.MergeNumber / root.MergeNumber);
        figure.Line(Figure.Faint, one, (x, one.Y), (x, other.Y), other);
        return (x, (one.Y + other.Y) / 2);
    }

    /// <param name="Darkness">Of its colour, from 0 to 1; null for grey.</param>
    private sealed record Cell(double Value, double? Darkness, string Tip);

    private sealed record Cluster(string[] Members, double Height, (Cluster Upper, Cluster Lower)? Parts)
    {
        /// <summary>Which merge made it. Branches are drawn by this, since most heights lie close together.</summary>
        public int MergeNumber { get; private init; }

        public static Cluster Of(string[] names, Func<string, string, double> between)
        {
            List<Cluster> open = [.. names.Select(name => new Cluster([name], 0, null))];
            while (open.Count > 1)
            {
                Cluster nearest = (
                    from i in Enumerable.Range(0, open.Count)
                    from j in Enumerable.Range(0, i)
                    let height = open[j].Members.Average(one => open[i].Members.Average(other => between(one, other)))
                    select new Cluster([.. open[j].Members, .. open[i].Members], height, (open[j], open[i]))
                ).MinBy(cluster => cluster.Height)!;
                open.RemoveAll(cluster => nearest.Members.Contains(cluster.Members[0]));
                open.Add(nearest with { MergeNumber = names.Length - open.Count - 1 });
            }

            return open[0];
        }
    }
}
