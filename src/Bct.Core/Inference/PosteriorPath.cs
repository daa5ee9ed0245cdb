using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// A path of a chain drawn from the posterior, without the chain. The tree is a <see cref="LazyTree"/>, and each leaf
/// is a Pólya urn, which gives the same law of paths as drawing its probabilities first. So a step costs nothing that
/// grows with the alphabet, and no probability can underflow. One thread's tool, which serves draw after draw.
/// </summary>
internal sealed class PosteriorPath(Model model, bool fromPrior) : ISimulatedPath
{
    private readonly int symbols = model.Alphabet.Count;
    private readonly double priorWeight = model.Alphabet.Count * model.Concentration;
    private readonly RunningCounts data = new(model.Leaves.Counts);
    private readonly int end = model.Leaves.Family.Contexts.Restart;

    // The end of a case stands in it as the start marker of the next.
    private Codes text = new();
    private RandomSource random = new(0);
    private Urn[] urns = new Urn[64];
    private int urnCount;

    // What each urn has given, in a stretch of its own that moves to the end when it is full.
    private int[] given = new int[256];
    private int used;

    public LazyTree Tree { get; } = new(model.Posterior, fromPrior);

    public int Last { get; private set; }

    /// <summary>Whether a model's paths should be drawn this way, its chains being too large to list.</summary>
    public static bool Suits(Model model, Work work) =>
        (model.AsCases || model.Posterior.Prior.GivenBeta is not null)
        && !DrawSize.Of(model, fromPrior: false, work).IsSmall;

    /// <summary>Starts a new draw after a past. One shorter than the depth is completed as in the data.</summary>
    public void Start(Codes past, RandomSource source)
    {
        random = source;
        text = model.Posterior.Completed(past, model.Depth, random);
        if (model.PadStart && text.Length == 0)
        {
            text.Add(symbols);
        }

        Tree.Redraw();
        urnCount = 0;
        used = 0;
    }

    public void AddNextLaw(Span<double> sums, double weight)
    {
        int leaf = NextLeaf();
        Urn urn = urns[leaf];
        double share = weight / (urn.Data.Total + urn.Count + priorWeight);
        if (urn.Data.Total > 0)
        {
            model.Leaves.Counts.AddTo(sums, Tree.NodeOf(leaf), share);
        }

        foreach (int symbol in given.AsSpan(urn.Start, urn.Count))
        {
            sums[symbol] += share;
        }

        double prior = share * model.Concentration;
        foreach (ref double sum in sums)
        {
            sum += prior;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Step()
    {
        int leaf = NextLeaf();
        ref Urn urn = ref urns[leaf];
        double ball = random.Uniform() * (urn.Data.Total + urn.Count + priorWeight);
        int symbol;
        if (ball < urn.Count)
        {
            symbol = given[urn.Start + (int)ball];
        }
        else if (ball - urn.Count < urn.Data.Total)
        {
            symbol = data.SymbolAt(urn.Data, (long)(ball - urn.Count));
        }
        else
        {
            symbol = random.Below(symbols);
        }

        if (urn.Count == urn.Capacity)
        {
            Enlarge(ref urn);
        }

        given[urn.Start + urn.Count++] = symbol;
        Last = symbol;
        text.Add(symbol == end ? symbols : symbol);
        return leaf;
    }

    /// <summary>Whether a leaf has no data.</summary>
    public bool IsUnseen(int leaf) => urns[leaf].Data.Total == 0;

    /// <summary>Adds a leaf's counts, of the data and of this path, to a tally.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountInto(Tally tally, int leaf)
    {
        ref Urn urn = ref urns[leaf];
        data.CountInto(tally, urn.Data);
        foreach (int symbol in given.AsSpan(urn.Start, urn.Count))
        {
            tally.Add(symbol, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextLeaf()
    {
        int leaf = Tree.LeafAfter(text, random);
        if (leaf == urnCount)
        {
            Arrays.Reserve(ref urns, ++urnCount);
            urns[leaf] = new Urn { Data = data.Of(Tree.NodeOf(leaf)) };
        }

        return leaf;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enlarge(ref Urn urn)
    {
        urn.Capacity = Math.Max(2, 2 * urn.Count);
        Arrays.Reserve(ref given, (long)used + urn.Capacity);
        given.AsSpan(urn.Start, urn.Count).CopyTo(given.AsSpan(used));
        urn.Start = used;
        used += urn.Capacity;
    }

    private struct Urn
    {
        public RunningCounts.Row Data;
        public int Start;
        public int Count;
        public int Capacity;
    }
}
