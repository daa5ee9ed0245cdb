using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Tries;

namespace Bct.Fields;

/// <summary>
/// The sites whose whole ball of some radius lies in a lattice and has no missing value, and the pairs of opposite
/// offsets in that ball. A neighbourhood is a set of pairs, as the bits of a mask.
/// </summary>
internal sealed class FieldWindow
{
    // The bits of a mask.
    public const int MostPairs = 128;

    // The centres whose cells are worked out at a time, in a buffer on the stack.
    private const int Piece = 1024;

    private readonly int[] sites;
    private readonly int[] steps;
    private readonly List<Stretch> centres = [];

    public FieldWindow(Lattice lattice, int radius)
    {
        sites = lattice.Sites;
        Symbols = lattice.Alphabet.Count;
        int[] shape = [.. lattice.Shape];
        int[] strides = [.. shape.Select((_, axis) => shape.Skip(axis + 1).Aggregate(1, (a, b) => a * b))];
        if (shape.Min() <= 2L * radius)
        {
            throw BctException.BadData(
                "TooSmall",
                $"{PlainText.Quote(lattice.Name)} is {string.Join(" by ", shape)}, "
                    + $"so no site has all its neighbours within radius {radius}. Lower -Radius."
            );
        }

        double pairs = (Math.Pow((2.0 * radius) + 1, shape.Length) - 1) / 2;
        if (pairs > MostPairs)
        {
            throw BctException.Limit(
                "SearchTooLarge",
                $"Radius {radius} gives {pairs:N0} pairs of sites and 2^{pairs:F0} neighbourhoods; "
                    + $"the limit is {MostPairs} pairs. Lower -Radius."
            );
        }

        IEnumerable<int[]> Box(Func<int, IEnumerable<int>> range, int axes) =>
            Enumerable
                .Range(0, axes)
                .Aggregate(
                    (IEnumerable<int[]>)
                        [
                            [],
                        ],
                    (points, axis) => points.SelectMany(point => range(axis).Select(value => (int[])[.. point, value]))
                );
        int Flat(int[] point) => point.Select((value, axis) => value * strides[axis]).Sum();

        Pairs =
        [
            .. Box(_ => Enumerable.Range(-radius, (2 * radius) + 1), shape.Length)
                .Skip((int)pairs + 1)
                .OrderBy(offset => offset.Sum(value => value * value)),
        ];
        steps = Array.ConvertAll(Pairs, Flat);
        foreach (
            int row in Box(axis => Enumerable.Range(radius, shape[axis] - (2 * radius)), shape.Length - 1).Select(Flat)
        )
        {
            AddRow(row + radius, row + shape[^1] - radius, lattice.MissingCount > 0);
        }

        Size = centres.Sum(stretch => (long)stretch.Length);
        if (Size == 0)
        {
            throw BctException.BadData(
                "TooSmall",
                $"Every site of {PlainText.Quote(lattice.Name)} has a missing value within radius {radius}. "
                    + "Lower -Radius."
            );
        }
    }

    public int Symbols { get; }

    /// <summary>One offset of each pair, nearest first.</summary>
    public int[][] Pairs { get; }

    public long Size { get; }

    public static int Count(UInt128 mask) => (int)UInt128.PopCount(mask);

    public IEnumerable<int> Members(UInt128 mask) =>
        Enumerable.Range(0, Pairs.Length).Where(pair => ((mask >> pair) & 1) != 0);

    /// <summary>The size of the table of a neighbourhood with so many pairs.</summary>
    public double Cells(int pairs) => Math.Pow(Symbols, (2 * pairs) + 1);

    /// <summary>
    /// How often each block occurs. A cell's digits are each pair's two symbols in turn, and last the centre's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Table(UInt128 mask)
    {
        int[] offsets = [.. Members(mask).SelectMany(pair => (int[])[steps[pair], -steps[pair]]), 0];
        int[] table = new int[(int)Cells(Count(mask))];
        Span<int> cells = stackalloc int[Piece];
        foreach ((int start, int end) in centres)
        {
            int done = 0;
            for (; start + done + Vector<int>.Count <= end; done += Vector<int>.Count)
            {
                Vector<int> cell = default;
                foreach (int offset in offsets)
                {
                    cell = (cell * Symbols) + new Vector<int>(sites, start + done + offset);
                }

                cell.CopyTo(cells[done..]);
            }

            for (; start + done < end; done++)
            {
                cells[done] = 0;
                foreach (int offset in offsets)
                {
                    cells[done] = (cells[done] * Symbols) + sites[start + done + offset];
                }
            }

            foreach (int cell in cells[..done])
            {
                table[cell]++;
            }
        }

        return table;
    }

    /// <summary>The table without one of its pairs, which has <paramref name="later"/> pairs after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Without(int[] table, int later)
    {
        int inner = (int)Cells(later);
        int digits = Symbols * Symbols;
        int[] sums = new int[table.Length / digits];
        for (int to = 0, from = 0; to < sums.Length; to += inner)
        {
            Span<int> target = sums.AsSpan(to, inner);
            for (int digit = 0; digit < digits; digit++, from += inner)
            {
                ReadOnlySpan<int> source = table.AsSpan(from, target.Length);
                for (int i = 0; i < target.Length; i++)
                {
                    target[i] += source[i];
                }
            }
        }

        return sums;
    }

    private void AddRow(int start, int end, bool hasGaps)
    {
        for (int site = start; site <= end; site++)
        {
            bool usable = site < end && !(hasGaps && TouchesGap(site));
            if (!usable || site - start == Piece)
            {
                centres.AddRange(site > start ? [new Stretch(start, site)] : []);
                start = usable ? site : site + 1;
            }
        }
    }

    private bool TouchesGap(int site) =>
        sites[site] < 0 || steps.Any(step => sites[site + step] < 0 || sites[site - step] < 0);
}
