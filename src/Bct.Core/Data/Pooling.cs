namespace Bct.Data;

internal static class Pooling
{
    /// <summary>The alphabet that these share, or else all their symbols, sorted.</summary>
    public static Alphabet Union(IReadOnlyList<Alphabet> alphabets)
    {
        if (alphabets.All(alphabets[0].SameAs))
        {
            return alphabets[0];
        }

        // A numeric alphabet has forgotten how its numbers were written, so 1 in it may or may not be 1.0 in another.
        var union = Alphabet.Sorted(alphabets.SelectMany(alphabet => alphabet.OwnTexts));
        HashSet<string> numbers =
        [
            .. alphabets.Where(alphabet => alphabet.IsNumeric).SelectMany(alphabet => alphabet.OwnTexts),
        ];
        return
            union.Texts.FirstOrDefault(text =>
                SymbolText.Canonical(text) is { } number && number != text && numbers.Contains(number)
            )
                is { } unclear
            ? throw BctException.BadData(
                "AmbiguousSymbol",
                $"One input has the text {PlainText.Quote(unclear)} and another the number "
                    + $"{SymbolText.Canonical(unclear)}, which may or may not be the same symbol. "
                    + "Read them all with the same -Alphabet."
            )
            : union.WithMarks(alphabets.Max(alphabet => alphabet.MarkCount));
    }

    /// <summary>
    /// The discretising that these share; an error if they differ, since their symbols would mean different things.
    /// </summary>
    public static Discretizer? Shared(IReadOnlyList<(string Name, Discretizer? Discretizer)> parts)
    {
        (string Name, Discretizer? Discretizer)[] known = [.. parts.Where(part => part.Discretizer is not null)];
        foreach (
            (string name, Discretizer? discretizer) in known.Where(part =>
                !Discretizer.Same(part.Discretizer, known[0].Discretizer)
            )
        )
        {
            throw BctException.Argument(
                "DiscretizationMismatch",
                $"{PlainText.Quote(name)} was discretised by {discretizer}, but "
                    + $"{PlainText.Quote(known[0].Name)} by {known[0].Discretizer}. "
                    + "Discretise both with the same parameters."
            );
        }

        return known.FirstOrDefault().Discretizer;
    }

    /// <summary>One sequence with the runs of all these.</summary>
    public static Sequence Of(string name, IReadOnlyList<Sequence> sequences)
    {
        if (sequences.Any(sequence => sequence.AsCases))
        {
            return Cases.Of(name, sequences, Work.None);
        }

        if (Templates.Join(sequences, shapes => Of(name, shapes), Work.None) is { } log)
        {
            return log;
        }

        Alphabet alphabet = Union([.. sequences.Select(sequence => sequence.Alphabet)]);
        var codes = new Codes();
        var runs = new List<Run>();
        long missing = 0;
        long origin = 0;
        foreach (Sequence sequence in sequences)
        {
            runs.AddRange(
                sequence.Runs.Select(run => run with { Start = run.Start + codes.Length, Origin = run.Origin + origin })
            );
            codes.AddRange(sequence.In(alphabet).Codes, 0, sequence.Codes.Length);
            missing += sequence.MissingCount;
            origin = Math.Max(runs[^1].Origin + runs[^1].Length, origin + sequence.SymbolCount + sequence.MissingCount);
        }

        var plan = ReadingPlan.Joined([.. sequences.Select(sequence => (sequence.Name, sequence.Plan))]);
        return new Sequence(name, alphabet, codes, [.. runs], missing)
        {
            LastValue = sequences[^1].LastValue,
            EndsInGap = sequences[^1].EndsInGap,
            Excerpt = LogExcerpt.Joined(sequences.Select(sequence => sequence.Excerpt)),
            Given = GivenValues.Joined([.. sequences.Select(sequence => (sequence.Name, sequence.Given))]),
            Plan = plan with { Pool = plan.Pool || sequences.Count > 1 },
        };
    }
}
