namespace Bct.Checks;

/// <summary>The verdict on one sequence.</summary>
public sealed class CheckResult
{
    internal CheckResult(string name, string[] reasons, double? logBayesFactor, ContextChange[] changes)
    {
        Name = name;
        Reasons = new ValueList<string>(reasons);
        LogBayesFactor = logBayesFactor;
        Changes = new ValueList<ContextChange>(changes);
    }

    public string Name { get; }

    public bool Passed => Reasons.Count == 0;

    /// <summary>
    /// For a new process against the baseline's; infinite if a new symbol fails it; null with no baseline, and for real
    /// values.
    /// </summary>
    public double? LogBayesFactor { get; }

    /// <summary>
    /// The total variation between the baseline's and the new next-symbol laws, averaged over the new data's contexts.
    /// </summary>
    public double? EffectSize { get; internal init; }

    /// <summary>The posterior mean of the entropy rate, if it was bounded.</summary>
    public double? Entropy { get; internal init; }

    /// <summary>The posterior probability that the order is within its bound, if it has one.</summary>
    public double? OrderProbability => LogOrderProbability is { } log ? Math.Exp(log) : null;

    public double? LogOrderProbability { get; internal init; }

    /// <summary>Why it failed, in sentences.</summary>
    public ValueList<string> Reasons { get; }

    /// <summary>False if the input could not be read or checked at all. Its one reason is then the error.</summary>
    public bool WasChecked { get; internal init; } = true;

    /// <summary>The contexts that changed most, whether or not it passed.</summary>
    public ValueList<ContextChange> Changes { get; }

    /// <summary>How a log's lines, or durations, differ from the baseline's: the most severe first.</summary>
    public ValueList<Difference> Differences { get; internal init; } = new([]);

    /// <summary>Its data, if that is real values.</summary>
    internal Data.Series? Source { get; init; }
}

/// <summary>How what follows a context differs from the baseline, told by the symbol that differs most.</summary>
public sealed class ContextChange
{
    private readonly string where;

    internal ContextChange(
        string name,
        string context,
        string where,
        object symbol,
        double expected,
        double observed,
        long observations,
        double score
    ) =>
        (Name, Context, this.where, Symbol, Expected, Observed, Observations, Score) = (
            name,
            context,
            where,
            symbol,
            expected,
            observed,
            observations,
            score
        );

    public string Name { get; }

    /// <summary>Most recent symbol first.</summary>
    public string Context { get; }

    public object Symbol { get; }

    /// <summary>The symbol's probability under the baseline.</summary>
    public double Expected { get; }

    /// <summary>Its frequency in the new data.</summary>
    public double Observed { get; }

    /// <summary>How often the context occurs in the new data.</summary>
    public long Observations { get; }

    /// <summary>That count times the divergence of the frequencies from the baseline, in nats.</summary>
    public double Score { get; }

    /// <summary>The context and the symbol as codes of the baseline's alphabet.</summary>
    internal (Data.Alphabet Alphabet, int[] Context, int Symbol) Told { get; init; }

    /// <summary>What its context says of given columns, if anything.</summary>
    internal string Condition { get; init; } = "";

    /// <summary>Whether it is about how cases start or end.</summary>
    internal bool IsAtEdge => Told.Symbol == Told.Alphabet.End || Told.Context.Contains(Told.Alphabet.Count);

    public override string ToString() =>
        $"{where}, {PlainText.Quote(Data.SymbolText.Of(Symbol))} came {PlainText.Number(100 * Observed, 3)}% "
        + $"of {Observations} times; expected {PlainText.Number(100 * Expected, 3)}%.";
}
