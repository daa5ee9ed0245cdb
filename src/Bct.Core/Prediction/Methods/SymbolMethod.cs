using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>A method other than the exact one, fitted to a model's counts. One thread's tool.</summary>
internal abstract class SymbolMethod(Model model)
{
    /// <summary>Stands in a past for a symbol that is not known.</summary>
    protected const int Unknown = -1;

    // The steps, each a few nanoseconds, past which a method would rather refuse than keep the user waiting.
    private const double MostSteps = 2e10;

    private readonly double[] law = new double[model.Alphabet.Count];

    /// <summary>What was chosen, in a line.</summary>
    public abstract string Description { get; }

    protected Model Model => model;

    /// <summary>Also the code of the start marker.</summary>
    protected int Symbols => law.Length;

    /// <summary>About how many steps one prediction takes.</summary>
    protected virtual double StepsPerPoint => Symbols;

    /// <param name="training">The points that the model was fitted to, if they are at hand.</param>
    /// <param name="points">How many will be predicted.</param>
    public static SymbolMethod Fit(
        PredictionMethod method,
        Model model,
        TrieInput? training,
        long points,
        long? seed,
        Work work
    )
    {
        if (method != PredictionMethod.Hierarchical)
        {
            RequireFeasible(method, model, (double)points * model.Alphabet.Count);
        }

        SymbolMethod fitted = method switch
        {
            PredictionMethod.Hierarchical => new HierarchicalMethod(new HierarchyData(model), points, work),
            PredictionMethod.Ppm => new PpmMethod(model, training, points, work),
            PredictionMethod.Context => new ContextMethod(model, work),
            PredictionMethod.Mtd or PredictionMethod.Mtdg => new LagMixtureMethod(model, method, work),
            PredictionMethod.Smc => new SparseChainMethod(model, work),
            PredictionMethod.Ctf => new TensorMethod(model, RandomSource.SeedOr(seed), work),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
        RequireFeasible(method, model, points * fitted.StepsPerPoint);
        work.Note($"{model.Name}: {method}: {fitted.Description}.");
        return fitted;
    }

    public static void RequireFeasible(PredictionMethod method, Model model, double steps)
    {
        if (steps > MostSteps)
        {
            throw BctException.Limit(
                "MethodTooSlow",
                $"{method} cannot cope with {PlainText.Quote(model.Name)} at depth {model.Depth:N0} with "
                    + $"{model.Alphabet.Count:N0} symbols: it would take {steps:G2} steps. "
                    + "Lower -Depth or use less data."
            );
        }
    }

    /// <summary>The law of the symbol at a position of a text, from what stands before it. Nothing is learnt.</summary>
    public abstract void Predict(Codes text, int position, double[] law);

    /// <summary>
    /// The probability that the symbol at a position had. A method that goes on learning then learns it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual double Step(Codes text, int position, out int likeliest)
    {
        Predict(text, position, law);
        likeliest = Predictors.Likeliest(law);
        return law[text[position]];
    }

    /// <summary>
    /// The symbols before a position, the most recent first. The start marker stands for all before it too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void ReadPast(Codes text, int position, Span<int> past)
    {
        int symbol = Unknown;
        for (int lag = 0; lag < past.Length; lag++)
        {
            symbol =
                symbol == Symbols ? symbol
                : lag < position ? text[position - lag - 1]
                : Unknown;
            past[lag] = symbol;
        }
    }
}
