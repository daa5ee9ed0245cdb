using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Entropy;

/// <summary>
/// A supported tree as states, and the steps between them that the data has. A state is the longest end of the past
/// that lies within a context of the tree, as in Aho and Corasick's automaton, so there are about as many states as
/// contexts, whatever the alphabet. A state has a step for each symbol of its leaf's row, in order.
/// </summary>
internal sealed class ContextAutomaton
{
    private readonly Model model;
    private readonly SupportedTree tree;
    private readonly ContextTrie trie;
    private readonly HashSet<int> split;

    // The states as a trie, with the most recent symbol first. State 0 is the empty past, and parents come first.
    private readonly KeyNumbers longer = new();
    private readonly List<State> states = [new(-1, -1, 0, -1)];

    // What follows a state and a symbol, once it is known.
    private readonly KeyNumbers stepNumbers = new();
    private readonly List<int> targets = [];
    private readonly Stack<int> waiting = new();

    /// <param name="split">The nodes that are split.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ContextAutomaton(Model model, SupportedTree tree, IEnumerable<int> split, Work work)
    {
        this.model = model;
        this.tree = tree;
        this.split = [.. split];
        trie = model.Posterior.Trie;
        AddStates(work);
        First = new int[states.Count + 1];
        Leaves = new int[states.Count];
        List<int> next = [];
        int[] reached = new int[states.Count];
        for (int state = 0; state < states.Count; state++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Leaves[state] = LeafOf(state, reached);
            foreach ((int symbol, _) in tree.Rows[tree[Leaves[state]].Row])
            {
                next.Add(symbol == model.Alphabet.End && trie.Padded ? After(0, trie.Symbols) : After(state, symbol));
            }

            First[state + 1] = next.Count;
        }

        Next = [.. next];
    }

    /// <summary>The node whose law each state has.</summary>
    public int[] Leaves { get; }

    /// <summary>As in a <see cref="StepGraph"/>.</summary>
    public int[] First { get; }

    public int[] Next { get; }

    /// <summary>Makes a state of the context of each child of a split node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStates(Work work)
    {
        var pending = new Stack<(int Node, int State)>([(0, 0)]);
        while (pending.TryPop(out var at))
        {
            if (!split.Contains(at.Node))
            {
                continue;
            }

            work.Cancellation.ThrowIfCancellationRequested();
            ref readonly SupportedTree.Node node = ref tree[at.Node];
            int fork = at.State;
            for (int within = node.TrieNode; states[fork].Length < node.Lag - 1; )
            {
                int depth = states[fork].Length + 1;
                within = depth > trie.Depth(within) ? OnlyChild(within) : within;
                fork = Longer(fork, trie.SymbolAt(within, depth));
            }

            for (
                int child = node.FirstChild;
                child < node.EndChild && tree[child].Symbol != SupportedTree.Pool;
                child++
            )
            {
                pending.Push((child, Longer(fork, tree[child].Symbol)));
            }
        }
    }

    private int OnlyChild(int node)
    {
        ContextTrie.ChildList children = trie.Children(node);
        while (children.MoveNext() && model.Leaves.Observations(children.Current) == 0) { }
        return children.Current;
    }

    /// <summary>
    /// The state with one older symbol. What is left of it without its most recent symbol must be a state too, or a
    /// step could not lead to it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Longer(int state, int symbol)
    {
        int made = -1;
        for (; state >= 0 && (made = Known(state, symbol)) < 0; state = states[state].Earlier)
        {
            waiting.Push(state);
        }

        while (waiting.TryPop(out int parent))
        {
            states.Add(new State(parent, symbol, states[parent].Length + 1, Math.Max(made, 0)));
            made = longer.NumberOf(KeyNumbers.Pair(parent, symbol)) + 1;
        }

        return made;
    }

    private int Known(int state, int symbol) =>
        longer.IndexOf(KeyNumbers.Pair(state, symbol)) is >= 0 and int number ? number + 1 : -1;

    /// <summary>The longest state that a past ends in once a symbol has come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int After(int state, int symbol)
    {
        int step = -1;
        for (
            ;
            state >= 0 && (step = stepNumbers.IndexOf(KeyNumbers.Pair(state, symbol))) < 0;
            state = states[state].Parent
        )
        {
            waiting.Push(state);
        }

        int target = step < 0 ? 0 : targets[step];
        while (waiting.TryPop(out state))
        {
            bool whole = states[target].Length == states[state].Length;
            target = Math.Max(target, whole ? Known(target, state == 0 ? symbol : states[state].Oldest) : -1);
            stepNumbers.NumberOf(KeyNumbers.Pair(state, symbol));
            targets.Add(target);
        }

        return target;
    }

    /// <summary>
    /// The node whose law a state has. A state that ends before a split has an older symbol that none of the supported
    /// children has, so it takes their pool's.
    /// </summary>
    /// <param name="reached">
    /// For each earlier state, the deepest node that its own symbols lead to. It gets this one's.
    /// </param>
    private int LeafOf(int state, int[] reached)
    {
        int node = state == 0 ? 0 : reached[states[state].Parent];
        if (split.Contains(node) && tree[node].Lag == states[state].Length)
        {
            node = Math.Max(node, tree.Child(node, states[state].Oldest));
        }

        reached[state] = node;
        return split.Contains(node) ? Math.Max(node, tree.Child(node, SupportedTree.Pool)) : node;
    }

    /// <param name="Parent">The same without its oldest symbol.</param>
    /// <param name="Earlier">The same without its most recent symbol.</param>
    private readonly record struct State(int Parent, int Oldest, int Length, int Earlier);
}
