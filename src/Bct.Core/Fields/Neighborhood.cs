using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Fields;

/// <summary>The sites around a site of a lattice on which its symbol depends.</summary>
public sealed class Neighborhood
{
    private readonly FieldWindow window;
    private readonly UInt128 mask;

    internal Neighborhood(
        Lattice lattice,
        FieldWindow window,
        UInt128 mask,
        int rank,
        double pic,
        double logPseudoLikelihood
    )
    {
        Name = lattice.Name;
        Alphabet = lattice.Alphabet;
        this.window = window;
        this.mask = mask;
        Rank = rank;
        Pic = pic;
        LogPseudoLikelihood = logPseudoLikelihood;
        Dimensions = lattice.Shape.Count;
    }

    public string Name { get; }

    public int Rank { get; }

    /// <summary>The pseudo-Bayesian information criterion; lower is better.</summary>
    public double Pic { get; }

    /// <summary>How many sites it has.</summary>
    public int Size => 2 * FieldWindow.Count(mask);

    /// <summary>Of its farthest site.</summary>
    public int Radius => GetOffsets().SelectMany(offset => offset).DefaultIfEmpty().Max();

    public double LogPseudoLikelihood { get; }

    /// <summary>The centres that every candidate was scored on.</summary>
    public long Observations => window.Size;

    /// <summary>The neighbours as #, around the centre o, with layers side by side.</summary>
    public string Picture
    {
        get
        {
            IEnumerable<string> Row(int row) =>
                Coordinates(3)
                    .Select(layer =>
                        string.Join(
                            ' ',
                            Coordinates(1)
                                .Select(column =>
                                    (layer, row, column) == default ? 'o'
                                    : Has(layer, row, column) ? '#'
                                    : '.'
                                )
                        )
                    );
            return string.Join('\n', Coordinates(2).Select(row => string.Join("   ", Row(row))));
        }
    }

    /// <summary>Each site's place from the centre, as (row,column) or the like.</summary>
    public ValueList<string> Offsets =>
        new([.. GetOffsets().Select(offset => $"({string.Join(',', offset.Select(value => SymbolText.Of(value)))})")]);

    public Alphabet Alphabet { get; }

    internal int Dimensions { get; }

    /// <summary>The offsets as numbers, in the order of the lattice's shape.</summary>
    public int[][] GetOffsets() =>
        [
            .. window
                .Members(mask)
                .SelectMany(pair =>
                    (int[][])
                        [
                            [.. window.Pairs[pair]],
                            Array.ConvertAll(window.Pairs[pair], value => -value),
                        ]
                ),
        ];

    /// <summary>
    /// The estimated conditional law: a row for each block that occurs, whose context lists the neighbours in the order
    /// of the offsets.
    /// </summary>
    public IEnumerable<SymbolContext> GetContexts(double level = Quantiles.DefaultLevel)
    {
        var family = new SymbolFamily(new ContextAlphabet(Alphabet, padded: false), ModelOptions.DefaultConcentration);
        int symbols = Alphabet.Count;
        double tail = Quantiles.Tail(level);
        return window
            .Table(mask)
            .Chunk(symbols)
            .Select((counts, block) => (counts, block))
            .Where(at => at.counts.Any(count => count > 0))
            .Select(at => new SymbolContext(
                new ContextFacts(
                    Name,
                    family.Contexts,
                    [
                        .. Enumerable
                            .Range(1, Size)
                            .Select(digit => at.block / (int)Math.Pow(symbols, Size - digit) % symbols),
                    ],
                    tail
                ),
                family,
                new SymbolLeaf(
                    family,
                    [
                        .. at
                            .counts.Select((count, symbol) => new SymbolCount(symbol, count))
                            .Where(entry => entry.Count > 0),
                    ]
                ),
                group: null
            ));
    }

    public override string ToString() => $"{PlainText.Visible(Name)}: {Size} sites";

    /// <summary>
    /// The coordinates that the search covered along the last axis but <paramref name="fromEnd"/> - 1; just 0 if there
    /// is no such axis.
    /// </summary>
    internal IEnumerable<int> Coordinates(int fromEnd)
    {
        int reach = fromEnd > Dimensions || window.Pairs.Length == 0 ? 0 : window.Pairs[^1].Max();
        return Enumerable.Range(-reach, (2 * reach) + 1);
    }

    internal bool Has(int layer, int row, int column) =>
        GetOffsets().Any(offset => offset.AsSpan().SequenceEqual(((int[])[layer, row, column]).AsSpan(3 - Dimensions)));
}
