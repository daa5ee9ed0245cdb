using System.Collections;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Reads lattices from matrices of text, from pictures and from arrays.</summary>
public static class LatticeFile
{
    // A list of strings that are no longer is one line of symbols; otherwise each string is a row.
    private const int LongestSymbol = 4;

    // So few cells of a row or column may all differ by chance, and are never taken for names or a title.
    private const int FewCells = 3;

    public static Lattice Read(string path, ReadOptions? options = null, Work? work = null)
    {
        (options, work) = ((options ?? new ReadOptions()).Checked(), work ?? Work.None);
        return SourceFile.Read(path, work, source =>
        {
            (int[] shape, IList values) = Pictures.Read(source, brightness: options.Discretises)
                ?? ReadText(source, options);
            work.Note($"{source.Name}: {string.Join(" by ", shape)} sites.");
            return Of(source.Name, shape, values, options, work);
        });
    }

    /// <summary>From an array of any rank, arrays of arrays, or lines of text.</summary>
    public static Lattice FromArray(IEnumerable array, string name, ReadOptions? options = null, Work? work = null)
    {
        (options, work) = (options ?? new ReadOptions(), work ?? Work.None);
        List<int> shape = array is Array { Rank: > 1 } block
            ? [.. Enumerable.Range(0, block.Rank).Select(block.GetLength)]
            : [];
        List<object?> items = [.. array.Cast<object?>()];
        if (
            shape.Count == 0
            && items.TrueForAll(item => item is string)
            && items.Exists(item => ((string)item!).Length > LongestSymbol)
        )
        {
            (int[] lines, IList cells) = FromLines(name, items.Cast<string>(), null);
            return Of(name, lines, cells, options, work);
        }

        shape = shape.Count > 0 ? shape : [items.Count];
        while (items.Exists(item => item is IEnumerable and not string))
        {
            List<object?[]> rows = items.ConvertAll(item =>
                item is IEnumerable row and not string ? row.Cast<object?>().ToArray() : [item]
            );
            shape.Add(CommonLength(name, rows.Select(row => row.Length), "row"));
            items = [.. rows.SelectMany(row => row)];
        }

        return Of(name, [.. shape], items, options, work);
    }

    private static Lattice Of(string name, int[] shape, IList values, ReadOptions options, Work work)
    {
        const int MostShades = 64;
        if (values.Count < 2)
        {
            throw BctException.BadData(
                "TooSmall",
                $"{PlainText.Quote(name)} has {(values.Count == 0 ? "no" : "just one")} site, and a lattice needs more."
            );
        }

        Sequence sites = DataValues.ToSequence(values, name, options, work);
        return sites.Alphabet.Count <= MostShades || options.Alphabet is not null || options.Discretises
            ? new Lattice(shape, sites)
            : throw BctException.BadData(
                "NotSymbols",
                $"{PlainText.Quote(name)} has {sites.Alphabet.Count:N0} distinct values: they look like "
                    + "shades or measurements. Discretise them with -Threshold or -Bins of Import-BctLattice, "
                    + "or list them in -Alphabet."
            );
    }

    private static (int[], IList) ReadText(SourceFile source, ReadOptions options)
    {
        const int BytesPerCharacter = 40;
        const int LineOverhead = 8;
        var head = new TextHead(source.HeadText(options.Encoding), source.IsWhole);
        var reader = new LineReader(source);
        var lines = new List<string>();
        for (
            long size = 0, comments = 0;
            reader.NextLine(out ReadOnlySpan<char> line);
            size += line.Length + LineOverhead
        )
        {
            Limits.RequireMemory(
                BytesPerCharacter * size,
                $"Reading {PlainText.Quote(source.Name)}",
                "Use a smaller lattice."
            );
            line = line.Trim(TextEncodings.FileMarks);
            if (
                !(line.TrimStart() is ['#', ..] && (head.HasComments || comments++ < head.LeadingComments))
                && !line.StartsWith("sep=")
            )
            {
                lines.Add(new string(line));
            }
        }

        return lines is ["P1" or "P2" or "P3", ..]
            ? throw BctException.BadData(
                "BadPicture",
                $"{PlainText.Quote(source.Name)} is a Netpbm picture saved with a byte-order mark. "
                    + "Save it as plain ASCII."
            )
            : FromLines(source.Name, lines, options.Delimiter);
    }

    /// <summary>
    /// A row to a line, with an empty line between layers. A header row and a column of row names are dropped.
    /// </summary>
    private static (int[], IList) FromLines(string name, IEnumerable<string> text, char? delimiter)
    {
        string[] lines = [.. text];
        delimiter ??= ";,\t "
            .Cast<char?>()
            .FirstOrDefault(mark => lines.Any(line => line.Trim(' ').Trim('\t').Contains(mark!.Value)));
        string[] Split(string line) =>
            delimiter is null
                ? [.. SymbolText.Characters(line.Trim())]
                :
                [
                    .. line.Split(
                            delimiter.Value,
                            StringSplitOptions.TrimEntries
                                | (delimiter == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0)
                        )
                        .Select(cell => cell.Trim('"')),
                ];

        List<List<string[]>> layers =
        [
            [],
        ];
        foreach (string[] row in lines.Select(Split))
        {
            if (row.Any(cell => cell != ""))
            {
                layers[^1].Add(row);
            }
            else if (layers[^1].Count > 0)
            {
                layers.Add([]);
            }
        }

        layers.RemoveAll(layer => layer.Count == 0);
        if (layers.Count == 0)
        {
            throw Arrangement.NoData(name);
        }

        // Empty lines that do not cut it into equal layers of some height are just empty rows.
        // But so many tall blocks are meant as layers, and their unequal heights are an error.
        const int FewestSureLayers = 3;
        if (layers.Exists(layer => layer.Count != layers[0].Count || layer.Count == 1))
        {
            layers =
                layers.Count < FewestSureLayers || layers.Exists(layer => layer.Count == 1)
                    ?
                    [
                        [.. layers.SelectMany(layer => layer)],
                    ]
                    : layers;
        }

        int height = CommonLength(name, layers.Select(layer => layer.Count), "layer");
        List<string[]> rows = layers.Count == 1 ? WithoutMargins(layers[0]) : [.. layers.SelectMany(layer => layer)];
        int width = CommonLength(name, rows.Select(row => row.Length), "row");
        return ([layers.Count, layers.Count == 1 ? rows.Count : height, width], rows.SelectMany(row => row).ToArray());
    }

    /// <summary>
    /// Names are told by being all different, and by not being among the values, or by counting upwards.
    /// </summary>
    private static List<string[]> WithoutMargins(List<string[]> rows)
    {
        static bool AreNames(string[] cells, IEnumerable<string> values) =>
            cells.Length > FewCells
            && cells.Distinct().Count() == cells.Length
            && (
                cells
                    .Skip(1)
                    .Select((cell, i) => int.TryParse(cell, out int number) ? number - i : int.MinValue)
                    .Distinct()
                    .ToArray()
                    is [> int.MinValue]
                || (!cells.Skip(1).Any(NumberText.IsNumber) && !values.Intersect(cells.Skip(1)).Any())
            );

        while (rows.Count > FewCells && rows[0].Count(cell => cell != "") == 1 && rows[^1].Length > FewCells)
        {
            rows = rows[1..];
        }

        rows =
            rows.Count > FewCells && AreNames(rows[0], rows.Skip(1).SelectMany(row => row.Skip(1))) ? rows[1..] : rows;
        rows = rows.TrueForAll(row => row.Length > 1 && row[^1] == "") ? rows.ConvertAll(row => row[..^1]) : rows;
        return
            rows.TrueForAll(row => row.Length > 1)
            && AreNames([.. rows.Select(row => row[0])], rows.SelectMany(row => row.Skip(1)))
            ? rows.ConvertAll(row => row[1..])
            : rows;
    }

    private static int CommonLength(string name, IEnumerable<int> lengths, string part)
    {
        int[] all = [.. lengths];
        int odd = Array.FindIndex(all, length => length != all[0]);
        return odd < 0
            ? all[0]
            : throw BctException.BadData(
                "RaggedLattice",
                $"{PlainText.Quote(name)} is not a lattice: {part} {odd + 1} has size {all[odd]}, "
                    + $"and {part} 1 has {all[0]}. Make them equal, with NA for missing values."
            );
    }
}
