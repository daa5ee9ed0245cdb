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
                    DataCodec.Write(writer, sequence);
                    break;
                case Series series:
                    DataCodec.Write(writer, series);
                    break;
                case Lattice lattice:
                    writer.List(lattice.Shape, size => writer.Count(size));
                    DataCodec.Write(writer, lattice.Source);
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
            var kind when kind == typeof(Sequence) => DataCodec.ReadSequence(reader),
            var kind when kind == typeof(Series) => DataCodec.ReadSeries(reader),
            var kind when kind == typeof(Lattice) => new Lattice(
                reader.List(() => reader.Small(int.MaxValue)),
                DataCodec.ReadSequence(reader)
            ),
            var kind => TreeCodec.Read(reader, kind),
        };
}
