using Bct.Data;
using Bct.Fields;

namespace Bct.Plots;

/// <summary>Lattices and neighbourhoods as grids of cells, with layers side by side.</summary>
internal static class GridPictures
{
    // Along each side, and in depth. More would be too small to see, and make a large file.
    private const int MostCells = 200;
    private const int MostLayers = 6;

    public static Figure Of(Neighborhood neighborhood)
    {
        int[] columns = [.. neighborhood.Coordinates(1)];
        int[] rows = [.. neighborhood.Coordinates(2)];
        double cell = Math.Min(30, 600.0 / columns.Length);
        Figure Layer(int layer)
        {
            var grid = new Figure(cell * columns.Length, cell * rows.Length);
            foreach ((int row, int column) in rows.SelectMany(row => columns.Select(column => (row, column))))
            {
                string colour =
                    (layer, row, column) == default ? Figure.Colours[1]
                    : neighborhood.Has(layer, row, column) ? Figure.Colours[0]
                    : Figure.EmptyCell;
                grid.Box(
                    cell * (column - columns[0]),
                    cell * (row - rows[0]),
                    0.92 * cell,
                    0.92 * cell,
                    colour,
                    $"row {row}, column {column}"
                );
            }

            return grid;
        }

        Figure layers = Figure.Flow(neighborhood.Coordinates(3).Select(Layer), 900);
        layers.Place(
            Figure.Legend([("the site", Figure.Colours[1]), ("its neighbours", Figure.Colours[0])], 400),
            0,
            layers.Height + 6
        );
        return layers.Titled(
            $"{neighborhood.Name}: {neighborhood.Size} neighbours, PIC {PlainText.Number(neighborhood.Pic, 7)}"
        );
    }

    /// <summary>The corner of a large lattice, and the first layers of a deep one.</summary>
    public static Figure Of(Lattice lattice)
    {
        int[] shape = [.. Enumerable.Repeat(1, 3 - lattice.Shape.Count), .. lattice.Shape];
        int rows = Math.Min(shape[1], MostCells);
        int columns = Math.Min(shape[2], MostCells);
        int cell = Math.Clamp((shape[0] > 1 ? 240 : 600) / Math.Max(rows, columns), 1, 24);
        static string ColourOf(int code) =>
            code < 0 ? Figure.Paper
            : code < Figure.Colours.Length ? Figure.Colours[code]
            : Figure.Pale;
        Figure Layer(int layer)
        {
            var grid = new Figure(cell * columns, Math.Max(cell * rows, 20));
            for (int row = 0; row < rows; row++)
            {
                ReadOnlySpan<int> sites = lattice.Sites.AsSpan(((layer * shape[1]) + row) * shape[2], columns);
                for (int start = 0, length; start < columns; start += length)
                {
                    length = sites[start..].IndexOfAnyExcept(sites[start]) is >= 0 and int other
                        ? other
                        : columns - start;
                    grid.Box(cell * start, cell * row, cell * length, rows == 1 ? 20 : cell, ColourOf(sites[start]));
                }
            }

            return grid;
        }

        Figure layers = Figure.Flow(Enumerable.Range(0, Math.Min(shape[0], MostLayers)).Select(Layer), 900);
        layers.Place(Figure.Legend(lattice.Alphabet.Texts.Zip(Figure.Colours), 600), 0, layers.Height + 6);
        bool whole = shape[0] <= MostLayers && rows == shape[1] && columns == shape[2];
        return layers.Titled(
            $"{lattice.Name}: {string.Join(" by ", lattice.Shape)}{(whole ? "" : ", its first corner")}"
        );
    }
}
