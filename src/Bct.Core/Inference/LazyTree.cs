using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// A tree drawn from the posterior, whose contexts choose to stop or split only when a past first reaches them. Its
/// cost follows what is visited, however large the whole tree is. One thread's tool, which serves draw after draw.
/// </summary>
internal sealed class LazyTree(TreePosterior posterior, bool fromPrior)
{
    // Contexts stay from one draw to the next, with their odds, until there are so many.
    private const int MostKept = 1 << 18;
    private const int Inner = -1;

    // Room for any symbol and the start marker.
    private const int SymbolBits = 21;

    private readonly ContextTrie trie = posterior.Trie;
    private readonly double priorSplit = Math.Exp(posterior.Prior.LogSplit);
    private readonly KeyNumbers keys = new();
    private Context[] contexts = new Context[64];
    private int[] leafNodes = new int[64];
    private int draw;

    /// <summary>The leaves met in this draw, which are numbered as they are met.</summary>
    public int LeafCount { get; private set; }

    /// <summary>The contexts that have chosen in this draw.</summary>
    public int Choices { get; private set; }

    /// <summary>The contexts passed through in this draw, repeats included.</summary>
    public long Visits { get; private set; }

    /// <summary>The node of the trie that has a leaf's data, or -1.</summary>
    public int NodeOf(int leaf) => leafNodes[leaf];

    public void Redraw()
    {
        if (keys.Count is 0 or > MostKept)
        {
            keys.Clear();
            contexts[keys.NumberOf(-1)] = At(fromPrior ? trie.RootPlace with { Node = -1 } : trie.RootPlace);
        }

        draw++;
        LeafCount = 0;
        Choices = 0;
        Visits = 0;
    }

    /// <summary>The number of the leaf that governs what follows a text, which must hold a whole context.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeafAfter(Codes text, RandomSource random)
    {
        int number = 0;
        for (int position = text.Length - 1; ; position--)
        {
            ref Context context = ref contexts[number];
            if (context.Draw != draw)
            {
                Choose(ref context, random);
            }

            if (context.Leaf != Inner)
            {
                Visits += text.Length - position;
                return context.Leaf;
            }

            int known = keys.Count;
            int child = keys.NumberOf(((long)number << SymbolBits) + text[position]);
            if (child == known)
            {
                Add(child, trie.Child(context.Place, text[position]));
            }

            number = child;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Choose(ref Context context, RandomSource random)
    {
        Choices++;
        context.Draw = draw;
        context.Leaf = random.Uniform() < context.Split ? Inner : LeafCount++;
        if (context.Leaf != Inner)
        {
            Arrays.Reserve(ref leafNodes, LeafCount);
            leafNodes[context.Leaf] = context.Place.Node;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int number, Place place)
    {
        Arrays.Reserve(ref contexts, number + 1);
        contexts[number] = At(place);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Context At(Place place) =>
        new()
        {
            Place = place,
            Split =
                place.IsEnd ? 0
                : place.Node < 0 ? priorSplit
                : 1 / (1 + Math.Exp(-posterior.LogSplitOdds(place))),
        };

    private struct Context
    {
        public double Split;
        public Place Place;

        /// <summary>The draw in which it last chose, and the leaf that it then became, if it stopped.</summary>
        public int Draw;
        public int Leaf;
    }
}
