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

    /// <summary>The parameters by which numbers became its symbols, or null.</summary>
    public string? Discretization => Discretizer?.ToString();

    /// <summary>The runs' codes, end to end.</summary>
    internal Codes Codes { get; }

    internal Run[] Runs { get; }

    internal Discretizer? Discretizer { get; init; }

    /// <summary>The last number before its transform, from which data that continues it takes its first change.</summary>
    internal double? LastValue { get; init; }

    /// <summary>Whether missing values follow its last symbol.</summary>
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

    public override string ToString() => PlainText.Visible(Name);

    /// <summary>The same data in another alphabet, which must hold every symbol that occurs.</summary>
    internal Sequence In(Alphabet alphabet)
    {
        if (alphabet.SameAs(Alphabet))
        {
            return this;
        }

        int[] map = [.. Alphabet.Texts.Select(alphabet.CodeOf)];
        for (int i = 0, end = map.AsSpan().Contains(-1) ? Codes.Length : 0; i < end; i++)
        {
            if (map[Codes[i]] < 0)
            {
                throw alphabet.Unknown(Alphabet.Texts[Codes[i]], $"at index {Run.OriginOf(Runs, i)} of {PlainText.Quote(Name)}");
            }
        }

        return new Sequence(Name, alphabet, Codes.Map(map), Runs, MissingCount) { Discretizer = Discretizer, LastValue = LastValue, EndsInGap = EndsInGap };
    }
}
