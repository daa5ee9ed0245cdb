using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>New data in a baseline's terms: the points that it can judge, and the symbols that it lacks.</summary>
internal sealed class KnownSymbols
{
    private readonly Model baseline;

    public KnownSymbols(Sequence sequence, Model baseline)
    {
        this.baseline = baseline;
        Source = sequence;
        int[] map = sequence.Alphabet.MapTo(baseline.Alphabet);
        for (int position = 0, end = map.Contains(-1) ? sequence.Codes.Length : 0; position < end; position++)
        {
            if (map[sequence.Codes[position]] < 0)
            {
                NewPositions.Add(position);
            }
        }

        NewCode = baseline.AsCases ? baseline.Alphabet.New : baseline.Alphabet.Count;
        Points = WithoutNewSymbols(
            TrieInput.Of(sequence.In(baseline.Alphabet, otherwise: 0), baseline.Depth, baseline.PadStart)
        );
    }

    public Sequence Source { get; }

    /// <summary>Where the symbols that the baseline lacks are stored in the source, in order.</summary>
    public List<int> NewPositions { get; } = [];

    /// <summary>The code that stands for all of those in <see cref="WithNewSymbols"/>.</summary>
    public int NewCode { get; }

    /// <summary>
    /// The points that the baseline would score, and that have no new symbol in them or in their context.
    /// </summary>
    public TrieInput Points { get; }

    /// <summary>The sequence in the baseline's codes, with one more if new symbols need it.</summary>
    public Sequence WithNewSymbols()
    {
        if (NewPositions.Count == 0 || baseline.AsCases)
        {
            return Source.In(baseline.Alphabet, otherwise: NewCode);
        }

        int[] map = Array.ConvertAll(Source.Alphabet.MapTo(baseline.Alphabet), code => code < 0 ? NewCode : code);
        return new Sequence(
            Source.Name,
            Alphabet.Numbered(NewCode + 1),
            Source.Codes.Map(map),
            Source.Runs,
            Source.MissingCount
        );
    }

    /// <summary>How far the items of a run lie further on in the points' text than in the source.</summary>
    public int Shift(int run) => baseline.PadStart ? run + 1 : 0;

    private TrieInput WithoutNewSymbols(TrieInput all)
    {
        if (NewPositions.Count == 0)
        {
            return all;
        }

        var scored = new List<Stretch>();
        int next = 0;
        for (int number = 0; number < Source.Runs.Length; number++)
        {
            Run run = Source.Runs[number];
            int start = run.Start + (baseline.PadStart ? 0 : baseline.Depth);
            while (true)
            {
                bool last = next == NewPositions.Count || NewPositions[next] >= run.End;
                int end = last ? run.End : NewPositions[next++];
                if (start < end)
                {
                    scored.Add(new Stretch(start + Shift(number), end + Shift(number)));
                }

                if (last)
                {
                    break;
                }

                start = end + 1 + baseline.Depth;
            }
        }

        return all with
        {
            Scored = [.. scored],
        };
    }
}
