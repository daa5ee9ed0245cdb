using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>The exact posterior over all context trees and their next-symbol probabilities, given a sequence.</summary>
public partial class Model : TreeModel
{
    private Model? retuned;
    private SupportedPosterior? supported;

    /// <param name="openRun">Where in the trie's text the run starts that more data would continue.</param>
    internal Model(string name, ContextTrie trie, CountTable counts, int openRun, ModelOptions options, Work work)
        : this(name, Weigh(trie, counts, options, work), openRun, options) { }

    /// <summary>For a model whose trees ask about more than the past.</summary>
    private protected Model(string name, ModelOptions options)
        : this(name, null, 0, options) { }

    private Model(string name, TreePosterior? posterior, int openRun, ModelOptions options)
        : base(posterior, openRun)
    {
        Name = name;
        TunedBeta = options.TunesBeta;
        TunedConcentration = options.TunesConcentration;
    }

    public override string Name { get; }

    public override int Depth => Posterior.Trie.MaxDepth;

    /// <summary>The prior probability that a context is a leaf.</summary>
    public virtual double Beta => Posterior.Prior.Beta;

    public virtual double Concentration => Leaves.Family.Concentration;

    /// <summary>Whether <see cref="Beta"/> or <see cref="Concentration"/> was chosen by evidence.</summary>
    public bool Tuned => TunedBeta || TunedConcentration;

    public virtual bool PadStart => Posterior.Trie.Padded;

    /// <summary>
    /// Whether it is a model of whole cases. Its alphabet then ends in the end symbol and one for all new symbols.
    /// </summary>
    public bool AsCases => Alphabet.End >= 0;

    /// <summary>How many symbols were scored.</summary>
    public virtual long Observations => Posterior.Observations;

    /// <summary>The log probability of the scored symbols, averaged over all trees and parameters.</summary>
    public virtual double LogEvidence => Posterior.LogEvidence;

    public virtual Alphabet Alphabet => Leaves.Family.Alphabet;

    /// <summary>
    /// The parameters by which numbers became its symbols, or null. New numbers are treated the same.
    /// </summary>
    public string? Discretization => Discretizer?.ToString();

    internal Discretizer? Discretizer => Plan.Discretizer;

    /// <summary>Its cases, if it was fitted to whole ones.</summary>
    internal CaseVariants? Variants { get; set; }

    /// <summary>If all its data was a log's lines, and it was not saved in format 2.</summary>
    internal LogProfile? Profile { get; set; }

    /// <summary>Of those of its cases that had times.</summary>
    internal Waits? Waits { get; set; }

    /// <summary>The symbols given, scored or not.</summary>
    internal long SymbolCount { get; set; }

    internal SymbolLeaves Leaves => (SymbolLeaves)Posterior.Leaves;

    /// <summary>How often each symbol was scored.</summary>
    internal virtual SymbolCount[] Frequencies => Leaves.Counts.Row(Posterior.Trie.Root);

    internal bool TunedBeta { get; set; }

    internal bool TunedConcentration { get; set; }

    /// <summary>The options that give this very prior.</summary>
    internal virtual ModelOptions Options =>
        new()
        {
            Depth = Depth,
            Beta = Posterior.Prior.GivenBeta,
            Concentration = Concentration,
            Alphabet = Alphabet,
            PadStart = PadStart,
            Tune = false,
        };

    /// <summary>The options that choose again whatever was chosen for this model.</summary>
    internal ModelOptions Recipe =>
        Options with
        {
            Beta = TunedBeta ? null : Options.Beta,
            GivenConcentration = TunedConcentration ? null : Concentration,
            Tune = Tuned,
        };

    /// <summary>The options for a verdict on like data, which tune unless this model's prior was stated.</summary>
    internal ModelOptions VerdictOptions =>
        HasDefaultPrior ? Options with { GivenConcentration = null, Tune = true } : Recipe;

    /// <summary>Whether its prior is the papers', neither tuned nor stated otherwise.</summary>
    internal bool HasDefaultPrior =>
        !Tuned && Options.Beta is null && Concentration == ModelOptions.DefaultConcentration;

    public static Model Fit(Sequence sequence, ModelOptions? options = null, Work? work = null) =>
        Fit(sequence, options ?? new ModelOptions(), work ?? Work.None, null);

    internal static Model Fit(Sequence sequence, ModelOptions options, Work work, BuildPath? path)
    {
        options = options.For(sequence);
        if (ConditionalModel.IsNeeded(sequence, options))
        {
            var conditional = ConditionalModel.Of(sequence, options, work);
            PriorReview.Run(conditional, options, work);
            return conditional;
        }

        TrieInput input = Scoring.Prepare(sequence, options, work);
        int open = sequence.EndsInGap ? 0 : sequence.Runs[^1].Length + (options.PadStart ? 1 : 0);
        (ContextTrie trie, CountTable counts) = CountTable.Build(input, work, path);
        int openRun = trie.KeepEnd(input.Text, open, options.Depth);
        var model = new Model(sequence.Name, trie, counts, openRun, options, work);
        model.SymbolCount = sequence.SymbolCount;
        model.LastValue = sequence.LastValue;
        model.Plan = sequence.Plan;
        model.Profile = LogSurvey.Of(sequence, work)?.Bounded();
        model.Waits = sequence.Waits;
        model.Variants = sequence.AsCases ? new CaseVariants(CaseVariants.In(sequence.In(options.Alphabet!))) : null;
        PriorReview.Run(model, options, work);
        return model;
    }

    /// <summary>The model of just these points, with no open run.</summary>
    internal static Model Of(string name, TrieInput input, ModelOptions options, Work work)
    {
        (ContextTrie trie, CountTable counts) = CountTable.Build(input, work);
        return new Model(name, trie, counts, trie.Text.Length, options, work);
    }

    /// <summary>The law of the symbol at a position of a text, of whose past so many symbols are known.</summary>
    /// <returns>The probability that the unknown older past matters.</returns>
    internal double Predict(Codes text, int position, int known, Span<double> law)
    {
        var mixture = new CountMixture(Leaves.Counts);
        double unknown = Predict(text, position, known, mixture);
        mixture.CopyTo(law);
        return unknown;
    }

    /// <summary>The same, at a cost that does not grow with the alphabet.</summary>
    internal double Predict(Codes text, int position, int known, CountMixture law)
    {
        var governing = new List<(int Node, double Weight)>(16);
        double unknown = Posterior.Governing(text, position, known, governing);
        law.Clear();
        foreach ((int node, double weight) in governing)
        {
            long total = node < 0 ? 0 : Leaves.Observations(node);
            law.Add(node, weight / (total + (Concentration * Alphabet.Count)), Concentration);
        }

        return unknown;
    }

    /// <summary>The same counts under the prior of other options. Updating either model spoils the other.</summary>
    internal Model Reweighed(ModelOptions options, Work work) =>
        new(Name, Posterior.Trie, Leaves.Counts, OpenRun, options with { Alphabet = Alphabet }, work);

    /// <summary>
    /// This model if it is tuned, else a tuned one of its counts, which is kept until this one is updated.
    /// </summary>
    internal Model Retuned(Work work)
    {
        if (Tuned)
        {
            return this;
        }

        return retuned ??= Reweighed(
            new ModelOptions
            {
                Depth = Depth,
                PadStart = PadStart,
                Tune = true,
            },
            work
        );
    }

    /// <summary>
    /// The posterior on the contexts that its data supports, which is kept until it is updated. If just one part of the
    /// prior was tuned, the other holds there too.
    /// </summary>
    internal SupportedPosterior Supported(Work work) =>
        supported ??= new SupportedPosterior(
            new SupportedTree(Posterior.Trie, Leaves.Counts, work),
            Tuned && !TunedBeta ? Posterior.Prior.GivenBeta : null,
            Tuned && !TunedConcentration ? Concentration : null,
            work
        );

    /// <summary>This model's settings for a fit of new data, which may have further symbols.</summary>
    internal ModelOptions OptionsFor(Sequence sequence) =>
        Options with
        {
            Alphabet = Pooling.Union([Alphabet, sequence.Alphabet]),
        };

    /// <summary>The sequence, if its symbols mean what the model's do; as cases, if the model is of cases.</summary>
    internal Sequence Comparable(Sequence sequence, Work work)
    {
        Pooling.Shared([(Name, Discretizer), (sequence.Name, sequence.Discretizer)]);
        if (sequence.AsCases && !AsCases)
        {
            throw BctException.Argument(
                "CasesMismatch",
                $"{PlainText.Quote(sequence.Name)} was read with -AsCases, "
                    + $"but the data of the model {PlainText.Quote(Name)} "
                    + "was not, so it knows no end of a case. Fit the model to cases, or read this with -Pool instead."
            );
        }

        sequence = WithOwnColumns(sequence, work);
        if (sequence.Shapes is { } shapes)
        {
            WarnIfLaidOutOtherwise(sequence, work);
            Waits? waits = sequence.Waits;
            sequence = Templates.Apply(shapes, Alphabet, work);
            sequence.Waits = waits;
        }

        return AsCases && !sequence.AsCases ? Cases.Of(sequence.Name, [sequence], work) : sequence;
    }

    /// <summary>The series, discretised as the model's data was.</summary>
    internal Sequence Comparable(Series series, Work work) =>
        Comparable(DiscretizerFor(series).Apply(series, work), work);

    /// <summary>This model, or a copy with room for the new messages of a log or the new events of cases.</summary>
    internal Model Admitting(Sequence sequence, Work work) =>
        sequence.Alphabet.MapTo(Alphabet).Contains(-1) ? Widened(OptionsFor(sequence).Alphabet!, work) : this;

    /// <summary>A copy in an alphabet that holds all its symbols.</summary>
    internal virtual Model Widened(Alphabet alphabet, Work work) =>
        ModelJoin.Of([this], Name, Options with { Alphabet = alphabet }, work);

    /// <summary>The model of no data: the prior. The options must give the alphabet.</summary>
    internal static Model Empty(string name, ModelOptions options) =>
        Of(
            name,
            new TrieInput(new Codes(), [], options.Alphabet!.Count, CheckedDepth(options.Depth), options.PadStart),
            options,
            Work.None
        );

    /// <summary>The sequence with just the given columns that this model has.</summary>
    private protected virtual Sequence WithOwnColumns(Sequence sequence, Work work)
    {
        if (sequence.Given.Length > 0)
        {
            work.Warn(GivenValues.Unused(Name, sequence.Name));
        }

        return sequence.Beside();
    }

    private void WarnIfLaidOutOtherwise(Sequence log, Work work)
    {
        LogLayout own = Plan.LayoutOrFormat2;
        if (
            Plan.Values == ValueKind.Templates
            && (log.Plan.Layout?.Style ?? own.Style, log.Plan.Ignore, log.Plan.Mask)
                != (own.Style, Plan.Ignore, Plan.Mask)
        )
        {
            work.Warn(
                $"{PlainText.Quote(log.Name)} was imported as another kind of log than the data of the model "
                    + $"{PlainText.Quote(Name)}, or with another -Ignore or -Mask. "
                    + "To read it alike, give the file itself."
            );
        }
    }

    private Discretizer DiscretizerFor(Series series) =>
        Discretizer?.Later
        ?? throw BctException.Argument(
            "NotDiscretised",
            $"{PlainText.Quote(series.Name)} is a series of numbers, but the model {PlainText.Quote(Name)} is "
                + "of symbols that were not made from numbers. Discretise it with ConvertTo-BctSequence."
        );

    private static TreePosterior Weigh(ContextTrie trie, CountTable counts, ModelOptions options, Work work)
    {
        (double? beta, double concentration) = PriorSearch.Choose(trie, counts, options, work);
        var family = new SymbolFamily(new ContextAlphabet(options.Alphabet!, options.PadStart), concentration);
        return new TreePosterior(trie, new SymbolLeaves(family, counts), TreePrior.Of(trie.Symbols, beta), work);
    }
}
