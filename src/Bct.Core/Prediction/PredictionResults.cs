namespace Bct.Prediction;

/// <summary>The probability that a symbol comes so many steps ahead.</summary>
public sealed class SymbolPrediction
{
    internal SymbolPrediction(string name, int step, object symbol, double probability, bool isExact)
    {
        Name = name;
        Step = step;
        Symbol = symbol;
        Probability = probability;
        IsExact = isExact;
    }

    public string Name { get; }

    public PredictionMethod Method { get; internal init; }

    /// <summary>1 for the next symbol.</summary>
    public int Step { get; }

    public object Symbol { get; }

    public double Probability { get; }

    /// <summary>
    /// False when the step is too far ahead to sum over every path, and is an average over simulated ones.
    /// </summary>
    public bool IsExact { get; }
}

/// <summary>How well a model predicted some data, one symbol at a time.</summary>
public sealed class PredictionScore
{
    internal PredictionScore(
        string name,
        string model,
        long trainSize,
        long testSize,
        double logLoss,
        double errorRate,
        InformationUnit unit
    ) =>
        (Name, Model, TrainSize, TestSize, LogLoss, ErrorRate, Unit) = (
            name,
            model,
            trainSize,
            testSize,
            logLoss,
            errorRate,
            unit
        );

    public string Name { get; }

    public PredictionMethod Method { get; internal init; }

    /// <summary>What the method chose: its order, weights, groups or prior.</summary>
    public string Description { get; internal init; } = "";

    /// <summary>The id of the case, if the score is of one.</summary>
    public string? Case { get; internal init; }

    /// <summary>The name of the model, which is the data's own when it was fitted to the first part.</summary>
    public string Model { get; }

    /// <summary>The symbols in that first part, or a given model's observations.</summary>
    public long TrainSize { get; }

    public long TestSize { get; }

    /// <summary>The mean surprise.</summary>
    public double LogLoss { get; }

    /// <summary>How often the most probable symbol was not the one that came.</summary>
    public double ErrorRate { get; }

    public InformationUnit Unit { get; }
}

/// <summary>One symbol and what was predicted for it.</summary>
public sealed class PredictedSymbol
{
    internal PredictedSymbol(
        string name,
        long index,
        object symbol,
        object predicted,
        double probability,
        double surprise
    ) =>
        (Name, Index, Symbol, Predicted, Probability, Surprise) = (
            name,
            index,
            symbol,
            predicted,
            probability,
            surprise
        );

    public string Name { get; }

    public PredictionMethod Method { get; internal init; }

    /// <summary>The id of its case, if the data is of cases.</summary>
    public string? Case { get; internal init; }

    /// <summary>Its place in the input, from 0, missing values counted.</summary>
    public long Index { get; }

    public object Symbol { get; }

    /// <summary>The most probable symbol, or one of those that tie.</summary>
    public object Predicted { get; }

    /// <summary>Of the symbol that came.</summary>
    public double Probability { get; }

    /// <summary>Minus the logarithm of that probability.</summary>
    public double Surprise { get; }
}
