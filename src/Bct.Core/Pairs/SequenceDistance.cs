namespace Bct.Pairs;

/// <summary>How unlike two sequences are, as their trees predict each other.</summary>
public sealed class SequenceDistance
{
    private readonly Lazy<double> distance;

    internal SequenceDistance(string name, string other, Lazy<double> distance)
    {
        Name = name;
        Other = other;
        this.distance = distance;
    }

    public string Name { get; }

    public string Other { get; }

    /// <summary>
    /// What each costs to predict from the other, over what each costs alone. It is about 1 for samples of one process,
    /// lower if they share stretches, and higher if their processes differ.
    /// </summary>
    public double Distance => distance.Value;

    /// <summary>Among references, 1 for the most probable source.</summary>
    public int? Rank { get; internal init; }

    /// <summary>That the other is the source, if one of the references is and all were equally likely before.</summary>
    public double? Posterior => LogPosterior is { } log ? Math.Exp(log) : null;

    public double? LogPosterior { get; internal init; }

    public override string ToString() =>
        $"{PlainText.Visible(Name)} to {PlainText.Visible(Other)}: {PlainText.Number(Distance)}";
}
