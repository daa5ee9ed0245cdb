using Bct.Data;

namespace Bct.Reading;

/// <summary>Reads a file of characters, residues or bits in parts, so that it can be larger than memory.</summary>
internal static class FileParts
{
    public const int PartLength = 1 << 23;

    // A file of fewer parts is read whole. One part of gzip is taken to unpack to so many.
    private const long FewestParts = 4;

    // A part ends with the buffer that fills it, and so runs over by up to this much.
    private const int BufferLength = 1 << 16;

    /// <summary>Whether a file is long enough to gain, and of a format that allows it.</summary>
    public static bool Suits(string path, ReadOptions options, Work work) =>
        new FileInfo(path).Length
            > (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? 1 : FewestParts) * PartLength
        && SourceFile.Read(path, work.Quiet, source =>
            !ExportedSequences.Marks(source)
            && Detection.AreCharacters(Detection.Format(source, options.ToPlan(), work.Quiet).Plan.Format)
        );

    public static IEnumerable<SequencePart> Read(
        string path,
        ReadOptions options,
        Work work,
        int partLength = PartLength
    )
    {
        string name = Path.GetFileName(path);
        using FileStream stream = SourceFile.OpenStream(path);
        using SourceFile source = SourceFile.Guard(name, () => new SourceFile(name, stream, work));
        (ReadingPlan plan, TextHead? head) = SourceFile.Guard(name, () =>
            Detection.Format(source, options.ToPlan(), work)
        );
        int room = partLength + (2 * BufferLength);
        var cells = new SymbolCells(room);
        CharacterReader reader = SourceFile.Guard(name, () =>
            new CharacterReader(
                source,
                plan.Format,
                head,
                lineIsSequence: false,
                cells,
                Math.Min(partLength, BufferLength)
            )
        );

        // Later parts would only repeat what the first had to warn of.
        bool any = false;
        do
        {
            IReadOnlyList<CellGroup> groups = SourceFile.Guard(name, () => reader.Read(partLength)).Groups;
            groups = groups.Count > 0 ? groups : [new CellGroup(name, 0, 0)];
            for (int i = 0; i < groups.Count; i++)
            {
                Sequence? symbols = cells
                    .ToSequences(name, new Arrangement([groups[i]]), plan, any ? work.Quiet : work, mayBeEmpty: true)
                    .FirstOrDefault();
                any |= symbols is not null;
                bool gap = symbols is null ? groups[i].Length > 0 : symbols.Runs[0].Origin > 0;
                yield return new SequencePart(
                    groups[i].Name,
                    symbols,
                    gap,
                    i + 1 < groups.Count || !reader.IsUnfinished,
                    source.SizeHint
                );
            }

            cells.Clear(room);
        } while (reader.IsUnfinished);

        if (!any)
        {
            throw Arrangement.NoData(name);
        }
    }
}
