using Bct.Data;

namespace Bct.Storage;

/// <summary>Sequences and series as bytes.</summary>
internal static class DataCodec
{
    private const string Ids = "ids";
    private const string Shapes = "shapes";
    private const string Lines = "lines";
    private const string Waits = "waits";
    private const string Times = "times";
    private const string Given = "given";

    private static void Write(PackWriter writer, Run[] runs) =>
        writer.List(runs, run => Array.ForEach([run.Start, run.Length, run.Origin, run.Lead], writer.Count));

    private static Run[] ReadRuns(PackReader reader) =>
        reader.List(
            () =>
                new Run(reader.Small(int.MaxValue), reader.Small(int.MaxValue), reader.Count())
                {
                    Lead = reader.Count(),
                },
            bytesEach: 4
        );

    public static void Write(PackWriter writer, Sequence sequence)
    {
        writer.Write(sequence.Alphabet);
        writer.Text(sequence.Name);
        writer.Codes(sequence.Codes, sequence.Alphabet.Count);
        Write(writer, sequence.Runs);
        writer.Count(sequence.MissingCount);
        writer.Write(sequence.Discretizer);
        writer.Optional(sequence.LastValue);
        writer.Flag(sequence.EndsInGap);
        writer.Sections([
            (Ids, sequence.CaseIds is { } ids ? section => section.List(ids, section.Text) : null),
            (Shapes, sequence.Shapes is { } shapes ? section => Write(section, shapes) : null),
            (Lines, sequence.Excerpt is { } excerpt ? section => section.Write(excerpt) : null),
            (Waits, sequence.Waits is { } waits ? section => section.Write(waits) : null),
            (Given, sequence.Given is [] ? null : section => section.Write(sequence.Given)),
            .. ReadingCodec.Sections(sequence.Plan),
        ]);
    }

    public static Sequence ReadSequence(PackReader reader)
    {
        Alphabet alphabet = reader.Alphabet();
        string name = reader.Text();
        Codes codes = reader.Codes(alphabet.Count);
        Run[] runs = ReadRuns(reader);
        long missing = reader.Count();
        Discretizer? discretizer = reader.Discretizer();
        double? lastValue = reader.Optional();
        bool endsInGap = reader.Flag();
        Sections sections = reader.Sections();
        return new Sequence(name, alphabet, codes, runs, missing)
        {
            LastValue = lastValue,
            EndsInGap = endsInGap,
            CaseIds = sections.Read(Ids, section => section.List(section.Text)),
            Plan = sections.ReadPlan(discretizer),
            Given = sections.Read(Given, GivenCodec.Values) ?? [],
            Shapes = sections.Read(Shapes, ReadSequence),
            Excerpt = sections.Read(Lines, LogCodec.Excerpt),
            Waits = sections.Read(Waits, LogCodec.Waits),
        };
    }

    /// <summary>A transformed series goes as its original and the transform.</summary>
    public static void Write(PackWriter writer, Series series)
    {
        Series original = series.Original ?? series;
        writer.Text(original.Name);
        writer.Numbers(original.Values);
        Write(writer, original.Runs);
        writer.Count(original.MissingCount);
        writer.Flag(original.EndsInGap);
        writer.Count((int)series.Transform);
        writer.Sections([
            (Times, series.Times is { } times ? section => Write(section, times) : null),
            (Given, series.Given is [] ? null : section => section.Write(series.Given)),
            .. ReadingCodec.Sections(series.Plan),
        ]);
    }

    private static void Write(PackWriter writer, TimeAxis times)
    {
        writer.List(times.Ticks, writer.Count);
        writer.Write(times.Cadence);
    }

    public static Series ReadSeries(PackReader reader)
    {
        string name = reader.Text();
        double[] values = reader.Numbers();
        Run[] runs = ReadRuns(reader);
        long missing = reader.Count();
        bool endsInGap = reader.Flag();
        Transform transform = reader.Transform();
        Sections sections = reader.Sections();
        TimeAxis? times = sections.Read(Times, section => new TimeAxis(section.List(section.Ticks), section.Cadence()));
        return new Series(name, values, runs, missing)
        {
            EndsInGap = endsInGap,
            Times = times,
            Given = sections.Read(Given, GivenCodec.Values) ?? [],
            Plan = sections.ReadPlan(),
        }.Transformed(transform);
    }
}
