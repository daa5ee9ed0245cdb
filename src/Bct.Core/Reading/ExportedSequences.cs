using System.Globalization;
using System.Text;
using System.Text.Json;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Reads the two exact forms that Export-BctSequence writes, where nothing is detected, trimmed or taken for missing.
/// docs/file-formats.md describes them.
/// </summary>
internal static class ExportedSequences
{
    /// <summary>Starts each line that describes a sequence, above the table.</summary>
    public const string TableMark = "#BctSequence";

    /// <summary>Starts a line below that one, which gives the ids of its cases.</summary>
    public const string CasesMark = "#BctCases";

    /// <summary>The one member of the JSON form.</summary>
    public const string JsonMark = "bctSequences";

    // UTF-8's byte-order mark and the first character.
    private const int LongestOpening = 4;

    // Name, Run, Index and Symbol.
    private const int TableWidth = 4;

    private static readonly ReadOptions Unset = new();

    public static bool Marks(SourceFile source)
    {
        ReadOnlySpan<byte> head = source.Head.AsSpan(TextEncodings.ByMark(source.Head).Length);
        return head.StartsWith("#BctSequence "u8) || head.StartsWith("{\"bctSequences\":"u8);
    }

    public static List<Sequence> Read(SourceFile source, ReadOptions options)
    {
        if (options with { Alphabet = null, Pool = false, AsCases = false } != Unset)
        {
            throw BctException.Argument(
                "ParameterNotApplicable",
                $"{PlainText.Quote(source.Name)} was written by Export-BctSequence and says how it is read. "
                    + "Only -Pool, -AsCases and -Alphabet apply to it."
            );
        }

        try
        {
            source.TakeAsUtf8();
            List<Sequence> sequences = source.Head.AsSpan(0, LongestOpening).Contains((byte)'{')
                ? ReadJson(source)
                : ReadTable(source);
            return (
                options is { Pool: true, AsCases: false } ? [Pooling.Of(source.Name, sequences)] : sequences
            ).ConvertAll(sequence => sequence.In(options.Alphabet ?? sequence.Alphabet));
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or FormatException
                        or OverflowException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or IndexOutOfRangeException
                        or ArgumentException
                        and not DecoderFallbackException
            )
        {
            throw source.Fault(
                "DamagedFile",
                "was written by Export-BctSequence, but is truncated or has been changed since. Export it again.",
                error
            );
        }
    }

    private static List<Sequence> ReadJson(SourceFile source)
    {
        using var document = JsonDocument.Parse(source.Load(source.Utf8Bytes(), JsonItems.MemoryPerByte));
        return
        [
            .. document
                .RootElement.GetProperty(JsonMark)
                .EnumerateArray()
                .Select(item =>
                {
                    static string[] Texts(JsonElement list) =>
                        [.. list.EnumerateArray().Select(text => text.ToString())];
                    var sequence = new Restored(
                        item.GetProperty("name").ToString(),
                        item.GetProperty("length").GetInt64(),
                        Texts(item.GetProperty("alphabet")),
                        item.TryGetProperty("cases", out JsonElement ids) ? Texts(ids) : null
                    );
                    foreach (JsonElement run in item.GetProperty("runs").EnumerateArray())
                    {
                        long index = run.GetProperty("index").GetInt64();
                        long number = index;
                        foreach (JsonElement symbol in run.GetProperty("symbols").EnumerateArray())
                        {
                            sequence.Add(number, index++, symbol.ToString());
                        }
                    }

                    return sequence.Finish(item.GetProperty("missing").GetInt64());
                }),
        ];
    }

    private static List<Sequence> ReadTable(SourceFile source)
    {
        static long Whole(ReadOnlySpan<char> text) => long.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);
        TextReader text = source.Text();
        var described = new List<string[]>();
        var caseIds = new Dictionary<string[], string[]>();
        while (text.Peek() == TableMark[0])
        {
            string[] parts = [.. text.ReadLine()!.TrimEnd(',', '\t').Split(' ').Select(Uri.UnescapeDataString)];
            if (parts[0] == CasesMark)
            {
                caseIds.Add(described[^1], parts[1..]);
            }
            else
            {
                described.Add(parts);
            }
        }

        // The parser learns the line ending from the first one it meets. It gets the rest of the header, so that this
        // is not within a cell.
        text.ReadBlock(new char["Name".Length]);
        using var rows = new CsvRows(
            source,
            text,
            text.Peek() == '\t' ? '\t' : ',',
            described.Count + caseIds.Count,
            keepsBlanks: true
        );
        rows.Next();
        return described.ConvertAll(parts =>
        {
            // The line has the mark, the name, the length, the missing count, and then the alphabet.
            var sequence = new Restored(parts[1], Whole(parts[2]), parts[4..], caseIds.GetValueOrDefault(parts));
            for (long left = Whole(parts[2]); left > 0 && rows.Next() && rows.Width == TableWidth; left--)
            {
                sequence.Add(
                    Whole(rows.Cell(1)),
                    Whole(rows.Cell(2)),
                    new string(rows.Cell(3) is ['\'', .. var guarded] ? guarded : rows.Cell(3))
                );
            }

            return parts == described[^1] && rows.Next()
                ? throw new FormatException()
                : sequence.Finish(Whole(parts[3]));
        });
    }

    /// <summary>A sequence being put together again.</summary>
    private sealed class Restored(string name, long length, string[] symbols, string[]? caseIds)
    {
        private readonly Alphabet alphabet = Alphabet.Of(symbols).WithMarks(caseIds is null ? 0 : 1);
        private readonly Codes codes = new();
        private readonly List<Run> runs = [];
        private long lastRun = -1;

        public void Add(long run, long index, string symbol)
        {
            if (run != lastRun || runs.Count == 0)
            {
                // Runs that touch were pooled, and a gap lies within a record.
                Run last = runs.LastOrDefault();
                long lead = index > last.Origin + last.Length ? last.Lead + index - last.Origin : 0;
                runs.Add(new Run(codes.Length, 0, index) { Lead = lead });
                lastRun = run;
            }

            runs[^1] = runs[^1] with { Length = runs[^1].Length + 1 };
            codes.Add(alphabet.CodeOf(symbol) is >= 0 and int code ? code : throw new FormatException());
        }

        public Sequence Finish(long missing)
        {
            bool wholeCases =
                caseIds is null
                || (caseIds.Length == runs.Count && runs.TrueForAll(run => codes[run.End - 1] == alphabet.End));
            if (codes.Length != length || length == 0 || !wholeCases)
            {
                throw new FormatException();
            }

            return new Sequence(name, alphabet, codes, [.. runs], missing)
            {
                CaseIds = caseIds,
                EndsInGap = caseIds is not null || runs[^1].Origin + runs[^1].Length < length + missing,
            };
        }
    }
}
