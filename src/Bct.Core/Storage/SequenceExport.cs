using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Bct.Data;
using Bct.Reading;

namespace Bct.Storage;

/// <summary>
/// Writes sequences in the form that the file's name asks for, such that reading gives the same symbols, runs and
/// alphabet.
/// </summary>
internal static class SequenceExport
{
    private const int FastaWidth = 70;

    private static readonly JsonSerializerOptions WithoutNulls = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static void Write(IReadOnlyList<Sequence> sequences, string fileName, Stream stream, Work work)
    {
        if (fileName.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
        {
            using var packed = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            Write(sequences, fileName[..^3], packed, work);
            return;
        }

        string extension = Path.GetExtension(fileName).ToLowerInvariant();
        using var text = new StreamWriter(
            stream,
            new UTF8Encoding(false, throwOnInvalidBytes: true),
            1 << 16,
            leaveOpen: true
        )
        {
            NewLine = "\n",
        };
        if (extension is ".xlsx" or ".xls")
        {
            throw BctException.Argument(
                "UnsupportedFormat",
                "Workbooks are read but not written. Name a .csv file, which spreadsheets open."
            );
        }

        if (
            sequences
                .SelectMany(sequence => sequence.Alphabet.Texts.Append(sequence.Name).Concat(sequence.CaseIds ?? []))
                .Any(PlainText.HasHalfCharacter)
        )
        {
            throw BctException.BadData(
                "BadSymbol",
                "A symbol or name holds half of a surrogate pair, which no text file can. "
                    + "Give the text as one string, not as separate [char] values."
            );
        }

        if (JsonRows.IsJsonExtension(extension))
        {
            WriteJson(sequences, stream, work);
        }
        else if (SequenceFormats.IsFastaExtension(extension))
        {
            WriteFasta(sequences, text, work);
        }
        else if (
            !CsvLayout.IsTableExtension(extension)
            && sequences is [{ RunCount: 1, MissingCount: 0 } one]
            && IsSpelledBy(sequences, char.IsAsciiLetterOrDigit)
        )
        {
            WriteCharacters(one, text, int.MaxValue, work);
        }
        else
        {
            WriteTable(sequences, text, extension is ".tsv" or ".tab" ? '\t' : ',', work);
        }
    }

    /// <summary>
    /// Whether plain characters say it all: each symbol is one, and the alphabet is the sorted symbols that occur.
    /// </summary>
    private static bool IsSpelledBy(IReadOnlyList<Sequence> sequences, Func<char, bool> allowed)
    {
        Alphabet alphabet = sequences[0].Alphabet;
        return alphabet.Texts.All(text => text is [var c] && allowed(c))
            && alphabet.SameAs(Alphabet.Sorted(alphabet.Texts))
            && Enumerable
                .Range(0, alphabet.Count)
                .All(code =>
                    sequences.Any(sequence =>
                        sequence.Codes.Narrow.AsSpan(0, sequence.Codes.Length).Contains((byte)code)
                    )
                );
    }

    private static void WriteFasta(IReadOnlyList<Sequence> sequences, TextWriter text, Work work)
    {
        static bool GapsShow(Sequence sequence) =>
            sequence
                .Runs.Zip(sequence.Runs.Skip(1))
                .All(pair => pair.Second.Origin > pair.First.Origin + pair.First.Length);
        if (
            !sequences.All(sequence => GapsShow(sequence) && sequence.Alphabet.SameAs(sequences[0].Alphabet))
            || !IsSpelledBy(sequences, "ACGTU".Contains)
        )
        {
            throw BctException.Argument(
                "UnsupportedFormat",
                "FASTA is written only for sequences that are not pooled and whose alphabet is the "
                    + "nucleotides that occur. Name a .csv or .json file, which hold any sequence."
            );
        }

        foreach (Sequence sequence in sequences)
        {
            text.WriteLine(">" + sequence.Name.ReplaceLineEndings(" "));
            WriteCharacters(sequence, text, FastaWidth, work);
        }
    }

    /// <summary>A missing value, which only FASTA can have here, is N.</summary>
    private static void WriteCharacters(Sequence sequence, TextWriter text, int width, Work work)
    {
        long written = 0;
        long total = sequence.SymbolCount + sequence.MissingCount;
        void Write(char c)
        {
            text.Write(c);
            if (++written % width == 0 || written == total)
            {
                text.WriteLine();
            }
        }

        char[] characters = [.. sequence.Alphabet.Texts.Select(symbol => symbol[0])];
        foreach ((_, long index, int code) in Symbols(sequence, work))
        {
            while (written < index)
            {
                Write('N');
            }

            Write(characters[code]);
        }

        while (written < total)
        {
            Write('N');
        }
    }

    private static void WriteTable(IReadOnlyList<Sequence> sequences, TextWriter text, char delimiter, Work work)
    {
        foreach (Sequence sequence in sequences)
        {
            string alphabet = string.Join(' ', sequence.Alphabet.OwnTexts.Select(Uri.EscapeDataString));
            text.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{ExportedSequences.TableMark} {Uri.EscapeDataString(sequence.Name)} "
                        + $"{sequence.SymbolCount} {sequence.MissingCount} {alphabet}"
                )
            );
            if (sequence.CaseIds is { } ids)
            {
                text.WriteLine(string.Join(' ', [ExportedSequences.CasesMark, .. ids.Select(Uri.EscapeDataString)]));
            }
        }

        text.WriteLine(string.Join(delimiter, "Name", "Run", "Index", "Symbol"));
        foreach (Sequence sequence in sequences)
        {
            string name = Cell(sequence.Name);
            string[] cells = [.. sequence.Alphabet.Texts.Select(Cell)];
            foreach ((int run, long index, int code) in Symbols(sequence, work))
            {
                text.WriteLine(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{name}{delimiter}{run}{delimiter}{index}{delimiter}{cells[code]}"
                    )
                );
            }
        }
    }

    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula.</summary>
    private static string Cell(string text)
    {
        if (SymbolText.Canonical(text) == text)
        {
            return text;
        }

        text =
            text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\'' or '\t' or '\r' or '\n', ..]
                ? "'" + text
                : text;
        return text.All(char.IsLetterOrDigit) ? text : SymbolText.InQuotes(text);
    }

    private static void WriteJson(IReadOnlyList<Sequence> sequences, Stream stream, Work work)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        JsonSerializer.Serialize(
            stream,
            new Dictionary<string, object>
            {
                [ExportedSequences.JsonMark] = sequences.Select(sequence => new
                {
                    name = sequence.Name,
                    length = sequence.SymbolCount,
                    missing = sequence.MissingCount,
                    alphabet = sequence.Alphabet.OwnTexts,
                    cases = sequence.CaseIds,
                    runs = sequence.Runs.Select(run => new
                    {
                        index = run.Origin,
                        symbols = Enumerable
                            .Range(run.Start, run.Length)
                            .Select(i => sequence.Alphabet.Texts[CodeAt(sequence, i, work)]),
                    }),
                }),
            },
            WithoutNulls
        );
    }

    private static IEnumerable<(int Run, long Index, int Code)> Symbols(Sequence sequence, Work work)
    {
        for (int number = 0; number < sequence.RunCount; number++)
        {
            Run run = sequence.Runs[number];
            for (int i = 0; i < run.Length; i++)
            {
                yield return (number, run.Origin + i, CodeAt(sequence, run.Start + i, work));
            }
        }
    }

    private static int CodeAt(Sequence sequence, int position, Work work)
    {
        if (position % StepsPerReport.Quick == 0)
        {
            work.Report("Writing", position, sequence.SymbolCount);
        }

        return sequence.Codes[position];
    }
}
