using Bct.Data;
using Bct.Groups;
using Bct.Inference;
using Bct.Selection;

namespace Bct.Storage;

/// <summary>
/// Models, data and trees as bytes, for passing between processes. It uses the container and primitives of saved
/// models.
/// </summary>
internal static class ObjectCodec
{
    private const string Ids = "ids";
    private const string Shapes = "shapes";
    private const string Lines = "lines";
    private const string Waits = "waits";
    private const string Times = "times";

    /// <summary>Each kind's number is its place here, so new ones go at the end.</summary>
    private static readonly Type[] Kinds =
    [
        typeof(TreeModel),
        typeof(Sequence),
        typeof(Series),
        typeof(Lattice),
        typeof(Tree),
        typeof(Chain),
        typeof(SelectedTree),
        typeof(GroupTree),
    ];

    public static byte[] Pack(object value)
    {
        var stream = new MemoryStream();
        ModelFile.Write(stream, writer =>
        {
            writer.Count(Array.FindIndex(Kinds, kind => kind.IsInstanceOfType(value)));
            switch (value)
            {
                case TreeModel model:
                    ModelCodec.Write(writer, model, Work.None);
                    break;
                case Sequence sequence:
                    Write(writer, sequence);
                    break;
                case Series series:
                    Write(writer, series);
                    break;
                case Lattice lattice:
                    writer.List(lattice.Shape, size => writer.Count(size));
                    Write(writer, lattice.Source);
                    break;
                default:
                    TreeCodec.Write(writer, (ContextTree)value);
                    break;
            }
        });
        return stream.ToArray();
    }

    public static object Unpack(byte[] bytes) =>
        ModelFile.Read("The serialised object", new MemoryStream(bytes), Read, Work.None);

    private static object Read(PackReader reader, Work work) =>
        Kinds[reader.Small(Kinds.Length - 1)] switch
        {
            var kind when kind == typeof(TreeModel) => ModelCodec.Read(reader, work),
            var kind when kind == typeof(Sequence) => ReadSequence(reader),
            var kind when kind == typeof(Series) => ReadSeries(reader),
            var kind when kind == typeof(Lattice) => new Lattice(
                reader.List(() => reader.Small(int.MaxValue)),
                ReadSequence(reader)
            ),
            var kind => TreeCodec.Read(reader, kind),
        };

    private static void Write(PackWriter writer, Run[] runs) =>
        writer.List(runs, run => Array.ForEach([run.Start, run.Length, run.Origin], writer.Count));

    private static Run[] ReadRuns(PackReader reader) =>
        reader.List(() => new Run(reader.Small(int.MaxValue), reader.Small(int.MaxValue), reader.Count()), 3);

    private static void Write(PackWriter writer, Sequence sequence)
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
            .. ReadingCodec.Sections(sequence.Plan),
        ]);
    }

    private static Sequence ReadSequence(PackReader reader)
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
            Shapes = sections.Read(Shapes, ReadSequence),
            Excerpt = sections.Read(Lines, LogCodec.Excerpt),
            Waits = sections.Read(Waits, LogCodec.Waits),
        };
    }

    /// <summary>A transformed series goes as its original and the transform.</summary>
    private static void Write(PackWriter writer, Series series)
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
            .. ReadingCodec.Sections(series.Plan),
        ]);
    }

    private static void Write(PackWriter writer, TimeAxis times)
    {
        writer.List(times.Ticks, writer.Count);
        writer.Write(times.Cadence);
    }

    private static Series ReadSeries(PackReader reader)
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
            Plan = sections.ReadPlan(),
        }.Transformed(transform);
    }
}
