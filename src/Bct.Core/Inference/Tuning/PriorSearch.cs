using System.Globalization;
using Bct.Leaves;
using Bct.Tries;
using Point = Bct.Inference.NewtonAscent.Point;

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

    /// <summary>The sharpest prior that is scanned weighs so much in all, in observations.</summary>
    public const double SharpestWeight = 0.02;

    /// <summary>The flattest gives each symbol so many.</summary>
    public const int FlattestConcentration = 30;

    // A prior this many times as strong as the data, or as sure of no split, is as good as certain.
    private const double Overwhelming = 100;

    // In nats. The papers' prior stays unless another beats it by more than the search's own error.
    private const double LeastGain = 0.01;

    private readonly Surface surface;
    private readonly Surface rootAlone;
    private readonly ModelOptions options;
    private readonly bool tunesBeta;
    private readonly int symbols;
    private readonly Point lowest;
    private readonly Point highest;

    private PriorSearch(Surface surface, Surface rootAlone, int symbols, double points, ModelOptions options)
    {
        this.surface = surface;
        this.rootAlone = rootAlone;
        this.options = options;
        this.symbols = symbols;
        tunesBeta = options.TunesBeta && options.Depth > 0;

        // Past these bounds the evidence is flat, and the prior would claim more than the data can show.
        lowest = new Point(-Math.Log(points * symbols), -Math.Log(Overwhelming * symbols));
        highest = new Point(Math.Log(Overwhelming * points / symbols), HighestOdds);
        highest = highest with { X = Math.Max(highest.X, 0) };
    }

    /// <summary>The log evidence under each of up to eight priors.</summary>
    public delegate double[] Surface(params SymbolPrior[] priors);

    /// <summary>The prior that the options give, with whatever they leave to tuning chosen.</summary>
    public static SymbolPrior Choose(ContextTrie trie, CountTable counts, ModelOptions options, Work work) =>
        Choose(
            new EvidenceSurface(trie, counts, splits: null, work).At,
            trie.Symbols,
            counts.Total(trie.Root),
            options with
            {
                Depth = trie.MaxDepth,
            },
            priors => new EvidenceSurface(trie, counts, splits: [], work).At(priors)
        );

    /// <summary>The same for any trees.</summary>
    /// <param name="rootAlone">The evidence with no memory, if that can be had more cheaply.</param>
    public static SymbolPrior Choose(
        Surface surface,
        int symbols,
        long points,
        ModelOptions options,
        Surface? rootAlone = null
    )
    {
        var given = new SymbolPrior(options.Beta, SymbolFamily.CheckedConcentration(options.Concentration));
        bool tunes = options.TunesBeta || options.TunesConcentration;
        return tunes && symbols > 1 && points > 1
            ? new PriorSearch(surface, rootAlone ?? surface, symbols, points, options).Best(given)
            : given;
    }

    /// <summary>To three digits, so that a user can type the values and get the same model.</summary>
    private static double Rounded(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private SymbolPrior Best(SymbolPrior papers)
    {
        // The papers' prior takes the scan's last lane, and stays unless another beats it.
        Point[] scan = Scan();
        double[] scanned = surface([.. scan.Select(PriorAt), papers]);
        var ascent = new NewtonAscent(points => surface(Array.ConvertAll(points, PriorAt)), lowest, highest);
        (Point At, double Value) best = Peaks(scan, scanned).Select(ascent.From).MaxBy(top => top.Value);
        double leastGain = LeastGain;
        if (tunesBeta && Memoryless() is var flat && best.Value < flat.Value + MemoryMargin)
        {
            best = (flat.At, surface(PriorAt(flat.At))[0]);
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

    /// <summary>From the sharpest prior to the flattest.</summary>
    private Point[] Scan()
    {
        int count = options.TunesConcentration ? Lanes.Count - 1 : 1;
        double from = Math.Max(lowest.X, Math.Log(SharpestWeight / symbols));
        double to = Math.Min(highest.X, Math.Log(FlattestConcentration));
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
        var ascent = new NewtonAscent(
            points => rootAlone(Array.ConvertAll(points, PriorAt)),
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
