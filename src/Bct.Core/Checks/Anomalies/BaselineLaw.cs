using Bct.Data;
using Bct.Inference;
using Bct.Prediction;

namespace Bct.Checks;

/// <summary>
/// The probability that a baseline gives a symbol, by its trees or by the hierarchical predictor, whichever does better
/// on the first symbols that it is asked about. It learns nothing else. One thread's tool.
/// </summary>
internal sealed class BaselineLaw : IFixedPredictor
{
    /// <summary>The two are compared on so many symbols, which shows a gap of a few percent.</summary>
    public const int Trial = 2000;

    // In nats. The hierarchical predictor stays unless it is plainly worse: in a context that was never seen it expects
    // what the shorter one does, where the trees may expect anything, and so be surprised by nothing.
    private const double Lead = 5;

    // No one symbol counts for more, so that a fault does not choose the predictor that overlooks it.
    private const double MostForOne = 0.5;

    // Longer contexts, such as four words, seldom come again, and would cost most of the memory.
    private const double ContextBits = 40;

    // A tenth of the usual training changes the loss very little.
    private const double Thoroughness = 0.1;

    // The hierarchical predictor takes about a second for so many points.
    internal const int LongData = 500_000;

    // A fault draws this share of its symbols evenly, so that it can give any, and the rest by their frequencies.
    private const double EvenShare = 0.5;

    private readonly Model model;
    private readonly double[] background;
    private HierarchicalMethod? hierarchical;
    private double lead;
    private int tried;
    private LastContext lastStep;
    private double lastProbability;

    /// <param name="isHurried">Whether a tie goes to the trees, which are several times as fast on long data.</param>
    /// <param name="isOwnData">
    /// Whether it judges what the model was fitted to. The hierarchical predictor knows that by heart, faults and all.
    /// </param>
    public BaselineLaw(Model model, Work work, bool isHurried = false, bool isOwnData = false)
    {
        this.model = model;
        lead = isHurried ? -2 * Lead : 0;
        background = new double[model.Alphabet.Count];
        Array.Fill(background, (model.Observations > 0 ? EvenShare : 1) / background.Length);
        foreach ((int symbol, long count) in model.Frequencies)
        {
            background[symbol] += (1 - EvenShare) * count / model.Observations;
        }

        if (
            !isOwnData
            && model.Alphabet.Count > 1
            && model.Observations > 1
            && model is not ConditionalModel
            && !IsDense(model)
        )
        {
            int depth = Math.Min(
                model.Depth,
                Math.Min(ModelOptions.DefaultDepth, (int)Math.Ceiling(ContextBits / Math.Log2(model.Alphabet.Count)))
            );
            var data = new HierarchyData(model, model.Leaves.Counts, depth, Thoroughness);
            hierarchical = new HierarchicalMethod(data, Trial, work.Quiet);
        }
    }

    /// <summary>
    /// The shares of symbols that each kind of fault draws from the background, with no regard to the past.
    /// </summary>
    public static double[] FaultRates { get; } = [1, 1 / 3.0, 1 / 9.0, 1 / 27.0];

    /// <summary>The chance of a symbol that the baseline lacks.</summary>
    public double NewRate => field > 0 ? field : field = Novelty.Of(model).Rate;

    public bool IsHierarchical => hierarchical is not null && lead > -Lead;

    private FixedCountPredictor Trees => field ??= new FixedCountPredictor(model);

    /// <summary>The log likelihood ratio for a fault of some rate, of a symbol that had some probability.</summary>
    public double LogRatio(int symbol, double probability, double rate) =>
        Math.Log(1 - rate + (rate * background[symbol] / probability));

    public double Probability(Codes text, int position, int known)
    {
        if (hierarchical is null || tried == Trial)
        {
            return IsHierarchical ? OfHierarchy(text, position, known) : Trees.Probability(text, position, known);
        }

        (double trees, double other) = (
            Trees.Probability(text, position, known),
            hierarchical.Probability(text, position)
        );
        double chosen = IsHierarchical ? other : trees;
        lead += Math.Clamp(Math.Log(other / trees), -MostForOne, MostForOne);
        hierarchical = ++tried == Trial && !IsHierarchical ? null : hierarchical;
        return chosen;
    }

    /// <summary>Only after the trial. The hierarchical predictor grows as it is asked, so it is not shared.</summary>
    public IFixedPredictor? Fork() => IsHierarchical ? null : Trees.Fork();

    /// <summary>Ends the trial.</summary>
    public void Settle() => tried = Trial;

    /// <summary>Whether long data fills a complete trie. Few contexts are then new, and the trees do as well.</summary>
    private static bool IsDense(Model model) =>
        model.Observations > LongData && model.Posterior.Trie.Complete is not null;

    private double OfHierarchy(Codes text, int position, int known) =>
        lastStep.Repeats(text, position + 1, known + 1)
            ? lastProbability
            : lastProbability = hierarchical!.Probability(text, position);
}
