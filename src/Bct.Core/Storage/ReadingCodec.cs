using System.Globalization;
using Bct.Data;
using Bct.Reading;

namespace Bct.Storage;

/// <summary>
/// The sections of a sequence, series or model that say how its data was read. A plan is itself a list of named parts,
/// each left out if it says nothing, so that a later release can add one.
/// </summary>
internal static class ReadingCodec
{
    private const string Plan = "plan";
    private const string Window = "window";

    public static (string, Action<PackWriter>?)[] Sections(ReadingPlan plan)
    {
        EventWindow window = plan.Discretizer?.Window ?? default;
        return
        [
            (Plan, section => Write(section, plan)),
            (Window, window == default ? null : section => Write(section, window)),
        ];
    }

    /// <param name="discretizer">It stands apart, where format 1 had it.</param>
    public static ReadingPlan ReadPlan(this Sections sections, Discretizer? discretizer = null)
    {
        ReadingPlan plan = sections.Read(Plan, Read) ?? Format2Layout.Read(sections) ?? ReadingPlan.None;
        if (discretizer is null)
        {
            return plan;
        }

        EventWindow window = sections.Read(Window, section => new EventWindow(
            section.Optional(),
            section.Optional(),
            section.Flag()
        ));
        return plan with
        {
            Discretizer = new Discretizer(discretizer.Transform, discretizer.Thresholds, discretizer.BinWidth)
            {
                Window = window,
            },
        };
    }

    public static System.Text.Encoding? EncodingOf(int codePage) =>
        codePage == 0 ? null : TextEncodings.Named(codePage.ToString(CultureInfo.InvariantCulture));

    private static void Write(PackWriter writer, EventWindow window)
    {
        writer.Optional(window.Start);
        writer.Optional(window.End);
        writer.Flag(window.OfCalendar);
    }

    private static void Write(PackWriter writer, ReadingPlan plan)
    {
        static Action<PackWriter>? Text(string? text) => text is null ? null : part => part.Text(text);
        static Action<PackWriter>? Texts(string[] texts) =>
            texts.Length == 0 ? null : part => part.List(texts, part.Text);
        static Action<PackWriter>? Flag(bool flag) => flag ? _ => { } : null;
        static Action<PackWriter>? Count(int? count) => count is null ? null : part => part.Count(count.Value);
        writer.Sections(
            ("values", Text($"{plan.Values}")),
            ("format", Text($"{plan.Format}")),
            ("format stated", Flag(plan.IsFormatStated)),
            ("column", Texts(plan.Columns)),
            ("group by", Texts(plan.GroupKeys)),
            ("sort by", Texts(plan.SortKeys)),
            ("given", Texts(plan.GivenColumns)),
            ("wide", Flag(plan.Wide)),
            ("pattern", Text(plan.Pattern)),
            ("separator", Text(plan.Separator)),
            ("weight", Text(plan.Weight)),
            ("lifecycle", Text(plan.Lifecycle)),
            ("pool", Flag(plan.Pool)),
            ("cases", Flag(plan.AsCases)),
            ("missing", Texts(plan.MissingTexts)),
            ("ignore", Texts(plan.IgnorePatterns)),
            ("mask", Texts(plan.MaskPatterns)),
            ("log style", Text(plan.Layout?.Style.ToString())),
            ("log hosts", Flag(plan.Layout?.HasHosts == true)),
            ("mark absent", Flag(plan.MarkAbsent)),
            ("decimal", Count(plan.DecimalSeparator)),
            ("decimal stated", Flag(plan.IsDecimalStated)),
            ("delimiter", Count(plan.Delimiter)),
            ("code page", Count(plan.TextEncoding?.CodePage)),
            ("sheet", Text(plan.Sheet)),
            ("clock", plan.Clock is { } clock ? part => Write(part, clock) : null)
        );
    }

    private static ReadingPlan Read(PackReader reader)
    {
        Sections parts = reader.Sections();
        string? Text(string name) => parts.Read(name, part => part.Text());
        string[] Texts(string name) => parts.Read(name, part => part.List(part.Text)) ?? [];
        bool Flag(string name) => parts.Read(name, _ => true);
        char? Character(string name) => parts.Read(name, part => (char?)part.Small(char.MaxValue));
        var plan = new ReadingPlan
        {
            Values = Named<ValueKind>(Text("values")),
            Format = Named<DataFormat>(Text("format")),
            IsFormatStated = Flag("format stated"),
            Columns = Texts("column"),
            GroupKeys = Texts("group by"),
            SortKeys = Texts("sort by"),
            GivenColumns = Texts("given"),
            Wide = Flag("wide"),
            Pattern = Text("pattern"),
            Separator = Text("separator"),
            Weight = Text("weight"),
            Lifecycle = Text("lifecycle"),
            Pool = Flag("pool"),
            AsCases = Flag("cases"),
            MissingTexts = Texts("missing"),
            IgnorePatterns = Texts("ignore"),
            MaskPatterns = Texts("mask"),
            Layout = Text("log style") is { } style ? new LogLayout(Named<LogStyle>(style), Flag("log hosts")) : null,
            MarkAbsent = Flag("mark absent"),
            DecimalSeparator = Character("decimal"),
            IsDecimalStated = Flag("decimal stated"),
            Delimiter = Character("delimiter"),
            TextEncoding = EncodingOf(Character("code page") ?? 0),
            Sheet = Text("sheet"),
            Clock = parts.Read("clock", ReadClock),
        };
        parts.Close();
        PackReader.Require(plan.Separator != "", "its plan has an empty separator");
        return plan;
    }

    private static T Named<T>(string? name)
        where T : struct, Enum =>
        Enum.GetNames<T>().Contains(name) ? Enum.Parse<T>(name!) : throw Storage.Sections.Newer(name ?? "");

    private static void Write(PackWriter writer, Clock clock)
    {
        writer.Text(clock.Column);
        writer.List(clock.DayFirst is { } dayFirst ? [dayFirst] : Array.Empty<bool>(), writer.Flag);
        writer.Optional(clock.Offset);
        writer.List(clock.Span is var (first, last) ? [first, last] : Array.Empty<long>(), writer.Count);
    }

    private static Clock ReadClock(PackReader reader)
    {
        var clock = new Clock(
            Column: reader.Text(),
            DayFirst: reader.List(reader.Flag) is [bool dayFirst] ? dayFirst : null,
            Offset: (long?)reader.Optional(),
            Span: reader.List(reader.Ticks) is [long first, long last] ? (first, last) : null
        );
        PackReader.Require(
            clock.Offset is null or (> -TimeSpan.TicksPerDay and < TimeSpan.TicksPerDay),
            "its zone is out of range"
        );
        return clock;
    }
}
