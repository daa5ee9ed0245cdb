namespace Bct.Data;

/// <summary>Symbols on a line, a grid or a stack of grids. It never changes.</summary>
public sealed class Lattice
{
    private const int MostDimensions = 3;

    /// <param name="shape">The outermost dimension first. Those of size 1 are dropped.</param>
    /// <param name="sites">All sites in that order, as one sequence whose missing values keep their places.</param>
    internal Lattice(int[] shape, Sequence sites)
    {
        shape = shape.Any(size => size > 1) ? [.. shape.Where(size => size > 1)] : [1];
        if (shape.Length > MostDimensions)
        {
            throw BctException.BadData(
                "TooManyDimensions",
                $"{PlainText.Quote(sites.Name)} has {shape.Length} dimensions, "
                    + $"and a lattice has at most {MostDimensions}."
            );
        }

        Name = sites.Name;
        Shape = new ValueList<int>(shape);
        Alphabet = sites.Alphabet;
        MissingCount = sites.MissingCount;
        Source = sites;
        Sites = new int[shape.Aggregate((a, b) => a * b)];
        Array.Fill(Sites, -1);
        foreach (Run run in sites.Runs)
        {
            for (int i = 0; i < run.Length; i++)
            {
                Sites[run.Origin + i] = sites.Codes[run.Start + i];
            }
        }
    }

    public string Name { get; }

    public long MissingCount { get; }

    /// <summary>Its size in each dimension: rows and columns, with layers before them if it has three.</summary>
    public ValueList<int> Shape { get; }

    public Alphabet Alphabet { get; }

    internal Sequence Source { get; }

    /// <summary>Codes, the last dimension running fastest; -1 where a value is missing.</summary>
    internal int[] Sites { get; }

    /// <summary>The symbols row after row; null where one is missing.</summary>
    public object?[] GetSymbols() => Array.ConvertAll(Sites, code => code < 0 ? null : Alphabet[code]);

    public override string ToString() => PlainText.Visible(Name);

    /// <summary>A sequence as a line, with a missing site between pooled runs.</summary>
    internal static Lattice Of(Sequence sequence)
    {
        var runs = new List<Run>();
        long shift = 0;
        foreach (Run run in sequence.Runs)
        {
            shift += runs.Count > 0 && runs[^1].Origin + runs[^1].Length == run.Origin + shift ? 1 : 0;
            runs.Add(run with { Origin = run.Origin + shift });
        }

        long length = runs[^1].Origin + runs[^1].Length;
        return new Lattice(
            [(int)length],
            new Sequence(sequence.Name, sequence.Alphabet, sequence.Codes, [.. runs], length - sequence.SymbolCount)
        );
    }
}
