using Bct.Data;

namespace Bct.Checks;

/// <summary>A stretch or a case that is more surprising under a baseline than chance allows.</summary>
public sealed class Anomaly
{
    internal Anomaly(
        string name,
        int rank,
        long index,
        long endIndex,
        double score,
        object[] symbols,
        long inputLength
    ) =>
        (Name, Rank, Index, EndIndex, Score, Symbols, InputLength) = (
            name,
            rank,
            index,
            endIndex,
            score,
            new ValueList<object>(symbols),
            inputLength
        );

    public string Name { get; }

    public int Rank { get; }

    /// <summary>The id of its case, if the data is of cases.</summary>
    public string? Case { get; internal init; }

    /// <summary>The place in the input of its first symbol, from 0, missing values counted.</summary>
    public long Index { get; }

    /// <summary>The same for its last symbol.</summary>
    public long EndIndex { get; }

    /// <summary>In a log, the number of its most surprising line, from 1.</summary>
    public long? LineNumber => InLog?.Number;

    /// <summary>
    /// That line; null if it is one of a common message in a long log, of which only a sample is kept.
    /// </summary>
    public string? Line => InLog?.Text;

    /// <summary>Of that line's file; null for piped lines.</summary>
    public string? Path => InLog?.Path;

    /// <summary>The time of its first value, if the data is a series with times.</summary>
    public DateTime? Time { get; internal init; }

    public DateTime? EndTime { get; internal init; }

    /// <summary>
    /// The log likelihood ratio against the baseline; infinite if it has a symbol that the baseline lacks.
    /// </summary>
    public double Score { get; }

    /// <summary>What is most surprising in it, as a sentence.</summary>
    public string Reason { get; internal init; } = "";

    /// <summary>Its symbols, or its real values.</summary>
    public ValueList<object> Symbols { get; }

    internal LogPlace? InLog { get; init; }

    /// <summary>Whether it is of real values, and far beyond what long tails bring by chance.</summary>
    internal bool IsSevere { get; init; }

    internal long InputLength { get; }

    /// <summary>Its data, if that is real values.</summary>
    internal Series? Source { get; init; }

    /// <summary>For a sentence: its case, its times or its indices.</summary>
    internal string Place => PlaceOf(Case, LineNumber, Time, EndTime, Index, EndIndex);

    internal static string PlaceOf(
        string? caseId,
        long? line,
        DateTime? time,
        DateTime? endTime,
        long index,
        long endIndex
    ) =>
        (caseId, time, endTime) switch
        {
            ({ } id, _, _) => $"case {PlainText.Visible(id)}",
            _ when line is not null => FormattableString.Invariant($"line {line}"),
            (_, { } from, { } to) => from == to
                ? TimeAxis.Shown(from)
                : $"{TimeAxis.Shown(from)} to {TimeAxis.Shown(to)}",
            _ => FormattableString.Invariant($"index {index} to {endIndex}"),
        };
}
