using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Pairs;

/// <summary>Sequences side by side. A joint run is a stretch in which none of them has a gap or starts a run.</summary>
internal sealed class AlignedSequences
{
    private readonly Sequence[] sequences;
    private readonly Codes[] texts;
    private readonly List<Run> runs = [];
    private readonly bool padded;

    public AlignedSequences(Sequence[] sequences, int depth, bool padded)
    {
        RequireOneLength(sequences);
        this.sequences = sequences;
        this.padded = padded;
        texts = Array.ConvertAll(sequences, sequence => new Codes(sequence.Codes.Length));

        // Each sequence is at the first of its runs that is not over yet.
        int[] at = new int[sequences.Length];
        while (Enumerable.Range(0, at.Length).All(i => at[i] < sequences[i].Runs.Length))
        {
            Run[] current = [.. sequences.Select((sequence, i) => sequence.Runs[at[i]])];
            long start = current.Max(run => run.Origin);
            long end = current.Min(run => run.Origin + run.Length);
            if (start < end)
            {
                Add(current, start, (int)(end - start), padded ? depth : 0);
            }

            at[Array.FindIndex(current, run => run.Origin + run.Length == end)]++;
        }

        Stretch[] scored = TrieInput.After([.. runs], padded ? 0 : depth);
        Points = new TrieInput(texts[0], scored, 0, depth, padded).Positions();
    }

    /// <summary>The positions that are scored.</summary>
    public int[] Points { get; }

    /// <summary>How many positions all the sequences have.</summary>
    public long Shared => runs.Sum(run => (long)run.Length);

    public Variable Variable(int sequence, int lag) =>
        new(sequence, lag, texts[sequence], sequences[sequence].Alphabet.Count + (padded ? 1 : 0));

    /// <summary>One sequence of all of them, with + between their symbols.</summary>
    public Sequence Joint(string name)
    {
        var numbers = new Dictionary<string, int>();
        var codes = new Codes();
        List<Run> joined = [];
        foreach (Run run in runs)
        {
            joined.Add(run with { Start = codes.Length });
            for (int position = run.Start; position < run.End; position++)
            {
                string text = string.Join(
                    '+',
                    sequences.Select((sequence, i) => SymbolText.AsPart(sequence.Alphabet.Texts[texts[i][position]]))
                );
                numbers.TryAdd(text, numbers.Count);
                codes.Add(numbers[text]);
            }
        }

        var alphabet = Alphabet.Sorted(numbers.Keys);
        return new Sequence(name, alphabet, codes.Map([.. numbers.Keys.Select(alphabet.CodeOf)]), [.. joined], 0);
    }

    /// <summary>Missing values are not counted in cases, so their positions end with their last symbol.</summary>
    private static long LengthOf(Sequence sequence) =>
        sequence.SymbolCount + (sequence.AsCases ? 0 : sequence.MissingCount);

    private static void RequireOneLength(Sequence[] sequences)
    {
        if (Array.Find(sequences, sequence => LengthOf(sequence) != LengthOf(sequences[0])) is { } other)
        {
            throw BctException.BadData(
                "LengthMismatch",
                $"Sequences are aligned by position, but {PlainText.Quote(sequences[0].Name)} has "
                    + $"{LengthOf(sequences[0]):N0} "
                    + $"values and {PlainText.Quote(other.Name)} has {LengthOf(other):N0}. Cut them to the same span; "
                    + "for event times, give both the same -Start and -End."
            );
        }

        Sequence first = sequences[0];
        if (
            sequences.Any(sequence => sequence.AsCases)
            && Array.Find(sequences, sequence => !sequence.Runs.SequenceEqual(first.Runs)) is { } unlike
        )
        {
            throw BctException.BadData(
                "LengthMismatch",
                $"The cases of {PlainText.Quote(first.Name)} and {PlainText.Quote(unlike.Name)} differ in length, so "
                    + "their events cannot be aligned. Read them with -Pool, which keeps the places of missing values."
            );
        }
    }

    private void Add(Run[] current, long start, int length, int markers)
    {
        for (int i = 0; i < texts.Length; i++)
        {
            for (int marker = 0; marker < markers; marker++)
            {
                texts[i].Add(sequences[i].Alphabet.Count);
            }

            texts[i].AddRange(sequences[i].Codes, current[i].Start + (int)(start - current[i].Origin), length);
        }

        runs.Add(new Run(texts[0].Length - length, length, start));
    }
}
