using Bct.Data;
using Bct.Inference;
using Bct.Simulation;

namespace Bct.Samples;

/// <summary>
/// The example processes of Kontoyiannis et al. (2022) and Papageorgiou and Kontoyiannis (2023), and one like a log.
/// </summary>
internal static class ExampleChains
{
    /// <summary>Three symbols and order 5; its entropy rate is 1.0213 nats.</summary>
    public static Chain Ternary() =>
        StatedChain.Of(
            [
                ("1", [0.4, 0.4, 0.2]),
                ("2", [0.2, 0.4, 0.4]),
                ("00", [0.4, 0.2, 0.4]),
                ("01", [0.3, 0.6, 0.1]),
                ("022", [0.5, 0.3, 0.2]),
                ("0212", [0.1, 0.3, 0.6]),
                ("0211", [0.05, 0.25, 0.7]),
                ("0210", [0.35, 0.55, 0.1]),
                ("0202", [0.1, 0.2, 0.7]),
                ("0201", [0.8, 0.05, 0.15]),
                ("02002", [0.7, 0.2, 0.1]),
                ("02001", [0.1, 0.1, 0.8]),
                ("02000", [0.3, 0.45, 0.25]),
            ],
            name: "Ternary"
        );

    /// <summary>
    /// Six symbols, each depending only on the one three steps back; its entropy rate is 1.3552 nats.
    /// </summary>
    public static Chain Bimodal()
    {
        double[][] after =
        [
            [0.5, 0.2, 0.1, 0, 0.05, 0.15],
            [0.4, 0, 0.4, 0.2, 0, 0],
            [0.3, 0.1, 0.23, 0.12, 0.05, 0.2],
            [0.05, 0.1, 0.05, 0.05, 0.03, 0.72],
            [0, 0, 1, 0, 0, 0],
            [0.1, 0.2, 0.3, 0.2, 0.05, 0.15],
        ];
        return StatedChain.Of(
            [.. Enumerable.Range(0, 216).Select(i => ($"{i / 36}{i / 6 % 6}{i % 6}", after[i % 6]))],
            name: "Bimodal"
        );
    }

    /// <summary>
    /// A log of 40 kinds of event, each followed by one to four of them. It has order 2: a retried call fails more
    /// often.
    /// </summary>
    public static Chain Service()
    {
        string[] parts = ["web", "auth", "cache", "db", "search", "billing", "queue", "mail"];
        string[] stages = ["call", "ok", "slow", "retry", "fail"];
        string[] events = [.. from part in parts from stage in stages select $"{part}.{stage}"];
        double[] Law(params (string Event, double Probability)[] next) =>
            Array.ConvertAll(events, name => next.Where(one => one.Event == name).Sum(one => one.Probability));

        var leaves = new List<(string, double[])>();
        for (int i = 0; i < parts.Length; i++)
        {
            string part = parts[i];
            double[] first = Law(
                ($"{part}.ok", 0.75),
                ($"{part}.slow", 0.1),
                ($"{part}.retry", 0.12),
                ($"{part}.fail", 0.03)
            );
            double[] again = Law(($"{part}.ok", 0.3), ($"{part}.fail", 0.7));
            leaves.AddRange(
                events.Select(before => ($"{part}.call {before}", before == $"{part}.retry" ? again : first))
            );
            leaves.Add(
                (
                    $"{part}.ok",
                    Law(($"{parts[(i + 1) % parts.Length]}.call", 0.7), ($"{parts[(i + 3) % parts.Length]}.call", 0.3))
                )
            );
            leaves.Add(($"{part}.slow", Law(($"{part}.ok", 1))));
            leaves.Add(($"{part}.retry", Law(($"{part}.call", 1))));
            leaves.Add(($"{part}.fail", Law(("web.call", 1))));
        }

        return StatedChain.Of(leaves, Alphabet.Of(events), "Service");
    }
}
