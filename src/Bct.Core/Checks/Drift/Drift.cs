using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>Drift from a baseline whose contexts are of the past alone.</summary>
internal sealed class Drift : IDrift
{
    // Weighing a suspect reads all the data, so past so many symbols only the likeliest are weighed.
    private const long MostRead = 300_000_000;
    private const int FewestWeighed = 32;

    private readonly Model baseline;
    private readonly KnownSymbols known;
    private readonly Sequence data;
    private readonly Model fresh;
    private readonly SharedContexts contexts;
    private readonly Work work;

    public Drift(Model baseline, KnownSymbols known, Work work)
    {
        this.baseline = baseline;
        this.known = known;
        this.work = work;
        data = known.WithNewSymbols();
        var options = new ModelOptions
        {
            Depth = baseline.Depth,
            PadStart = baseline.PadStart,
            Alphabet = data.Alphabet,
            Tune = true,
        };
        fresh = Model.Of(data.Name, Scoring.Prepare(data, options, work.Quiet), options, work);
        contexts = new SharedContexts(baseline.Retuned(work), fresh, known.NewCode);
    }

    public TrieInput Points => known.Points;

    public double LogEvidenceAlone() =>
        known.NewPositions.Count == 0
            ? fresh.Reweighed(baseline.Options, work).LogEvidence
            : Model.Of(data.Name, Points, baseline.Options, work).LogEvidence;

    public Effect Effect(bool countsNewSymbols) => Checks.Effect.Of(contexts, countsNewSymbols, work);

    public (ContextChange[] Changes, int Proven) Changes(double alpha, bool openCases)
    {
        int end = openCases ? baseline.Alphabet.End : -1;
        List<Suspect> suspects = openCases
            ? ContextScan.WithinCases(contexts, end, baseline.Alphabet.Count, work)
            : ContextScan.Suspects(contexts, everywhere: baseline.AsCases, work);
        var clusters = new Lazy<Clusters>(() => new Clusters(baseline, data, known.NewCode) { Unjudged = end });
        double needed = -Math.Log(alpha);
        var chosen = new List<Suspect>();
        bool IsFresh(Suspect suspect) => !chosen.Exists(other => Overlap(other.Context, suspect.Context));

        // A change shows in the overall frequencies too, but is better told by the context where it happens.
        Suspect[] ordered =
        [
            .. suspects.OrderBy(suspect => suspect.Context.Parent is null && !suspect.Context.IsSufficient),
        ];
        long weighed = 0;
        foreach (Suspect suspect in ordered.Where(suspect => suspect.Margin > needed).Where(IsFresh))
        {
            work.Report("Weighing changes", weighed, ordered.Length);
            if (clusters.Value.Information(suspect) - suspect.Price > needed)
            {
                chosen.Add(suspect);
            }

            weighed++;
            bool spent = weighed >= FewestWeighed && weighed * clusters.Value.Size > MostRead;
            if (chosen.Count == IDrift.MostChanges || spent)
            {
                break;
            }
        }

        int proven = chosen.Count;
        IEnumerable<Suspect> differing = ordered.Where(suspect => suspect.Contrast.Difference != 0);
        foreach (Suspect suspect in differing.Where(IsFresh).Take(IDrift.MostChanges - proven))
        {
            chosen.Add(suspect);
        }

        IEnumerable<ContextChange> Ranked(IEnumerable<Suspect> some) =>
            some.Select(suspect => Describe(suspect, end)).OrderByDescending(change => change.Score);
        return ([.. Ranked(chosen.Take(proven)), .. Ranked(chosen.Skip(proven))], proven);
    }

    /// <summary>A context of the past as the start of a sentence.</summary>
    public static string Where(Model baseline, ContextAlphabet alphabet, int[] context) =>
        context switch
        {
            [] => "Overall",
            [var only] when only == baseline.Alphabet.Count =>
                $"At the start of a {(baseline.AsCases ? "case" : "run")}",
            [var only] => $"After the context {PlainText.Quote(baseline.Alphabet.Texts[only])}",
            _ => $"After the context {PlainText.Quote(alphabet.Format(context))} (most recent first)",
        };

    private static bool Overlap(SharedContexts.Shared one, SharedContexts.Shared other)
    {
        int[] a = one.Codes();
        int[] b = other.Codes();
        return a.AsSpan().CommonPrefixLength(b) == Math.Min(a.Length, b.Length);
    }

    /// <param name="unjudged">A symbol that is not to tell the change, or -1.</param>
    private ContextChange Describe(Suspect suspect, int unjudged)
    {
        int[] context = suspect.Context.Codes();
        var leaf = new SymbolLeaf(baseline.Leaves.Family, contexts.WithoutNewSymbols(contexts.After(suspect.Context)));
        double[] observed = leaf.Frequencies();
        double[] expected = new double[observed.Length];
        baseline.Predict(Codes.Of(Enumerable.Reverse(context)), context.Length, context.Length, expected);

        double Share(int symbol) => LogMath.DivergenceShare(observed[symbol], expected[symbol]);
        int[] symbols = [.. Enumerable.Range(0, observed.Length).Where(symbol => symbol != unjudged)];
        int most = symbols.MaxBy(Share);
        string text = baseline.Leaves.Family.Contexts.Format(context);
        double score = leaf.Observations * symbols.Sum(Share);
        return new ContextChange(
            data.Name,
            text,
            Where(baseline, baseline.Leaves.Family.Contexts, context),
            baseline.Alphabet[most],
            expected[most],
            observed[most],
            leaf.Observations,
            score
        )
        {
            Told = (baseline.Alphabet, context, most),
        };
    }
}
