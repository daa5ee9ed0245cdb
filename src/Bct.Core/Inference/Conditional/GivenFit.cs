using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>The posterior of some points of a sequence with given columns or a period. It never changes.</summary>
internal sealed class GivenFit
{
    private const string Position = "position";

    private GivenTrees? trees;
    private GivenFit? retuned;

    /// <param name="answers">Of each column, by position in the points' text.</param>
    public GivenFit(GivenQuestions questions, TrieInput points, Codes[] answers, ModelOptions options, Work work)
    {
        Questions = questions;
        Points = points;
        Answers = answers;
        Trie = questions.Group(points, answers, work);
        Prior = Choose(options, work);
        Family = new SymbolFamily(questions.Alphabet, Prior.Concentration);
        Posterior = Under(Prior, work);
    }

    public GivenQuestions Questions { get; }

    public TrieInput Points { get; }

    /// <summary>The answers of each, by position in the points' text.</summary>
    public Codes[] Answers { get; }

    public ConditionalTrie Trie { get; }

    public SymbolPrior Prior { get; }

    public SymbolFamily Family { get; }

    public ConditionalPosterior Posterior { get; }

    public Covariate[] Covariates => Questions.Alphabet.Given;

    /// <summary>The data with a last column for each symbol's position in its record, if there is a period.</summary>
    public static Sequence WithPeriod(Sequence data, int period)
    {
        if (period == 1)
        {
            return data;
        }

        if (data.Given.Length == GivenValues.MostColumns)
        {
            throw BctException.Limit(
                "TooManyGiven",
                $"A model takes at most {GivenValues.MostColumns} given columns, and -Period counts as one."
            );
        }

        var codes = new Codes(data.Codes.Length);
        foreach (Run run in data.Runs)
        {
            for (int i = 0, phase = (int)(run.Lead % period); i < run.Length; i++, phase = (phase + 1) % period)
            {
                codes.Add(phase + 1);
            }
        }

        string name = GivenValues.Find(data.Given, Position) is null ? Position : $"({Position})";
        string[] texts = ["", .. Enumerable.Range(0, period).Select(phase => SymbolText.Of(phase))];
        return data.Beside([.. data.Given, new GivenValues(name, texts, codes)]);
    }

    /// <summary>The law of other points, which learns nothing from them.</summary>
    public ConditionalLaw LawOf(TrieInput points, Codes[] answers) =>
        new(Posterior, Questions.Observe(points with { Scored = [] }, answers));

    /// <param name="without">A column that is never asked, or -1.</param>
    public ConditionalPosterior Under(SymbolPrior prior, Work work, int without = -1) =>
        new(Trie, Points.Symbols, Questions.Prior(prior, without), work);

    /// <summary>The same points under the prior of greatest evidence.</summary>
    public GivenFit Retuned(Work work) =>
        retuned ??= new GivenFit(
            Questions,
            Points,
            Answers,
            new ModelOptions { Depth = Questions.Depth, Tune = true },
            work
        );

    public GivenTrees Trees(Work work) => trees ??= new GivenTrees(Questions, Posterior, work);

    /// <summary>
    /// Only contexts that the data supports have a say. A few copied records would otherwise choose a prior under which
    /// every long context has one certain successor, and the tree would know nothing of any record that is no copy.
    /// </summary>
    private SymbolPrior Choose(ModelOptions options, Work work)
    {
        var supported = new Lazy<ConditionalTrie>(() =>
            Questions.Growth == Growth.Supported
                ? Trie
                : (Questions with { Growth = Growth.Supported }).Group(Points, Answers, work)
        );
        return PriorSearch.Choose(
            priors => LogEvidences(supported.Value, priors, work),
            Points.Symbols,
            Points.Points,
            options
        );
    }

    private double[] LogEvidences(ConditionalTrie trie, SymbolPrior[] priors, Work work)
    {
        double[] evidences = new double[priors.Length];
        Cores.For(priors.Length, i =>
            evidences[i] = new ConditionalPosterior(trie, Points.Symbols, Questions.Prior(priors[i]), work).LogEvidence
        );
        return evidences;
    }
}
