using System.Diagnostics;
using System.Globalization;
using Bct.Benchmarks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;

// Usage: BASELINE FILE. Prints the baseline's seconds and a figure from its result, which the product's must match.
(Func<double> run, int repeats, double scale) = args[0] switch
{
    "floor" => (() => Floor(args[1]), 9, 1),
    "full-chain" => (
        Bind(Model.Fit(DataFile.ReadSequences(args[1])[0]), model => FullChain.MeanRate(model, 200)),
        1,
        100_000 / 200
    ),
    "ar-fit" => (Bind(Values(args[1]), values => new PlainAutoregression(values, values.Length).LogEvidence()), 5, 1),
    "ar-rolling" => (
        Bind(Values(args[1]), values => PlainAutoregression.RollingError(values, values.Length / 2)),
        1,
        1
    ),
    "pic" => (Bind(LatticeFile.Read(args[1]), FreshCounts.BestPic), 1, 1),
    _ => throw new ArgumentException($"There is no baseline {args[0]}."),
};

double result = 0;
double[] seconds =
[
    .. Enumerable
        .Range(0, repeats)
        .Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            result = run();
            return clock.Elapsed.TotalSeconds;
        })
        .Order(),
];
Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{seconds[repeats / 2] * scale} {result}"));

static Func<double> Bind<T>(T input, Func<T, double> work) => () => work(input);

static double[] Values(string path) => DataFile.ReadSeries(path)[0].GetValues();

// One pass that reads the file and increments a counter for each symbol.
static double Floor(string path)
{
    long[] counts = new long[256];
    byte[] buffer = new byte[1 << 16];
    using FileStream file = File.OpenRead(path);
    for (int read; (read = file.Read(buffer)) > 0; )
    {
        foreach (byte symbol in buffer.AsSpan(0, read))
        {
            counts[symbol]++;
        }
    }

    return counts.Sum() - counts['\n'];
}
