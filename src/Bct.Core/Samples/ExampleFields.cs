using Bct.Data;

namespace Bct.Samples;

internal static class ExampleFields
{
    /// <summary>
    /// An Ising field on a torus by Gibbs sampling, in which each site is coupled to those at plus and minus each
    /// offset.
    /// </summary>
    public static Lattice Ising(
        string name,
        int[] shape,
        (int[] Offset, double Coupling)[] couplings,
        long seed,
        int sweeps = 60
    )
    {
        var random = new RandomSource(seed);
        byte[] sites = [.. Enumerable.Range(0, shape.Aggregate((a, b) => a * b)).Select(_ => (byte)random.Below(2))];
        int Moved(int site, int[] offset, int sign)
        {
            int moved = 0;
            for (int axis = shape.Length - 1, stride = 1; axis >= 0; stride *= shape[axis--])
            {
                moved += ((site / stride % shape[axis]) + (sign * offset[axis]) + shape[axis]) % shape[axis] * stride;
            }

            return moved;
        }

        (int[] Neighbours, double Coupling)[] links =
        [
            .. couplings.SelectMany(pair =>
                ((int[])[1, -1]).Select(sign =>
                    (
                        Enumerable.Range(0, sites.Length).Select(site => Moved(site, pair.Offset, sign)).ToArray(),
                        pair.Coupling
                    )
                )
            ),
        ];
        for (long step = 0; step < (long)sweeps * sites.Length; step++)
        {
            int site = (int)(step % sites.Length);
            double field = 0;
            foreach ((int[] neighbours, double coupling) in links)
            {
                field += coupling * ((2 * sites[neighbours[site]]) - 1);
            }

            sites[site] = random.Uniform() < 1 / (1 + Math.Exp(-2 * field)) ? (byte)1 : (byte)0;
        }

        return new Lattice(shape, new Sequence(name, Alphabet.Numbered(2), new Codes(sites, sites.Length)));
    }
}
