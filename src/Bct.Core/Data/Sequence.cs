namespace Bct.Data;

/// <summary>Symbols from one alphabet, in one or more runs. It never changes.</summary>
public sealed class Sequence
{
    internal Sequence(string name, Alphabet alphabet, Codes codes, Run[] runs, long missingCount)
    {
        Name = name;
        Alphabet = alphabet;
        Codes = codes;
        Runs = runs;
        MissingCount = missingCount;
    }

    /// <summary>A sequence of one run.</summary>
    internal Sequence(string name, Alphabet alphabet, Codes codes)
        : this(name, alphabet, codes, [new Run(0, codes.Length, 0)], 0) { }

    /// <summary>The file, record or group that it came from.</summary>
    public string Name { get; }

    public long SymbolCount => Codes.Length;

    public int RunCount => Runs.Length;

    public long MissingCount { get; }

    /// <summary>Whether each run is a whole case, with an id and an end symbol.</summary>
    public bool AsCases => CaseIds is not null;

    public Alphabet Alphabet { get; }

    /// <summary>The parameters by which numbers became its symbols, or null.</summary>
    public string? Discretization => Discretizer?.ToString();

    /// <summary>How it was read. Its model reads later data the same way.</summary>
    public ReadingPlan Plan { get; internal init; } = ReadingPlan.None;

    /// <summary>The runs' codes, end to end.</summary>
    internal Codes Codes { get; }

    internal Run[] Runs { get; }

    internal Discretizer? Discretizer => Plan.Discretizer;

    /// <summary>The columns that are known beside it, with a value for each of its codes.</summary>
    internal GivenValues[] Given { get; init; } = [];

    /// <summary>The id of each run, if they are cases.</summary>
    internal string[]? CaseIds { get; init; }

    /// <summary>
    /// If its symbols are the templates of a log: the same events as masked lines, to group them anew.
    /// </summary>
    internal Sequence? Shapes { get; init; }

    /// <summary>If its symbols are masked lines: what was kept of their text.</summary>
    internal LogExcerpt? Excerpt { get; init; }

    /// <summary>If it is of cases with times. It is set once, by whatever makes the sequence.</summary>
    internal Waits? Waits { get; set; }

    /// <summary>Likewise: the ticks at which each case starts.</summary>
    internal long[]? CaseTimes { get; set; }

    /// <summary>
    /// The last number before its transform, from which data that continues it takes its first change.
    /// </summary>
    internal double? LastValue { get; init; }

    /// <summary>Whether its last run is over: a missing value or the end of a case closes it.</summary>
    internal bool EndsInGap { get; init; }

    /// <summary>The symbols of all runs in order, without the missing values.</summary>
    public object[] GetSymbols()
    {
        object[] symbols = new object[Codes.Length];
        for (int i = 0; i < symbols.Length; i++)
        {
            symbols[i] = Alphabet[Codes[i]];
        }

        return symbols;
    }

    /// <summary>The id of each case, in order; none unless the runs are cases.</summary>
    public string[] GetCaseIds() => [.. CaseIds ?? []];

    public override string ToString() => PlainText.Visible(Name);

    /// <summary>
    /// A user's alphabet with the end symbol if these are cases; the sequence's own if none is given.
    /// </summary>
    internal Alphabet AlphabetFor(Alphabet? given) =>
        given is null ? Alphabet
        : AsCases && given.End < 0 ? given.WithEnd()
        : given;

    /// <summary>The same data in another alphabet, which must hold every symbol that occurs.</summary>
    internal Sequence In(Alphabet alphabet)
    {
        alphabet = AlphabetFor(alphabet);
        if (alphabet.SameAs(Alphabet))
        {
            return this;
        }

        int[] map = Alphabet.MapTo(alphabet);
        for (int i = 0, end = map.AsSpan().Contains(-1) ? Codes.Length : 0; i < end; i++)
        {
            if (map[Codes[i]] < 0)
            {
                throw alphabet.Unknown(
                    Alphabet.Texts[Codes[i]],
                    $"at index {Run.OriginOf(Runs, i)} of {PlainText.Quote(Name)}"
                );
            }
        }

        return Mapped(alphabet, map, Shapes);
    }

    /// <summary>The line of the symbol at a position, or of the last one before it; null if it is no log.</summary>
    internal LogPlace? PlaceOf(int position)
    {
        int ends = AsCases ? Run.NumberAt(Runs, position) + (Codes[position] == Alphabet.End ? 1 : 0) : 0;
        return Shapes?.Excerpt?.PlaceOf(Math.Max(position - ends, 0));
    }

    /// <summary>How many of its symbols another alphabet lacks, the ends of cases apart.</summary>
    internal long CountOutside(Alphabet alphabet)
    {
        int[] map = Alphabet.MapTo(alphabet);
        map.AsSpan(Alphabet.OwnCount).Clear();
        long count = 0;
        for (int i = 0, end = map.AsSpan().Contains(-1) ? Codes.Length : 0; i < end; i++)
        {
            count += map[Codes[i]] < 0 ? 1 : 0;
        }

        return count;
    }

    /// <summary>The same, with one code for all symbols that the alphabet lacks.</summary>
    internal Sequence In(Alphabet alphabet, int otherwise) =>
        alphabet.SameAs(Alphabet)
            ? this
            : Mapped(alphabet, Array.ConvertAll(Alphabet.MapTo(alphabet), code => code < 0 ? otherwise : code), Shapes);

    internal Sequence Mapped(Alphabet alphabet, int[] map, Sequence? shapes) =>
        With(alphabet, Codes.Map(map), shapes, Given);

    /// <summary>The same symbols beside other columns, or none.</summary>
    internal Sequence Beside(params GivenValues[] given) =>
        given.Length + Given.Length == 0 ? this : With(Alphabet, Codes, Shapes, given);

    private Sequence With(Alphabet alphabet, Codes codes, Sequence? shapes, GivenValues[] given) =>
        new(Name, alphabet, codes, Runs, MissingCount)
        {
            Given = given,
            LastValue = LastValue,
            EndsInGap = EndsInGap,
            CaseIds = CaseIds,
            Plan = given == Given ? Plan : Plan with { GivenColumns = GivenValues.NamesOf(given) },
            Shapes = shapes,
            Waits = Waits,
            CaseTimes = CaseTimes,
        };
}
