using Bct.Data;

namespace Bct.Tries;

/// <summary>Positions [Start, End) of a text.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;
}

/// <summary>
/// The time points to group by their past. The context of the point at p is Text[p - 1], Text[p - 2] and so on, for
/// Depth symbols or up to and including the start marker, whose code is Symbols.
/// </summary>
internal sealed record TrieInput(Codes Text, Stretch[] Scored, int Symbols, int Depth, bool Padded)
{
    // Most loops over pieces spend a few nanoseconds on a point.
    private const int PieceLength = 1 << 18;

    public int Arity => Symbols + (Padded ? 1 : 0);

    public int Points
    {
        get
        {
            int points = 0;
            foreach (Stretch stretch in Scored)
            {
                points += stretch.Length;
            }

            return points;
        }
    }

    /// <summary>Scores every symbol when padded, else all but the first <paramref name="depth"/> of each run.</summary>
    public static TrieInput Of(Sequence sequence, int depth, bool padded)
    {
        int symbols = sequence.Alphabet.Count;
        if (!padded)
        {
            return new TrieInput(sequence.Codes, After(sequence.Runs, depth), symbols, depth, false);
        }

        var text = new Codes(sequence.Codes.Length + sequence.Runs.Length);
        var scored = new Stretch[sequence.Runs.Length];
        for (int i = 0; i < scored.Length; i++)
        {
            Run run = sequence.Runs[i];
            text.Add(symbols);
            scored[i] = new Stretch(text.Length, text.Length + run.Length);
            text.AddRange(sequence.Codes, run.Start, run.Length);
        }

        return new TrieInput(text, scored, symbols, depth, true);
    }

    /// <summary>What is left of each run after its first few items.</summary>
    public static Stretch[] After(Run[] runs, int skipped)
    {
        var scored = new List<Stretch>();
        foreach (Run run in runs)
        {
            if (run.Length > skipped)
            {
                scored.Add(new Stretch(run.Start + skipped, run.End));
            }
        }

        return [.. scored];
    }

    /// <summary>The points numbered from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public TrieInput Slice(long first, long end)
    {
        var kept = new List<Stretch>();
        long before = 0;
        foreach (Stretch stretch in Scored)
        {
            long from = Math.Max(first - before, 0);
            long to = Math.Min(end - before, stretch.Length);
            if (from < to)
            {
                kept.Add(new Stretch(stretch.Start + (int)from, stretch.Start + (int)to));
            }

            before += stretch.Length;
        }

        return this with
        {
            Scored = [.. kept],
        };
    }

    /// <summary>
    /// The same points in a text of their own, so that work on a few of them costs nothing for the rest.
    /// </summary>
    public TrieInput Alone()
    {
        int first = Math.Max(Scored[0].Start - Depth, 0);
        var text = new Codes(Scored[^1].End - first);
        text.AddRange(Text, first, Scored[^1].End - first);
        return this with
        {
            Text = text,
            Scored = Array.ConvertAll(Scored, one => new Stretch(one.Start - first, one.End - first)),
        };
    }

    /// <summary>The scored positions in pieces short enough to report progress between.</summary>
    public IEnumerable<Stretch> Pieces(Work work, string activity, int size = PieceLength)
    {
        long done = 0;
        long reported = -size;
        long points = Points;
        foreach (Stretch stretch in Scored)
        {
            for (int start = stretch.Start; start < stretch.End; start += size)
            {
                if (done - reported >= size)
                {
                    reported = done;
                    work.Report(activity, done, points);
                }

                var piece = new Stretch(start, (int)Math.Min((long)start + size, stretch.End));
                done += piece.Length;
                yield return piece;
            }
        }
    }

    public int[] Positions()
    {
        int[] positions = LargeArrays.Of<int>(Points);
        int count = 0;
        foreach (Stretch stretch in Scored)
        {
            for (int position = stretch.Start; position < stretch.End; position++)
            {
                positions[count++] = position;
            }
        }

        return positions;
    }

    /// <summary>The length of the context at each position; null when all have the full depth.</summary>
    public int[]? ContextLengths()
    {
        if (!Padded)
        {
            return null;
        }

        int[] lengths = new int[Text.Length + 1];
        for (int position = 1; position < lengths.Length; position++)
        {
            lengths[position] = Math.Min(Depth, Text[position - 1] == Symbols ? 1 : lengths[position - 1] + 1);
        }

        return lengths;
    }
}
