using System.Globalization;
using Bct.Leaves;
using Bct.Tries;
using Point = Bct.Inference.Ascent.Point;

namespace Bct.Inference;

/// <summary>
/// Finds the β and the concentration of greatest evidence. A point's X is the log of the concentration, and its Y the
/// log odds of a split. A scan of the first finds the peaks, and a climb goes on from them.
/// </summary>
internal sealed class PriorSearch
{
    // The log odds of a split at which the scan is made, and the highest that are tried.
    private const double ScanOdds = -1;
    private const double HighestOdds = 4.6;

    // Data with no memory fit some deep tree a little better by chance, so memory must earn this much log evidence.
    private const double MemoryMargin = 3;

    // Short data hide their memory. A prior that denies any would make its intervals far too narrow, so it must earn
    // more.
    private const double FlatMargin = 5;

    private readonly EvidenceSurface surface;
    private readonly EvidenceSurface rootAlone;
    private readonly ModelOptions options;
    private readonly bool tunesBeta;
    private readonly int symbols;
    private readonly Point lowest;
    private readonly Point highest;

    private PriorSearch(ContextTrie trie, CountTable counts, ModelOptions options, Work work)
    {
        surface = new EvidenceSurface(trie, counts, splits: null, work);
        rootAlone = new EvidenceSurface(trie, counts, splits: [], work);
        this.options = options;
        tunesBeta = options.TunesBeta && trie.MaxDepth > 0;
        symbols = trie.Symbols;

        // Past these bounds the evidence is flat, and the prior would claim more than the data can show.
        double points = counts.Total(trie.Root);
        lowest = new Point(-Math.Log(points * symbols), -Math.Log(100.0 * symbols));
        highest = new Point(Math.Log(100 * points / symbols), HighestOdds);
        highest = highest with { X = Math.Max(highest.X, 0) };
    }

    /// <summary>The prior that the options give, with whatever they leave to tuning chosen.</summary>
    public static SymbolPrior Choose(ContextTrie trie, CountTable counts, ModelOptions options, Work work)
    {
        var given = new SymbolPrior(options.Beta, SymbolFamily.CheckedConcentration(options.Concentration));
        bool informative = trie.Symbols > 1 && counts.Total(trie.Root) > 1;
        bool tunes = options.TunesBeta || options.TunesConcentration;
        return informative && tunes ? new PriorSearch(trie, counts, options, work).Best(given) : given;
    }

    /// <summary>To three digits, so that a user can type the values and get the same model.</summary>
    private static double Rounded(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private SymbolPrior Best(SymbolPrior papers)
    {
        // The papers' prior takes the scan's last lane, and stays unless another beats it.
        Point[] scan = Scan();
        double[] scanned = surface.At([.. scan.Select(PriorAt), papers]);
        var ascent = new Ascent(points => surface.At(Array.ConvertAll(points, PriorAt)), lowest, highest);
        (Point At, double Value) best = Peaks(scan, scanned).Select(ascent.From).MaxBy(top => top.Value);
        double leastGain = 0.01;
        if (tunesBeta && Memoryless() is var flat && best.Value < flat.Value + MemoryMargin)
        {
            best = (flat.At, surface.At(PriorAt(flat.At))[0]);
            leastGain = FlatMargin;
        }

        if (!(best.Value > scanned[^1] + leastGain))
        {
            return papers;
        }

        SymbolPrior chosen = PriorAt(best.At);
        return new SymbolPrior(
            tunesBeta ? (double)(1 - (decimal)Rounded(1 - chosen.Beta!.Value)) : chosen.Beta,
            options.TunesConcentration ? Rounded(chosen.Concentration) : chosen.Concentration
        );
    }

    /// <summary>From a prior that weighs a fiftieth of one observation, to one that gives each symbol thirty.</summary>
    private Point[] Scan()
    {
        int count = options.TunesConcentration ? Lanes.Count - 1 : 1;
        double from = Math.Max(lowest.X, Math.Log(0.02 / symbols));
        double to = Math.Min(highest.X, Math.Log(30));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new Point(from + ((to - from) * i / (Lanes.Count - 2)), ScanOdds)),
        ];
    }

    /// <summary>The two highest: sharp laws in a deep tree and flat ones in a shallow tree can both fit.</summary>
    private static IEnumerable<Point> Peaks(Point[] scan, double[] values) =>
        Enumerable
            .Range(0, scan.Length)
            .Where(i => (i == 0 || values[i] >= values[i - 1]) && (i == scan.Length - 1 || values[i] > values[i + 1]))
            .OrderByDescending(i => values[i])
            .Take(2)
            .Select(i => scan[i]);

    /// <summary>The best prior for the tree that is only a root.</summary>
    private (Point At, double Value) Memoryless()
    {
        var ascent = new Ascent(
            points => rootAlone.At(Array.ConvertAll(points, PriorAt)),
            lowest,
            highest with
            {
                Y = lowest.Y,
            }
        );
        return ascent.From(new Point(0, lowest.Y));
    }

    private SymbolPrior PriorAt(Point point) =>
        new(
            tunesBeta ? 1 / (1 + Math.Exp(point.Y)) : options.Beta,
            options.TunesConcentration ? Math.Exp(point.X) : options.Concentration
        );
}
