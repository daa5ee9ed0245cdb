using Bct.Data;

namespace Bct.Benchmarks;

/// <summary>PIC at radius 2 of a binary field, counting the whole window afresh for each candidate that its penalty does not rule out.</summary>
internal static class FreshCounts
{
    public static double BestPic(Lattice lattice)
    {
        (int[] sites, int rows, int columns) = (lattice.Sites, lattice.Shape[0], lattice.Shape[1]);
        int[] steps = [.. Enumerable.Range(13, 12).Select(cell => (((cell / 5) - 2) * columns) + (cell % 5) - 2)];
        double best = double.PositiveInfinity;
        foreach (int mask in Enumerable.Range(0, 1 << steps.Length).OrderBy(int.PopCount))
        {
            int[] offsets =
            [
                .. steps.Where((_, pair) => ((mask >> pair) & 1) == 1).SelectMany(step => new[] { step, -step }),
                0,
            ];
            double pic = Math.Pow(2, offsets.Length - 1) * Math.Log(sites.Length);
            if (pic > best)
            {
                break;
            }

            int[] counts = new int[1 << offsets.Length];
            for (int row = 2; row < rows - 2; row++)
            {
                for (int site = (row * columns) + 2; site < ((row + 1) * columns) - 2; site++)
                {
                    int cell = 0;
                    foreach (int offset in offsets)
                    {
                        cell = (2 * cell) + sites[site + offset];
                    }

                    counts[cell]++;
                }
            }

            best = Math.Min(
                best,
                pic
                    - counts
                        .Select(
                            (count, cell) =>
                                count == 0 ? 0 : count * Math.Log((double)count / (count + counts[cell ^ 1]))
                        )
                        .Sum()
            );
        }

        return best;
    }
}
