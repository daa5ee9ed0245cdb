using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>New data set against a baseline: as a whole, and context by context.</summary>
internal sealed class Drift
{
    private const int MostChanges = 10;

    // Comparing a context takes a step for each symbol, so past so many steps only the most frequent contexts are compared.
    private const int MostCells = 20_000_000;

    private readonly Model baseline;
    private readonly Model fresh;
    private readonly Work work;

    /// <param name="sequence">In the baseline's alphabet.</param>
    public Drift(Model baseline, Sequence sequence, Work work)
    {
        (this.baseline, this.work) = (baseline, work);
        TrieInput input = Scoring.Prepare(sequence, baseline.Options, work.Quiet);
        fresh = Model.Of(sequence.Name, input, baseline.Options, work);
        var scorer = new SequentialScorer(baseline, input, work);
        double given = 0;
        foreach (Stretch piece in input.Pieces(work, "Comparing with the baseline", 1 << 10))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                given += Math.Log(scorer.Learn(position));
            }
        }

        LogBayesFactor = fresh.LogEvidence - given;
    }

    /// <summary>ln P(new data, from the prior) - ln P(new data, given the baseline).</summary>
    public double LogBayesFactor { get; }

    /// <summary>The leaves of either best tree that diverge most. One that lies above or below a greater one is left out.</summary>
    public ContextChange[] Changes()
    {
        var chosen = new List<(int[] Context, ContextChange Change)>();
        ContextTrie trie = fresh.Posterior.Trie;
        IEnumerable<(int[] Context, int Node)> candidates = ((Model[])[baseline, fresh])
            .SelectMany(model => model.MeasureBest(work).Tree.Shape.LeafContexts())
            .Select(context => (Context: context, context.Aggregate(trie.RootPlace, trie.Child).Node))
            .Where(at => at.Node >= 0 && fresh.Leaves.Observations(at.Node) > 0)
            .OrderByDescending(at => fresh.Leaves.Observations(at.Node))
            .Take(MostCells / baseline.Alphabet.Count);
        foreach ((int[] context, ContextChange change) in candidates.Select(at => (at.Context, Change: Compare(at.Context, at.Node))).Where(pair => pair.Change.Score > 0).OrderByDescending(pair => pair.Change.Score))
        {
            if (chosen.Count < MostChanges && !chosen.Exists(other => context.AsSpan().CommonPrefixLength(other.Context) == Math.Min(context.Length, other.Context.Length)))
            {
                chosen.Add((context, change));
            }
        }

        return [.. chosen.Select(pair => pair.Change)];
    }

    private ContextChange Compare(int[] context, int node)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        SymbolLeaf leaf = fresh.Leaves.Snapshot(node);
        double[] observed = leaf.Frequencies(), expected = new double[observed.Length];
        baseline.Predict(Codes.Of(Enumerable.Reverse(context)), context.Length, context.Length, expected);

        // Each symbol's share of the divergence, none of them negative.
        double Share(int symbol) => (observed[symbol] > 0 ? observed[symbol] * Math.Log(observed[symbol] / expected[symbol]) : 0) - observed[symbol] + expected[symbol];
        int[] symbols = [.. Enumerable.Range(0, observed.Length)];
        int most = symbols.MaxBy(Share);
        ContextAlphabet alphabet = baseline.Leaves.Family.Contexts;
        string text = alphabet.Format(context);
        string where = context.Length == 0 ? "Overall" : $"After the context {PlainText.Quote(text)}{(context.Length > 1 ? " (most recent first)" : "")}";
        return new ContextChange(fresh.Name, text, where, baseline.Alphabet[most], expected[most], observed[most], leaf.Observations, leaf.Observations * symbols.Sum(Share));
    }
}
