using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>The exact posterior over all context trees and their next-symbol probabilities, given a sequence.</summary>
public sealed class Model : TreeModel
{
    internal Model(string name, ContextTrie trie, CountTable counts, ModelOptions options, Work work)
        : base(Weigh(trie, counts, options, work)) => Name = name;

    public override string Name { get; }

    public override int Depth => Posterior.Trie.MaxDepth;

    /// <summary>The prior probability that a context is a leaf.</summary>
    public double Beta => Posterior.Prior.Beta;

    public double Concentration => Leaves.Family.Concentration;

    public bool PadStart => Posterior.Trie.Padded;

    /// <summary>How many symbols were scored.</summary>
    public long Observations => Posterior.Observations;

    /// <summary>The log probability of the scored symbols, averaged over all trees and parameters.</summary>
    public double LogEvidence => Posterior.LogEvidence;

    public Alphabet Alphabet => Leaves.Family.Alphabet;

    internal SymbolLeaves Leaves => (SymbolLeaves)Posterior.Leaves;

    internal ModelOptions Options => new() { Depth = Depth, Beta = Posterior.Prior.GivenBeta, Concentration = Concentration, Alphabet = Alphabet, PadStart = PadStart };

    public static Model Fit(Sequence sequence, ModelOptions? options = null, Work? work = null) => Fit(sequence, options ?? new ModelOptions(), work ?? Work.None, null);

    internal static Model Fit(Sequence sequence, ModelOptions options, Work work, BuildPath? path)
    {
        options = options with { Alphabet = options.Alphabet ?? sequence.Alphabet };
        (ContextTrie trie, CountTable counts) = CountTable.Build(Scoring.Prepare(sequence, options, work), work, path);
        return new Model(sequence.Name, trie, counts, options, work);
    }

    /// <summary>The model of no data: the prior. The options must give the alphabet.</summary>
    internal static Model Empty(string name, ModelOptions options)
    {
        var input = new TrieInput(new Codes(), [], options.Alphabet!.Count, CheckedDepth(options.Depth), options.PadStart);
        (ContextTrie trie, CountTable counts) = CountTable.Build(input, Work.None);
        return new Model(name, trie, counts, options, Work.None);
    }

    private static TreePosterior Weigh(ContextTrie trie, CountTable counts, ModelOptions options, Work work)
    {
        var family = new SymbolFamily(new ContextAlphabet(options.Alphabet!, options.PadStart), options.Concentration);
        return new TreePosterior(trie, new SymbolLeaves(family, counts, counts.Total(trie.Root)), new TreePrior(trie.Symbols, options.Beta), work);
    }
}
