namespace Bct.Checks;

/// <summary>The start of an incident in a stream, or of a worse fault within one.</summary>
public sealed class Alarm
{
    internal Alarm(string name, long index, double score, string reason) =>
        (Name, Index, Score, Reason) = (name, index, score, reason);

    /// <summary>Of the baseline.</summary>
    public string Name { get; }

    /// <summary>The place in the stream of the item that raised it, from 0. Every item counts.</summary>
    public long Index { get; }

    /// <summary>That item's time, if it has one.</summary>
    public DateTime? Time { get; internal init; }

    /// <summary>The log likelihood ratio against what is normal; infinite for a new symbol or error.</summary>
    public double Score { get; }

    public string Reason { get; }

    /// <summary>That item, if it is a line of a log or a table.</summary>
    public string? Line { get; internal init; }

    public override string ToString() => Reason;
}

/// <summary>What a detector says when it raises an alarm.</summary>
internal readonly record struct Alert(double Score, string Reason);
