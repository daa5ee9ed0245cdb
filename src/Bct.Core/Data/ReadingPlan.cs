using System.Globalization;
using DataFormat = Bct.Reading.DataFormat;

namespace Bct.Data;

/// <summary>What each cell or line of some data stands for.</summary>
public enum ValueKind
{
    Symbols,

    /// <summary>Messages of a log, whose templates are the symbols.</summary>
    Templates,
    Numbers,

    /// <summary>Times of events, as numbers, dates or durations.</summary>
    EventTimes,
}

/// <summary>
/// How data was read: what the user said, and what detection settled. A sequence, a series and a model keep it, and
/// data that meets the model is read by it. It never changes. Its public properties are plain values, with lists as
/// text.
/// </summary>
public sealed record ReadingPlan
{
    internal ReadingPlan() { }

    public ValueKind Values { get; internal init; }

    /// <summary>Auto if the data did not come from a file.</summary>
    public DataFormat Format { get; internal init; }

    public string? Column => Listed(Columns);

    public string? GroupBy => Listed(GroupKeys);

    public string? SortBy => Listed(SortKeys);

    public string? Given => Listed(GivenColumns);

    public bool Wide { get; internal init; }

    public string? Pattern { get; internal init; }

    public string? Separator { get; internal init; }

    public string? Weight { get; internal init; }

    public string? Lifecycle { get; internal init; }

    public bool Pool { get; internal init; }

    public bool AsCases { get; internal init; }

    public string? Missing => Listed(MissingTexts);

    /// <summary>The regular expressions of a log's lines that are left out.</summary>
    public string? Ignore => Listed(IgnorePatterns);

    /// <summary>Those of text in a log that may be anything.</summary>
    public string? Mask => Listed(MaskPatterns);

    public bool MarkAbsent { get; internal init; }

    public char? DecimalSeparator { get; internal init; }

    /// <summary>If the user gave one.</summary>
    public char? Delimiter { get; internal init; }

    /// <summary>If the user gave one.</summary>
    public string? Encoding => TextEncoding?.WebName;

    public string? Sheet { get; internal init; }

    public string? TimeColumn => Clock?.Column;

    /// <summary>Whether dates such as 01/02/2024 have the day first; null if the data did not show it.</summary>
    public bool? DayFirst => Clock?.DayFirst;

    /// <summary>The zone of the last time, such as +02:00; null if the times had none.</summary>
    public string? Offset =>
        Clock?.Offset is { } ticks
            ? (ticks < 0 ? "-" : "+") + new TimeSpan(ticks).ToString(@"hh\:mm", CultureInfo.InvariantCulture)
            : null;

    /// <summary>The parameters by which numbers became symbols.</summary>
    public string? Discretization => Discretizer?.ToString();

    /// <summary>The plan of data that was made, not read.</summary>
    internal static ReadingPlan None { get; } = new();

    internal string[] Columns { get; init; } = [];

    internal string[] GroupKeys { get; init; } = [];

    internal string[] SortKeys { get; init; } = [];

    internal string[] GivenColumns { get; init; } = [];

    internal string[] MissingTexts { get; init; } = [];

    internal string[] IgnorePatterns { get; init; } = [];

    internal string[] MaskPatterns { get; init; } = [];

    /// <summary>Null unless it is a log's, and for one that was saved in format 2.</summary>
    internal LogLayout? Layout { get; init; }

    internal LogLayout LayoutOrFormat2 => Layout ?? LogLayout.OfFormat2;

    internal bool FiltersLines => IgnorePatterns.Length + MaskPatterns.Length > 0;

    internal System.Text.Encoding? TextEncoding { get; init; }

    internal Clock? Clock { get; init; }

    internal Discretizer? Discretizer { get; init; }

    /// <summary>
    /// What the user stated always holds. What was detected only settles what a later file leaves open.
    /// </summary>
    internal bool IsFormatStated { get; init; }

    /// <summary>Likewise.</summary>
    internal bool IsDecimalStated { get; init; }

    /// <summary>What holds for the reading at hand, and is neither kept nor saved.</summary>
    internal Occasion Now { get; init; }

    internal bool AreNumbers => Values is ValueKind.Numbers or ValueKind.EventTimes;

    internal bool NamesColumns =>
        Columns.Length + GroupKeys.Length + SortKeys.Length + GivenColumns.Length > 0
        || (Weight ?? Lifecycle) is not null;

    /// <summary>Whether each row is a sequence.</summary>
    internal bool ByRow => Wide || Separator is not null;

    /// <summary>Whether the rows of a table make several sequences, runs or cases.</summary>
    internal bool IsGrouped => ByRow || GroupKeys.Length > 0;

    /// <summary>
    /// Whether a reader pools its groups itself. Cases are pooled afterwards, when their ids have been kept.
    /// </summary>
    internal bool PoolsRuns => Pool && !AsCases;

    /// <summary>For a source whose numbers are not text, and so have no decimal mark to choose.</summary>
    internal ReadingPlan OfTypedNumbers => this with { DecimalSeparator = null, IsDecimalStated = false };

    /// <summary>The parameters that say the same.</summary>
    public override string ToString()
    {
        static string? Stated(string name, params object?[] values) =>
            values is [] or [null] ? null : $"-{name} {string.Join(',', values.Select(Literal))}";
        DataFormat format = Values == ValueKind.Templates ? DataFormat.Log : Format;
        string?[] parameters =
        [
            format == DataFormat.Auto ? null : $"-Format {format}",
            Stated(nameof(Pattern), Pattern),
            Stated(nameof(Sheet), Sheet),
            Stated(nameof(Column), Columns),
            Stated(nameof(GroupBy), GroupKeys),
            Stated(nameof(SortBy), SortKeys),
            Stated(nameof(Given), GivenColumns),
            Wide ? "-Wide" : null,
            Stated(nameof(Separator), Separator),
            Stated(nameof(Weight), Weight),
            Stated(nameof(Lifecycle), Lifecycle),
            AsCases ? "-AsCases"
            : Pool ? "-Pool"
            : null,
            Stated(nameof(Missing), MissingTexts),
            Stated(nameof(Ignore), IgnorePatterns),
            Stated(nameof(Mask), MaskPatterns),
            MarkAbsent ? "-MarkAbsent" : null,
            Stated(nameof(Delimiter), Delimiter),
            Stated(nameof(DecimalSeparator), DecimalSeparator),
            Stated(nameof(Encoding), Encoding),
            Discretization,
        ];
        return PlainText.Visible(string.Join(' ', parameters.OfType<string>()));
    }

    /// <summary>
    /// The plan of several things that become one: that of the first that was read from anything, with the missing
    /// values and the times of them all. It is an error if they were discretised differently.
    /// </summary>
    internal static ReadingPlan Joined(IReadOnlyList<(string Name, ReadingPlan Plan)> parts)
    {
        (string Name, ReadingPlan Plan)[] distinct =
        [
            .. parts.DistinctBy(part => (object)part.Plan, ReferenceEqualityComparer.Instance),
        ];
        ReadingPlan[] plans = Array.ConvertAll(distinct, part => part.Plan);
        return (Array.Find(plans, plan => plan.Format != DataFormat.Auto) ?? plans[0]) with
        {
            MissingTexts = [.. plans.SelectMany(plan => plan.MissingTexts).Distinct()],
            Clock = plans.Select(plan => plan.Clock).Aggregate(Clock.Joined),
            Discretizer = Pooling.Shared([.. distinct.Select(part => (part.Name, part.Plan.Discretizer))]),
        };
    }

    /// <summary>
    /// With the format that a user asked for. The messages of a log may stand in a column of any table.
    /// </summary>
    internal ReadingPlan Stating(DataFormat format)
    {
        bool areMessages = format == DataFormat.Log && !AreNumbers;
        format = areMessages && (NamesColumns || Pattern is not null) ? DataFormat.Auto : format;
        return this with
        {
            Values = areMessages ? ValueKind.Templates : Values,
            Format = format,
            IsFormatStated = format != DataFormat.Auto,
        };
    }

    /// <summary>The plan that data keeps once it has been read.</summary>
    internal ReadingPlan Kept(Clock? clock) => this with { Clock = clock, Now = default };

    private static string? Listed(string[] texts) =>
        texts.Length == 0 ? null : PlainText.Visible(string.Join(", ", texts));

    private static string Literal(object? value) =>
        $"{value}" is { Length: > 0 } word && word.All(char.IsAsciiLetterOrDigit)
            ? word
            : $"'{$"{value}".Replace("'", "''")}'";

    /// <param name="Alphabet">The only symbols that the user allows.</param>
    /// <param name="Expected">
    /// The alphabet of the model that the data meets. Its symbols are never taken for missing values, and are a log's
    /// templates; but other symbols are kept.
    /// </param>
    /// <param name="MeetsModel">Whether the plan is a model's, so that the data is not doubted.</param>
    /// <param name="KeepsTimes">Whether a column of times is looked for, to become the axis of a series.</param>
    internal readonly record struct Occasion(Alphabet? Alphabet, Alphabet? Expected, bool MeetsModel, bool KeepsTimes)
    {
        /// <summary>Whether it is no slip if all of a log is one case.</summary>
        public bool MayBeOneCase { get; init; }

        public Alphabet? Known => Alphabet ?? Expected;
    }
}
