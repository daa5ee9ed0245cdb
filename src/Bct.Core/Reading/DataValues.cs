using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Makes sequences and series of values in memory.</summary>
public static class DataValues
{
    /// <summary>
    /// Each item is a symbol, and null a missing value; but a lone string is a sequence of characters.
    /// </summary>
    public static Sequence ToSequence(IList values, string name, ReadOptions? options = null, Work? work = null)
    {
        (options, work) = ((options ?? new ReadOptions()).Checked(), work ?? Work.None);
        Sequence sequence = options.IsLog
            ? ToLog(values, name, options, work)
            : Of(values, name, options.ToPlan(), options.WholeStrings, work).Sequences(options, work)[0];
        return options.AsCases ? Cases.Of(name, [sequence], work) : sequence;
    }

    /// <summary>Each item is a number or a number's text; null and NaN are missing.</summary>
    public static Series ToSeries(IList values, string name, ReadOptions? options = null, Work? work = null)
    {
        (options, work) = (options ?? new ReadOptions(), work ?? Work.None);
        return Of(values, name, options.ToPlan(isSeries: true), true, work)
            .Numbers(work)[0]
            .Transformed(options.Transform);
    }

    /// <summary>
    /// A sequence for each of some lists, named by its number, or one of them all if the options pool. They share an
    /// alphabet or bins, and are doubted only as a whole.
    /// </summary>
    internal static List<Sequence> ToSequences(IReadOnlyList<IList> lists, string name, ReadOptions options, Work work)
    {
        ReadingPlan plan = options.ToPlan() with { AsCases = false, Pool = options is { Pool: true, AsCases: false } };
        Arrangement Fill(Cells cells)
        {
            var groups = new List<CellGroup>();
            foreach (IList values in lists)
            {
                int start = cells.Count;
                Add(values, cells, plan, options.WholeStrings, work);
                CellGroup.Add(groups, Cases.Numbered(groups.Count), start, cells.Count - start);
            }

            return new Arrangement(groups);
        }

        return new Contents(name, plan, Fill, "index").Sequences(options, work);
    }

    /// <summary>The sequences in records that have been made into rows of text.</summary>
    internal static List<Sequence> ToSequences(Rows records, string name, ReadOptions options, Work work)
    {
        using Contents contents = Detection.OfRows(name, records, options.Checked().ToPlan(), "object", work);
        return contents.Sequences(options, work);
    }

    /// <summary>The values of one sequence or series, which are never split into cases.</summary>
    /// <param name="wholeStrings">Whether a lone string is one symbol, and not its characters.</param>
    internal static Contents Of(IList values, string name, ReadingPlan plan, bool wholeStrings, Work work)
    {
        Arrangement Fill(Cells cells)
        {
            Add(values, cells, plan, wholeStrings, work);
            return Arrangement.Whole(name, cells);
        }

        // Values have no format, and so no lines to make templates of.
        ReadingPlan bare = plan with
        {
            Values = plan.AreNumbers ? plan.Values : ValueKind.Symbols,
            Format = DataFormat.Auto,
            IsFormatStated = false,
            AsCases = false,
        };
        return new Contents(name, bare, Fill, "index")
        {
            ExpectedSymbols = values is [string text] ? text.Length : values.Count,
        };
    }

    /// <summary>The values as the lines of a file.</summary>
    /// <param name="areMessages">Whether each is one line whatever it holds. A lone one is still a whole text.</param>
    internal static MemoryStream TextOf(IList values, bool areMessages)
    {
        var text = new MemoryStream();
        using (var writer = new StreamWriter(text, new UTF8Encoding(), leaveOpen: true) { NewLine = "\n" })
        {
            foreach (object? value in values)
            {
                string line = SymbolText.Of(value ?? "");
                writer.WriteLine(areMessages && values.Count > 1 ? line.ReplaceLineEndings(" ") : line);
            }
        }

        text.Position = 0;
        return text;
    }

    private static Sequence ToLog(IList messages, string name, ReadOptions options, Work work) =>
        SourceFile.Read(name, TextOf(messages, areMessages: true), work, source =>
            DataFile.ReadSequences(source, options with { AsCases = false }, work)[0]
        );

    private static void Add(IList values, Cells cells, ReadingPlan plan, bool wholeStrings, Work work)
    {
        if (cells is NumberCells numbers)
        {
            AddNumbers(values, numbers, work);
        }
        else
        {
            AddSymbols(
                values,
                (SymbolCells)cells,
                text => wholeStrings || (text.Length > 1 && plan.Now.Known?.CodeOf(text) >= 0),
                work
            );
        }
    }

    private static void AddNumbers(IList values, NumberCells cells, Work work)
    {
        double[]? plain = values as double[];
        for (int i = 0; i < values.Count; i++)
        {
            Report(i, values.Count, work);
            if (plain is not null || values[i] is double or int or long or decimal or null)
            {
                cells.Add(plain?[i] ?? Convert.ToDouble(values[i] ?? double.NaN, CultureInfo.InvariantCulture), i);
            }
            else
            {
                cells.Add(SymbolText.Of(values[i]!), i);
            }
        }
    }

    private static void AddSymbols(IList values, SymbolCells cells, Func<string, bool> isSymbol, Work work)
    {
        bool wereCharacters = cells.Count == 0 || cells.AreCharacters;
        cells.AreCharacters = true;
        switch (values)
        {
            case [string text] when !isSymbol(text):
                AddCharacters(text, cells);
                break;
            case int[] numbers when numbers.GetType() == typeof(int[]):
                cells.AreCharacters = false;
                AddTyped(numbers, cells, number => number);
                break;
            case byte[] bytes when bytes.GetType() == typeof(byte[]):
                AddTyped(bytes, cells, value => value);
                break;
            case char[] characters:
                AddTyped(characters, cells, character => character);
                break;
            default:
                AddObjects(values, cells, work);
                break;
        }

        cells.AreCharacters &= wereCharacters;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCharacters(string text, SymbolCells cells)
    {
        Span<int> codes = stackalloc int[128];
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (c >= codes.Length)
            {
                int length = Rune.TryGetRuneAt(text, i, out Rune rune) ? rune.Utf16SequenceLength : 1;
                cells.Add(text.AsSpan(i, length), i);
                i += length - 1;
            }
            else if (c is not ('\r' or '\n'))
            {
                if (codes[c] == 0)
                {
                    codes[c] = cells.CodeOf([c]) + 1;
                }

                cells.Codes.Add(codes[c] - 1);
            }
        }
    }

    /// <summary>Small values find their codes in a table, with no text made for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTyped<T>(T[] values, SymbolCells cells, Func<T, int> key)
        where T : struct
    {
        Span<int> codes = new int[Math.Clamp(values.Length, 128, 1 << 17)];
        foreach (T value in values)
        {
            int small = key(value);
            bool kept = (uint)small < (uint)codes.Length;
            int code = kept && codes[small] > 0 ? codes[small] - 1 : cells.CodeOf(SymbolText.Of(value));
            cells.Codes.Add(code);
            if (kept)
            {
                codes[small] = code + 1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddObjects(IList values, SymbolCells cells, Work work)
    {
        var codes = new Dictionary<object, int>();
        foreach (object? item in values)
        {
            object value = item ?? "";
            if (!codes.TryGetValue(value, out int code))
            {
                codes[value] = code = cells.CodeOf(SymbolText.Of(value));
                cells.AreCharacters &= value is char or byte or "";
            }

            Report(cells.Count, values.Count, work);
            cells.Codes.Add(code);
        }
    }

    private static void Report(int done, int total, Work work)
    {
        if (done % StepsPerReport.Medium == 0)
        {
            work.Report("Reading values", done, total);
        }
    }
}
