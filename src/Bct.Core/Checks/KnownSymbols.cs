using Bct.Data;

namespace Bct.Checks;

/// <summary>A sequence in a baseline's alphabet, where a symbol that the baseline lacks ends a run as a missing value would.</summary>
internal sealed class KnownSymbols
{
    public KnownSymbols(Sequence sequence, Alphabet alphabet)
    {
        int[] map = [.. sequence.Alphabet.Texts.Select(alphabet.CodeOf)];
        if (!map.Contains(-1))
        {
            Sequence = sequence.In(alphabet);
            return;
        }

        var codes = new Codes(sequence.Codes.Length);
        var runs = new List<Run>();
        foreach (Run run in sequence.Runs)
        {
            for (int i = 0, start = codes.Length; i <= run.Length; i++)
            {
                if (i < run.Length && map[sequence.Codes[run.Start + i]] is >= 0 and int code)
                {
                    codes.Add(code);
                    continue;
                }

                if (codes.Length > start)
                {
                    runs.Add(new Run(start, codes.Length - start, run.Origin + i - (codes.Length - start)));
                    start = codes.Length;
                }

                if (i < run.Length)
                {
                    Strangers.Add((sequence.Alphabet[sequence.Codes[run.Start + i]], run.Origin + i));
                }
            }
        }

        Sequence = new Sequence(sequence.Name, alphabet, codes, [.. runs], sequence.MissingCount + Strangers.Count);
    }

    /// <summary>It has no runs if no symbol is known.</summary>
    public Sequence Sequence { get; }

    /// <summary>The other symbols, with their indexes in the input.</summary>
    public List<(object Symbol, long Index)> Strangers { get; } = [];
}
