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
        Sequence sequence = ToSequences([values], name, options with { Pool = true, AsCases = false }, work)[0];
        return options.AsCases ? Cases.Of(name, [sequence], work) : sequence;
    }

    /// <summary>
    /// A sequence for each of some lists, named by its number, or one of them all if the options pool. They share an
    /// alphabet or bins, and are doubted only as a whole.
    /// </summary>
    internal static List<Sequence> ToSequences(IReadOnlyList<IList> lists, string name, ReadOptions options, Work work)
    {
        Cells cells = options.Discretises
            ? new NumberCells(name, options, "index")
            : new SymbolCells(lists[0] is [string whole] ? whole.Length : lists[0].Count);
        var groups = new List<CellGroup>();
        foreach (IList values in lists)
        {
            int start = cells.Count;
            if (cells is NumberCells numbers)
            {
                AddNumbers(values, numbers, work);
            }
            else
            {
                AddSymbols(values, (SymbolCells)cells, options, work);
            }

            CellGroup.Add(groups, Cases.Numbered(groups.Count), start, cells.Count - start);
        }

        return Arranged(name, cells, new Arrangement(groups), options, work);
    }

    /// <summary>Whether there are values and each is null or NaN.</summary>
    internal static bool IsGap(IList values) =>
        values.Count > 0 && values.Cast<object?>().All(value => value is null or double.NaN or float.NaN);

    /// <summary>Each item is a number or a number's text; null and NaN are missing.</summary>
    public static Series ToSeries(IList values, string name, ReadOptions? options = null, Work? work = null) =>
        Numbers(values, name, options ??= new ReadOptions(), work ?? Work.None).Transformed(options.Transform);

    /// <summary>The sequences in records that have been made into rows of text.</summary>
    internal static List<Sequence> ToSequences(
        string[] names,
        IEnumerable<string[]> records,
        string name,
        ReadOptions options,
        Work work
    )
    {
        using var rows = new ListedRows(records.Select((cells, index) => (index + 1L, cells)), names);
        options = options.For(DataFormat.Table);
        Cells cells = options.Checked().Discretises ? new NumberCells(name, options, "object") : new SymbolCells();
        Arrangement arrangement = TableReader.Read(new Table(name, rows, options), options, cells, work);
        return Layouts.Apply(name, Arranged(name, cells, arrangement, options, work), options, work);
    }

    private static List<Sequence> Arranged(
        string name,
        Cells cells,
        Arrangement arrangement,
        ReadOptions options,
        Work work
    ) =>
        cells is NumberCells numbers
            ? Discretizing.Apply(name, numbers.ToSeries(arrangement, work), options, work)
            : ((SymbolCells)cells).ToSequences(name, arrangement, options, work);

    private static Series Numbers(IList values, string name, ReadOptions options, Work work)
    {
        var cells = new NumberCells(name, options, "index");
        AddNumbers(values, cells, work);
        return cells.ToSeries(Arrangement.Whole(name, cells), work)[0];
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

    private static void AddSymbols(IList values, SymbolCells cells, ReadOptions options, Work work)
    {
        bool IsSymbol(string text) =>
            options.WholeStrings || (text.Length > 1 && (options.Alphabet ?? options.Expected)?.CodeOf(text) >= 0);
        bool wereCharacters = cells.Count == 0 || cells.AreCharacters;
        cells.AreCharacters = true;
        switch (values)
        {
            case [string text] when !IsSymbol(text):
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
        if ((done & 0xFFF) == 0)
        {
            work.Report("Reading values", done, total);
        }
    }
}
