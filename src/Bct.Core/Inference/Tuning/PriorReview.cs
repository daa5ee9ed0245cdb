using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// Says when the data reject the papers' prior by enough to change the answer. It tries a few other priors on the top
/// of the trie alone, so it costs a small part of a fit, and tuning gains more than it finds.
/// </summary>
internal static class PriorReview
{
    // An entropy's error is about 1 / √n, so a gain of some √n nats in all moves it by more than its interval. Even
    // so, a gain that is a tiny share of the whole surprise changes no one's answer.
    private const double GainPerRoot = 2;
    private const double LeastShare = 0.01;
    private const double LeastGain = 20;

    // The nodes that are looked at: a share of the trie's, within bounds.
    private const int NodeShare = 100;
    private const int FewestNodes = 150;
    private const int MostNodes = 20_000;

    // With so few symbols the prior is light: it hides no split, and costs a leaf about this much for each symbol.
    private const int FewSymbols = 4;
    private const double CostPerCell = 2;

    // The priors that are tried span those of the search, and all have a β that lets any alphabet split.
    private const double SharpWeight = 0.4;
    private const double TrialBeta = 0.75;

    public static void Run(Model model, ModelOptions options, Work work)
    {
        bool unchosen = options.Tune is null && options.GivenConcentration is null;
        if (work.Warning is null || !unchosen)
        {
            return;
        }

        // The past alone shows what the symbols are like, at a small part of the cost.
        model = model is ConditionalModel given
            ? Model.Of(model.Name, given.Fitted.Points, model.Options, work)
            : model;
        double points = model.Observations;
        double enough = Math.Max(Math.Max(LeastGain, GainPerRoot * Math.Sqrt(points)), -LeastShare * model.LogEvidence);
        double gain = Gain(model, enough, work);
        if (gain > enough)
        {
            double bits = InformationUnit.Bits.FromNats(gain / points);
            work.Warn(
                $"The default prior does not suit {PlainText.Quote(model.Name)}: "
                    + "another explains it better by at least "
                    + $"{gain:N0} nats, or {PlainText.Number(bits, 2)} bits a symbol, so entropy, "
                    + "order and predictions may be "
                    + "well off. -Tune chooses the prior from the data."
            );
        }
    }

    /// <summary>
    /// How much more log evidence the best of a few other priors has; 0 if it plainly cannot be enough.
    /// </summary>
    private static double Gain(Model model, double enough, Work work)
    {
        bool few = model.Alphabet.Count <= FewSymbols;
        if (-model.LogEvidence < enough || (few && model.Posterior.LogRatio(model.Posterior.Trie.RootPlace) < enough))
        {
            return 0;
        }

        int most = few ? MostNodes : Math.Clamp(model.Posterior.Trie.NodeCount / NodeShare, FewestNodes, MostNodes);
        HashSet<int> top = Top(model, most, splitOnly: few);
        double symbols = model.Alphabet.Count;
        if (few && top.Count * symbols * symbols * CostPerCell < enough)
        {
            return 0;
        }

        double? given = model.Posterior.Prior.GivenBeta;
        double[] concentrations =
        [
            PriorSearch.SharpestWeight / symbols,
            SharpWeight / symbols,
            1 / Math.Sqrt(symbols),
            PriorSearch.FlattestConcentration,
        ];
        SymbolPrior[] others = Array.ConvertAll(concentrations, concentration => new SymbolPrior(
            given ?? TrialBeta,
            concentration
        ));
        var surface = new EvidenceSurface(model.Posterior.Trie, model.Leaves.Counts, top, work);
        double[] evidences = surface.At([new SymbolPrior(given, model.Concentration), .. others]);
        return evidences.Max() - evidences[0];
    }

    /// <summary>
    /// The nodes to split: those that the posterior splits and then, unless told not to, the most frequent.
    /// </summary>
    /// <param name="most">About how many children they may have in all.</param>
    private static HashSet<int> Top(Model model, int most, bool splitOnly)
    {
        ContextTrie trie = model.Posterior.Trie;
        var top = new HashSet<int>();
        var waiting = new PriorityQueue<int, double>();
        waiting.Enqueue(trie.Root, 0);
        while (most > 0 && waiting.TryDequeue(out int node, out _))
        {
            top.Add(node);
            foreach (int child in trie.Children(node))
            {
                most--;
                long points = model.Leaves.Observations(child);
                bool inner = points > 1 && trie.Children(child).MoveNext();
                bool split = inner && model.Posterior.LogSplitOdds(new Place(child, trie.Top(child), false)) > 0;
                if (split || (inner && !splitOnly))
                {
                    waiting.Enqueue(child, split ? -points : 1.0 / points);
                }
            }
        }

        return top;
    }
}
