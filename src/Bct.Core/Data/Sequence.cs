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
        : this(name, alphabet, codes, [new Run(0, codes.Length, 0)], 0)
    {
    }

    /// <summary>The file, record or group that it came from.</summary>
    public string Name { get; }

    public long SymbolCount => Codes.Length;

    public int RunCount => Runs.Length;

    public long MissingCount { get; }

    public Alphabet Alphabet { get; }

    /// <summary>The runs' codes, end to end.</summary>
    internal Codes Codes { get; }

    internal Run[] Runs { get; }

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

    public override string ToString() => Name;

    /// <summary>The same data in another alphabet, which must hold every symbol that occurs.</summary>
    internal Sequence In(Alphabet alphabet) =>
        alphabet.SameAs(Alphabet) ? this : Recoded(Name, Alphabet.Texts, alphabet, Codes, Runs, MissingCount);

    /// <summary>The index in the input of the symbol stored at a position.</summary>
    internal long OriginOf(int position) => OriginOf(Runs, position);

    /// <summary>A sequence from codes that stand for <paramref name="texts"/>.</summary>
    internal static Sequence Recoded(string name, IReadOnlyList<string> texts, Alphabet alphabet, Codes codes, Run[] runs, long missingCount)
    {
        int[] map = new int[texts.Count];
        bool same = true, known = true;
        for (int code = 0; code < map.Length; code++)
        {
            map[code] = alphabet.CodeOf(texts[code]);
            same &= map[code] == code;
            known &= map[code] >= 0;
        }

        for (int i = 0; !known && i < codes.Length; i++)
        {
            if (map[codes[i]] < 0)
            {
                throw alphabet.Unknown(texts[codes[i]], $"at index {OriginOf(runs, i)} of {PlainText.Quote(name)}");
            }
        }

        return new Sequence(name, alphabet, same ? codes : codes.Map(map), runs, missingCount);
    }

    private static long OriginOf(Run[] runs, int position)
    {
        int low = 0;
        for (int high = runs.Length; high - low > 1;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = runs[middle].Start <= position ? (middle, high) : (low, middle);
        }

        return runs[low].Origin + position - runs[low].Start;
    }
}
