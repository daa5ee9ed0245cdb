using Bct.Data;
using Bct.Reading;
using Bct.Simulation;

namespace Bct.Samples;

/// <summary>Data that comes with Bct.</summary>
public sealed class Dataset
{
    private readonly Func<object> load;

    private Dataset(string name, string kind, string description, string source, Func<object> load)
    {
        Name = name;
        Kind = kind;
        Description = description;
        Source = source;
        this.load = load;
    }

    public static IReadOnlyList<Dataset> All { get; } =
    [
        new(
            "Lambda",
            nameof(Sequence),
            "The genome of phage lambda, 48,502 bases",
            "NCBI record NC_001416.1 (Sanger et al., 1982)",
            () =>
                Pooling.Of(
                    "Lambda",
                    Bundled("lambda.fa.gz", source => DataFile.ReadSequences(source, new ReadOptions(), Work.None))
                )
        ),
        new(
            "Ternary",
            nameof(Sequence),
            "10,000 symbols of a ternary chain of order 5",
            "Simulated from the chain of Kontoyiannis et al. (2022)",
            () => Simulator.Sequence(ExampleChains.Ternary(), 10_000, seed: 1)
        ),
        new(
            "Bimodal",
            nameof(Sequence),
            "1,850 symbols whose posterior has modes at depths 0 and 3",
            "Simulated from the six-symbol chain of Kontoyiannis et al. (2022)",
            () => Simulator.Sequence(ExampleChains.Bimodal(), 1850, seed: 2)
        ),
        new(
            "Service",
            nameof(Sequence),
            "20,000 events of a service's log, of 40 kinds",
            "Simulated from a chain of order 2",
            () => Simulator.Sequence(ExampleChains.Service(), 20_000, seed: 1)
        ),
        new(
            "Sunspots",
            nameof(Series),
            "Yearly sunspot numbers, 1700 to 1988",
            "Tong (1996), as in R's datasets package",
            () =>
                new Series(
                    "Sunspots",
                    Bundled("sunspots.csv", source => DataFile.ReadSeries(source, new ReadOptions(), Work.None))[
                        0
                    ].Values
                )
        ),
        new(
            "Regimes",
            nameof(Series),
            "1,000 values of an autoregression with three regimes",
            "Simulated, with threshold 0 and order 2",
            () => ExampleSeries.Regimes(1000, seed: 1)
        ),
        new(
            "Ising",
            nameof(Lattice),
            "A 128 by 128 binary field, coupled along its rows and one diagonal",
            "Simulated by Gibbs sampling",
            () => ExampleFields.Ising("Ising", [128, 128], [([0, 1], 0.4), ([1, 1], 0.25)], seed: 1)
        ),
    ];

    public string Name { get; }

    /// <summary>The type that <see cref="Load"/> returns.</summary>
    public string Kind { get; }

    public string Description { get; }

    public string Source { get; }

    public static Dataset Named(string name) =>
        All.FirstOrDefault(dataset => dataset.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new BctException(
            "DatasetNotFound",
            ErrorKind.NotFound,
            $"There is no dataset {PlainText.Quote(name)}. "
                + $"There are {PlainText.Some([.. All.Select(dataset => dataset.Name)])}."
        );

    public object Load() => load();

    public override string ToString() => Name;

    private static T Bundled<T>(string file, Func<SourceFile, T> read) =>
        SourceFile.Read(file, typeof(Dataset).Assembly.GetManifestResourceStream(file)!, Work.None, read);
}
