namespace Bct.Inference;

/// <summary>
/// How much one given column tells of the next symbol or value, beyond the past and the other columns.
/// </summary>
public sealed class GivenColumn
{
    internal GivenColumn(string name, double logBayesFactor, long observations)
    {
        Name = name;
        LogBayesFactor = logBayesFactor;
        Bits = InformationUnit.Bits.FromNats(Math.Max(logBayesFactor, 0) / observations);
    }

    public string Name { get; }

    /// <summary>What knowing it saves for each symbol or value, after the cost of learning its effect.</summary>
    public double Bits { get; }

    /// <summary>For the model that may use it, against the one that may not.</summary>
    public double LogBayesFactor { get; }

    /// <summary>For a series, the terms that it adds to the value; empty if none, and null for symbols.</summary>
    public string? Effect { get; internal init; }

    public override string ToString() => $"{PlainText.Visible(Name)} {PlainText.Number(Bits, 2)} bits";
}
