using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The model of a sequence with given columns or a period: the exact posterior over all trees whose contexts may ask
/// about those as well as the past. It keeps its data, and an update fits all of that again.
/// </summary>
public sealed class ConditionalModel : Model
{
    private ModelOptions options;
    private ValueList<GivenColumn>? given;

    /// <param name="data">Without the column of its period.</param>
    /// <param name="options">Settled for that data.</param>
    private ConditionalModel(Sequence data, GivenFit fit, ModelOptions options)
        : base(data.Name, options)
    {
        Data = data;
        Fitted = fit;
        this.options = options with { Beta = fit.Prior.Beta, Concentration = fit.Prior.Concentration, Tune = false };
        Plan = data.Plan;
        Describe();
    }

    public override int Depth => options.Depth;

    public override double Beta => TreePrior.Of(Alphabet.Count, options.Beta).Beta;

    public override double Concentration => options.Concentration;

    public override bool PadStart => options.PadStart;

    public override long Observations => Fitted.Trie.Total(Fitted.Trie.Root);

    public override double LogEvidence => Fitted.Posterior.LogEvidence;

    public override Alphabet Alphabet => options.Alphabet!;

    /// <summary>The position in a run, modulo this, is a given column; 1 for none.</summary>
    public int Period => options.Period;

    /// <summary>How much each column tells. It is worked out when first asked for.</summary>
    public ValueList<GivenColumn> Given => given ??= new([.. Fitted.Covariates.Select(Measure)]);

    /// <summary>Without the column of its period.</summary>
    internal Sequence Data { get; private set; }

    internal GivenFit Fitted { get; private set; }

    internal override ModelOptions Options => options;

    internal override SymbolCount[] Frequencies => Fitted.Trie.Row(Fitted.Trie.Root).ToArray();

    public override IEnumerable<ContextRow> GetContexts(
        int maxDepth = int.MaxValue,
        long minCount = 1,
        double level = Quantiles.DefaultLevel,
        Work? work = null
    ) => new GivenContexts(Name, Fitted).List(maxDepth, minCount, Quantiles.Tail(level), work ?? Work.None);

    public override void EndRun()
    {
        lock (Gate)
        {
            Data = SequenceJoin.AfterGap(Data);
            LastValue = null;
        }
    }

    /// <summary>Whether a fit of some data needs this kind of model.</summary>
    internal static bool IsNeeded(Sequence data, ModelOptions options) => data.Given.Length > 0 || options.Period != 1;

    /// <param name="options">Settled for the data.</param>
    /// <param name="bins">The thresholds of each column, if they were saved.</param>
    /// <param name="trained">How many of its points to fit, if not all.</param>
    internal static ConditionalModel Of(
        Sequence data,
        ModelOptions options,
        Work work,
        double[]?[]? bins = null,
        long trained = long.MaxValue
    )
    {
        if (data.Shapes is not null)
        {
            throw GivenValues.Refusal("A model of a log's messages", data.Name);
        }

        Sequence all = GivenFit.WithPeriod(data, options.CheckedPeriod());
        TrieInput points = Scoring.OfPast(data, options, work).Slice(0, trained);
        Covariate[] columns =
        [
            .. all.Given.Select(
                (column, i) =>
                    bins is not null || i == data.Given.Length ? Covariate.Of(column, bins?[i]) : Covariate.Of(column)
            ),
        ];
        foreach (Covariate column in columns.Take(data.Given.Length))
        {
            column.Review(data.Name, data.SymbolCount, work);
        }

        var alphabet = new ContextAlphabet(options.Alphabet!, options.PadStart) { Given = columns };
        var questions = new GivenQuestions(alphabet, options.Depth);
        return new ConditionalModel(
            data,
            new GivenFit(questions, points, questions.Encode(all), options, work),
            options
        );
    }

    /// <summary>
    /// Data that <see cref="Model.Comparable(Sequence, Work)"/> gave, as answers to this model's columns.
    /// </summary>
    internal Codes[] Answers(Sequence data, Work work)
    {
        Sequence all = GivenFit.WithPeriod(data, Period);
        foreach ((Covariate column, GivenValues values) in Fitted.Covariates.Zip(data.Given))
        {
            column.ReviewLater(values, data.Name, Name, work);
        }

        return Fitted.Questions.Encode(all);
    }

    internal override Model Widened(Alphabet alphabet, Work work) =>
        Of(Data, options with { Alphabet = alphabet }, work.Quiet);

    private protected override IEnumerable<Tree> ListTrees(int top, Work work) =>
        Fitted.Trees(work).List(Name, Fitted.Family, top, work);

    private protected override Sequence WithOwnColumns(Sequence sequence, Work work) =>
        sequence.Beside(GivenValues.For(Name, GivenValues.NamesOf(Data.Given), sequence.Name, sequence.Given));

    private protected override void Add(Sequence sequence, bool newRun, Work work)
    {
        lock (Gate)
        {
            Sequence all = AsCases
                ? Cases.Of(Name, [Data, sequence], work)
                : SequenceJoin.Joined(Data.In(Alphabet), sequence.In(Alphabet), newRun);
            ModelOptions wider = AsCases ? OptionsFor(sequence) : options;
            (Fitted, Data, options, given) = (Of(all, wider, work.Quiet).Fitted, all, wider, null);
            Describe();
            KeepClock(sequence.Plan);
        }
    }

    private GivenColumn Measure(Covariate column, int number) =>
        new(
            column.Name,
            LogEvidence - Fitted.Under(Fitted.Prior, Work.None, without: number).LogEvidence,
            Observations
        );

    private void Describe()
    {
        SymbolCount = Data.SymbolCount;
        LastValue = Data.LastValue;
        Waits = Data.Waits;
        Variants = Data.AsCases ? new CaseVariants(CaseVariants.In(Data.In(Alphabet))) : null;
    }
}
