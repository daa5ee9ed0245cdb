using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Cells that are symbols, each coded by its text.</summary>
internal sealed class SymbolCells(long expected = 0) : Cells
{
    private const int TableLength = byte.MaxValue + 1;

    private readonly TextPool pool = new();

    // From a cell's code to its symbol's, with 255 for a missing value, while both fit a byte.
    private byte[]? table;
    private int[] codeOfCell = [];

    public Codes Codes { get; private set; } = new((int)Math.Clamp(expected, 16, 1 << 26));

    public override int Count => Codes.Length;

    /// <summary>By code.</summary>
    public IReadOnlyList<string> Texts => pool.Texts;

    /// <summary>The format's own missing values, such as N in DNA.</summary>
    public Func<string, bool>? IsUnknown { get; set; }

    /// <summary>Whether each symbol is one character or byte, and so cannot be a measurement or an id.</summary>
    public bool AreCharacters { get; set; }

    /// <summary>If the cells are a log's, by their numbers.</summary>
    public LogExcerpt? Excerpt { get; set; }

    public override void Add(ReadOnlySpan<char> text, long place) => Codes.Add(CodeOf(text));

    public int CodeOf(ReadOnlySpan<char> text) =>
        pool.NumberOf(text) is <= Limits.Symbols and int code ? code : throw Alphabet.TooManySymbols();

    /// <summary>Drops the cells but keeps their codes, to read on into a fresh part.</summary>
    public void Clear(int expected) => Codes = new Codes(expected);

    /// <summary>The sequences that the cells make. They share one alphabet.</summary>
    public List<Sequence> ToSequences(
        string name,
        Arrangement arrangement,
        ReadingPlan plan,
        Work work,
        bool mayBeEmpty = false
    )
    {
        string?[] symbols = Symbols(plan);
        Alphabet seen = AlphabetOf([.. symbols.OfType<string>()], plan.Now.Known);
        int[] map = Array.ConvertAll(symbols, symbol => symbol is null ? -1 : seen.CodeOf(symbol));
        if (plan.Now.Known is null && plan.Values != ValueKind.Templates)
        {
            if (!AreCharacters)
            {
                SymbolDoubts.Review(name, seen, Count, work);
            }

            StraySymbols.Review(name, seen, AreCharacters, () => Counts(map, seen.Count), work);
        }

        table =
            seen.Count < byte.MaxValue && map.Length <= TableLength
                ? [.. map.Select(code => (byte)code), .. new byte[TableLength - map.Length]]
                : null;
        codeOfCell = map;
        ReadingPlan kept = plan.Kept(arrangement.Clock);
        var sequences = arrangement
            .Sequences(name, plan.PoolsRuns)
            .Select(sequence =>
                (
                    sequence.Name,
                    Assemble(sequence.Name, sequence.Groups, arrangement, map, seen, kept, work)
                        ?.In(plan.Now.Alphabet ?? seen)
                )
            );
        return mayBeEmpty
            ? [.. sequences.Select(sequence => sequence.Item2).OfType<Sequence>()]
            : Arrangement.Filled(name, sequences, work);
    }

    /// <summary>Once they have become sequences: those of some cells that are not missing.</summary>
    public IEnumerable<int> Filled(IEnumerable<int> cells) => cells.Where(cell => codeOfCell[Codes[cell]] >= 0);

    /// <summary>Numbers are respelled, 1.0 as 1, unless a known alphabet holds them as text among its words.</summary>
    private static Alphabet AlphabetOf(string[] symbols, Alphabet? known)
    {
        Alphabet sorted = Alphabet.Sorted(symbols);
        bool losesSymbols =
            known is { IsNumeric: false }
            && sorted.IsNumeric
            && symbols.Any(symbol => SymbolText.Canonical(symbol) != symbol);
        return losesSymbols && symbols.All(symbol => known!.CodeOf(symbol) >= 0) ? known! : sorted;
    }

    private static string Invariant(string number) => number.Replace(',', '.').Replace('\u2212', '-');

    /// <summary>
    /// Whether these are numbers as some locale writes them, with decimal commas or a typographic minus.
    /// </summary>
    private static bool AreLocalNumbers(string[] texts, MissingValues missing, char? decimals)
    {
        static string? Number(string text) => SymbolText.Canonical(Invariant(text));
        string[] local = [.. texts.Where(text => Invariant(text) != text)];
        if (local.Length == 0 || local.Any(missing.IsSymbol) || texts.Any(text => Number(text) is null))
        {
            return false;
        }

        // Pairs such as 1,1 and 1,10 would merge.
        bool staysApart = local.DistinctBy(Number).Count() == local.Length;
        bool hasPoints = decimals == '.' || texts.Any(text => text.Contains('.'));
        return !local.Any(text => text.Contains(',')) || decimals == ',' || (staysApart && !hasPoints);
    }

    /// <summary>Each code's symbol, or null for a missing value.</summary>
    private string?[] Symbols(ReadingPlan plan)
    {
        var missing = new MissingValues(plan);
        bool IsMissing(string text, bool amongNumbers)
        {
            bool byDefault =
                (amongNumbers ? MissingValues.IsStandardAmongNumbers(text) : MissingValues.IsStandard(text))
                || IsUnknown?.Invoke(text) == true;
            return missing.IsListed(text) || (byDefault && !missing.IsSymbol(text));
        }

        string[] present = [.. Texts.Where(text => !IsMissing(text, amongNumbers: true))];
        bool local = !AreCharacters && AreLocalNumbers(present, missing, plan.DecimalSeparator);
        bool numbers = local || (present.Length > 0 && present.All(text => SymbolText.Canonical(text) is not null));
        return
        [
            .. Texts.Select(text =>
                IsMissing(text, numbers) ? null
                : local ? Invariant(text)
                : text
            ),
        ];
    }

    /// <summary>How often each symbol occurs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Counts(int[] map, int symbols)
    {
        int[] counts = new int[symbols + 1];
        for (int i = 0; i < Codes.Length; i++)
        {
            counts[map[Codes[i]] + 1]++;
        }

        return counts[1..];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sequence? Assemble(
        string name,
        IReadOnlyList<CellGroup> groups,
        Arrangement arrangement,
        int[] map,
        Alphabet alphabet,
        ReadingPlan plan,
        Work work
    )
    {
        int[]? order = arrangement.Order;
        int length = groups.Sum(group => group.Length);
        int same = 0;
        while (same < map.Length && map[same] == same)
        {
            same++;
        }

        if (order is null && groups.Count == 1 && length == Count && length > 0 && same == map.Length)
        {
            return new Sequence(name, alphabet, Codes)
            {
                Plan = plan,
                Excerpt = Excerpt,
                Given = arrangement.Given,
            };
        }

        var codes = new Codes(length);
        var runs = new RunRecorder();
        foreach (CellGroup group in groups)
        {
            int end = group.Start + group.Length;
            for (int i = group.Start, due = i; i < end; i++)
            {
                if (i >= due)
                {
                    work.Cancellation.ThrowIfCancellationRequested();
                    due = i + Math.Min(StepsPerReport.Quickest, end - i);
                }

                if (order is null && table is not null && Codes.Narrow is { } narrow)
                {
                    i += codes.AddMapped(narrow.AsSpan(i..(due - 1)), table);
                }

                int code = map[Codes[order is null ? i : order[i]]];
                if (code >= 0)
                {
                    codes.Add(code);
                }
                else
                {
                    runs.Gap(codes.Length);
                }
            }

            runs.End(codes.Length);
        }

        return codes.Length == 0
            ? null
            : new Sequence(name, alphabet, codes, runs.Runs, runs.MissingCount)
            {
                EndsInGap = runs.EndsInGap,
                Plan = plan,
                Given = GivenValues.At(arrangement.Given, Filled(arrangement.CellsOf(groups))),
                Excerpt =
                    order is null && codes.Length == Count ? Excerpt : Excerpt?.Of(Filled(arrangement.CellsOf(groups))),
            };
    }
}
