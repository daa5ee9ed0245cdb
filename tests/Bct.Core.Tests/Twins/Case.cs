using Bct.Data;
using Bct.Inference;
using Bct.Tries;
using CsCheck;

namespace Bct.Tests;

/// <summary>Data and settings for a test.</summary>
internal sealed record Case(
    int Symbols,
    int Depth,
    int[][] Runs,
    bool Padded = false,
    double? Beta = null,
    double Concentration = 0.5
)
{
    /// <summary>Classes small enough to list every tree.</summary>
    public static readonly Gen<Case> Small = Gen.OneOfConst(
            (2, 0),
            (2, 1),
            (2, 3),
            (2, 4),
            (3, 2),
            (3, 3),
            (4, 2),
            (9, 2)
        )
        .SelectMany(size => Of(size.Item1, size.Item2, 40));

    /// <summary>Any depth, and alphabets on both sides of every size at which the engine changes its layout.</summary>
    public static readonly Gen<Case> Any = Gen.Select(
            Gen.OneOfConst(2, 2, 3, 4, 7, 20, 300),
            Gen.OneOfConst(0, 1, 2, 5, 12, 40, 70)
        )
        .SelectMany(size => Of(size.Item1, size.Item2, size.Item1 > 100 ? 30 : 200));

    public int Arity => Symbols + (Padded ? 1 : 0);

    public ModelOptions Options =>
        new()
        {
            Depth = Depth,
            Beta = Beta,
            Concentration = Concentration,
            PadStart = Padded,
        };

    public Sequence Sequence => SequenceOf(Runs);

    public static string Key(IEnumerable<int> context) => string.Concat(context.Select(code => (char)code));

    public static string Key(ContextTree tree) =>
        Key(tree.Shape.Walk().Where(at => tree.LeafOf(at.Node) is not null).Select(at => Key(at.Context)));

    public static string Key(IEnumerable<string> contexts) =>
        string.Join('\uffff', contexts.Order(StringComparer.Ordinal));

    /// <summary>Random, periodic, constant, sparse and noisy periodic runs.</summary>
    public static Gen<int[]> Run(int symbols, int shortest, int longest) =>
        Gen.Select(Gen.Int[0, 4], Gen.Int[shortest, longest], Gen.Int[0, 1 << 30], (kind, length, seed) =>
        {
            var random = new Random(seed);
            int[] period = [.. Enumerable.Range(0, random.Next(2, 12)).Select(_ => random.Next(symbols))];
            return Enumerable
                .Range(0, length)
                .Select(i =>
                    kind switch
                    {
                        0 => random.Next(symbols),
                        1 => period[i % period.Length],
                        2 => period[0],
                        3 => random.Next(15) == 0 ? random.Next(symbols) : 0,
                        _ => random.Next(8) == 0 ? random.Next(symbols) : period[i % period.Length],
                    }
                )
                .ToArray();
        });

    public Sequence SequenceOf(params int[][] runs) =>
        Pooling.Of("test", [.. runs.Select(run => new Sequence("test", Alphabet.Numbered(Symbols), Codes.Of(run)))]);

    public Model Fit(BuildPath? path = null) => Model.Fit(Sequence, Options, Work.None, path);

    /// <summary>The case with symbols added to its last run.</summary>
    public Case Then(params int[] more) => this with { Runs = [.. Runs[..^1], [.. Runs[^1], .. more]] };

    public override string ToString() =>
        $"m={Symbols} depth={Depth} padded={Padded} beta={Beta} alpha={Concentration} "
        + $"runs={string.Join(" | ", Runs.Select(run => string.Join(',', run)))}";

    private static Gen<Case> Of(int symbols, int depth, int longest) =>
        Gen.Select(
            Run(symbols, 1, depth + 20).Array[0, 3],
            Run(symbols, depth + 1, depth + longest),
            Gen.Bool,
            Gen.OneOfConst<double?>(null, null, 0.5, 0.9, 0.2),
            Gen.OneOfConst(0.5, 0.5, 0.01, 3.0),
            (others, last, padded, beta, concentration) =>
                new Case(symbols, depth, [.. others, last], padded, beta, concentration)
        );
}
