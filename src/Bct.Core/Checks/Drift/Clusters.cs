using Bct.Data;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>
/// Weighs a suspect again, allowing for events that come in clusters: one case can repeat a rare step fifty times, and
/// that is one piece of evidence, not fifty.
/// </summary>
internal sealed class Clusters
{
    // Without cases, runs are the clusters; or, when they are few, about so many stretches of at least some length.
    public const int FewRuns = 30;
    private const int Stretches = 200;
    private const int ShortestStretch = 10;

    private readonly Model baseline;
    private readonly Sequence data;
    private readonly int newCode;
    private readonly Side? old;
    private readonly Side now;

    public Clusters(Model baseline, Sequence data, int newCode)
    {
        this.baseline = baseline;
        this.data = data;
        this.newCode = newCode;
        if (baseline.Variants is { } variants)
        {
            old = Side.Of(variants);
            now = Side.Of(new CaseVariants(CaseVariants.In(data)));
        }
        else
        {
            now = new Side(data.Codes, data.Runs, Array.ConvertAll(data.Runs, _ => 1L));
        }
    }

    /// <summary>A symbol whose points do not count as visits, or -1.</summary>
    public int Unjudged { get; init; } = -1;

    /// <summary>The symbols that weighing one suspect reads.</summary>
    public long Size => now.Text.Length + (old?.Text.Length ?? 0);

    /// <summary>Of the clusters of so many symbols in few runs.</summary>
    public static int StretchLength(int symbols) => Math.Max(ShortestStretch, symbols / Stretches);

    /// <summary>What is left of the information of a suspect's contrast.</summary>
    public double Information(Suspect suspect)
    {
        Contrast contrast = suspect.Contrast;
        int[] context = suspect.Context.Codes();
        int longest = old is not null || data.RunCount >= FewRuns ? int.MaxValue : StretchLength(data.Codes.Length);
        List<Cluster> after = Count(now, context, contrast.Symbol, longest);
        return old is null
            ? contrast.Information / Math.Max(1, Dispersion(after, contrast))
            : Math.Min(contrast.Information, Exchanged(Count(old, context, contrast.Symbol, longest), after));
    }

    /// <summary>By how much the new data's clusters differ more than independent events would.</summary>
    private static double Dispersion(List<Cluster> clusters, Contrast contrast)
    {
        double frequency = (double)contrast.After / contrast.AfterTotal;
        double squares = clusters.Sum(cluster => Math.Pow(cluster.Hits - (frequency * cluster.Visits), 2));
        return squares == 0 ? 1 : squares / (contrast.AfterTotal * frequency * (1 - frequency));
    }

    /// <summary>
    /// With no drift, each case is as likely to be among the new ones as any other. This is Chernoff's bound on the
    /// chance that the new ones then hold so much of the symbol's excess, whatever goes on within a case.
    /// </summary>
    private double Exchanged(List<Cluster> before, List<Cluster> after)
    {
        // A case's excess is scaled by the root of its visits, so that the longest cases do not drown the rest.
        Cluster[] all = [.. before, .. after];
        double frequency =
            all.Sum(one => one.Count * one.Hits / Math.Sqrt(one.Visits))
            / all.Sum(one => one.Count * Math.Sqrt(one.Visits));
        double Excess(Cluster one) => (one.Hits - (frequency * one.Visits)) / Math.Sqrt(one.Visits);
        double share = (double)data.RunCount / (data.RunCount + baseline.Variants!.CaseCount);
        return PermutationTest.Information(
            all.Select(one => new ClusterKind(Excess(one), share, one.Count)),
            after.Sum(one => one.Count * Excess(one))
        );
    }

    /// <summary>The clusters in which a context occurs.</summary>
    private List<Cluster> Count(Side side, int[] context, int symbol, int longest)
    {
        var clusters = new List<Cluster>();
        for (int number = 0; number < side.Runs.Length; number++)
        {
            Run run = side.Runs[number];
            for (long start = run.Start + (baseline.PadStart ? 0 : baseline.Depth); start < run.End; start += longest)
            {
                long visits = 0;
                long hits = 0;
                for (int position = (int)start; position < Math.Min(start + longest, run.End); position++)
                {
                    int code = side.Text[position];
                    if (code != newCode && code != Unjudged && Follows(side.Text, run.Start, position, context))
                    {
                        visits++;
                        hits += code == symbol ? 1 : 0;
                    }
                }

                if (visits > 0)
                {
                    clusters.Add(new Cluster(visits, hits, side.Counts[number]));
                }
            }
        }

        return clusters;
    }

    private bool Follows(Codes text, int runStart, int position, int[] context)
    {
        int marker = baseline.Alphabet.Count;
        foreach (int code in context)
        {
            if (--position < runStart || code == marker)
            {
                return position < runStart && code == marker;
            }

            if (text[position] != code)
            {
                return false;
            }
        }

        return true;
    }

    /// <param name="Hits">The visits to the context that the symbol followed.</param>
    /// <param name="Count">How many clusters are just like it.</param>
    private readonly record struct Cluster(long Visits, long Hits, long Count);

    private sealed record Side(Codes Text, Run[] Runs, long[] Counts)
    {
        public static Side Of(CaseVariants variants)
        {
            var text = new Codes();
            var runs = new List<Run>();
            foreach (CaseVariants.Variant variant in variants.All)
            {
                runs.Add(new Run(text.Length, variant.Codes.Length, text.Length));
                Array.ForEach(variant.Codes, text.Add);
            }

            return new Side(text, [.. runs], Array.ConvertAll(variants.All, variant => variant.Count));
        }
    }
}
