using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The trees of a model with given columns. A context may stop, ask for the next older symbol, or ask for the present
/// value of a column that it has not asked yet. Its stage is its depth, followed by a bit for each column.
/// </summary>
internal sealed record GivenQuestions
{
    /// <summary>A fit takes time in proportion to the depth, and recurses as deep.</summary>
    public const int DeepestPast = 100;

    // The prior probability that a context asks about one column. A column that tells nothing then costs each context
    // a tenth of a bit, and one that tells pays four bits each time that it is asked.
    private const double AskColumn = 1 / 16.0;

    // A kind of point must fit in a long.
    private const int KeyBits = 63;

    public GivenQuestions(ContextAlphabet alphabet, int depth)
    {
        Alphabet = alphabet;
        Depth = depth is >= 0 and <= DeepestPast
            ? depth
            : throw BctException.Limit(
                "BadDepth",
                $"With given columns or a period, -Depth must be from 0 to {DeepestPast}; it is {depth:N0}."
            );
        Questions = new Questions([.. Enumerable.Range(0, (depth + 1) << Columns).Select(At)], Routes: 1 << Columns);
    }

    public ContextAlphabet Alphabet { get; }

    public int Depth { get; }

    public Growth Growth { get; init; } = Growth.Exact;

    public int Columns => Alphabet.Given.Length;

    /// <summary>The variables are the columns, and then the past from its most recent symbol.</summary>
    public Questions Questions { get; }

    public bool IsColumn(Question question) => question.Variable < Columns;

    /// <summary>The codes that a question's answers have in a context.</summary>
    public (int First, int Count) Answers(Question question) =>
        IsColumn(question) ? Alphabet.Answers(question.Variable) : (0, Alphabet.Arity);

    /// <summary>A context that asks no column stops or splits as it does with none given.</summary>
    /// <param name="without">A column that is never asked, or -1.</param>
    public QuestionPrior Prior(SymbolPrior prior, int without = -1)
    {
        var plain = TreePrior.Of(Alphabet.Symbols.Count, prior.Beta);

        // With one symbol there is nothing to tell apart.
        bool IsAsked(Question one) => IsColumn(one) && one.Variable != without && Alphabet.Symbols.Count > 1;
        double Rest(Question[] all) => LogMath.Log1P(-AskColumn * all.Count(IsAsked));
        double Ask(Question[] all, Question one) =>
            IsAsked(one) ? Math.Log(AskColumn)
            : IsColumn(one) ? double.NegativeInfinity
            : Rest(all) + plain.LogSplit;
        return new QuestionPrior(
            prior.Concentration,
            Array.ConvertAll(Questions.ByStage, all => Rest(all) + (all.All(IsColumn) ? 0 : plain.LogStop)),
            Array.ConvertAll(Questions.ByStage, all => Array.ConvertAll(all, one => Ask(all, one)))
        );
    }

    /// <summary>The answers of some data's columns, by position in the text that its points have.</summary>
    /// <param name="data">With all the columns, as <see cref="GivenFit.WithPeriod"/> gives it.</param>
    public Codes[] Encode(Sequence data) =>
        [.. Alphabet.Given.Select((column, i) => Aligned(column.Encode(data.Given[i]), data.Runs))];

    /// <summary>The points at which every column has a value that these trees know.</summary>
    public TrieInput Answerable(TrieInput points, Codes[] answers)
    {
        List<Stretch> kept = [];
        foreach (Stretch stretch in points.Scored)
        {
            for (int start = stretch.Start, end = start; start < stretch.End; start = ++end)
            {
                while (end < stretch.End && IsAnswerable(answers, end))
                {
                    end++;
                }

                if (end > start)
                {
                    kept.Add(new Stretch(start, end));
                }
            }
        }

        return points with
        {
            Scored = [.. kept],
        };
    }

    /// <param name="columns">The answers of each, by position in the input's text.</param>
    public Observed Observe(TrieInput input, Codes[] columns) =>
        new(
            new Variable(0, 0, input.Text, input.Symbols),
            [
                .. columns.Select((column, i) => new Variable(i + 1, 0, column, Alphabet.Given[i].Count)),
                .. Enumerable.Range(1, Depth).Select(lag => new Variable(0, lag, input.Text, input.Arity)),
            ],
            input.Positions()
        );

    public ConditionalTrie Group(TrieInput input, Codes[] columns, Work work)
    {
        Observed all = Observe(input, columns);
        return new ConditionalTrie(Questions, input.Points == 0 ? all : Distinct(all, input, work), Growth, work);
    }

    /// <summary>
    /// One of each kind of point, with its count. The plain trie tells whole pasts apart at little cost, and most data
    /// has far fewer kinds than points.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Observed Distinct(Observed all, TrieInput input, Work work)
    {
        (ContextTrie trie, int[] leafAt) = TrieBuilder.Build(input, work);
        Variable[] present = [all.Target, .. all.Variables[..Columns]];
        if (present.Sum(variable => Math.Log2(variable.Arity + 1)) + Math.Log2(trie.NodeCount) >= KeyBits)
        {
            return all;
        }

        var kinds = new KeyNumbers();
        List<int> firsts = [];
        int[] weights = LargeArrays.Of<int>(input.Text.Length);
        foreach (Stretch piece in input.Pieces(work, "Grouping contexts"))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                long key = leafAt[position];
                foreach (Variable variable in present)
                {
                    key = (key * (variable.Arity + 1)) + variable.Text[position];
                }

                int kind = kinds.NumberOf(key);
                if (kind == firsts.Count)
                {
                    firsts.Add(position);
                    weights[position] = 0;
                }

                weights[firsts[kind]]++;
            }
        }

        return all with
        {
            Positions = [.. firsts],
            Weights = weights,
        };
    }

    private bool IsAnswerable(Codes[] answers, int position)
    {
        int column = 0;
        while (column < answers.Length && answers[column][position] < Alphabet.Given[column].Count)
        {
            column++;
        }

        return column == answers.Length;
    }

    private Codes Aligned(Codes answers, Run[] runs)
    {
        if (!Alphabet.Padded)
        {
            return answers;
        }

        var padded = new Codes(answers.Length + runs.Length);
        foreach (Run run in runs)
        {
            padded.Add(0);
            padded.AddRange(answers, run.Start, run.Length);
        }

        return padded;
    }

    /// <summary>The question about the past comes first.</summary>
    private Question[] At(int stage)
    {
        (int depth, int asked) = Math.DivRem(stage, 1 << Columns);
        int marker = Alphabet.Padded ? Alphabet.Symbols.Count : -1;
        var older = new Question(Columns + depth, stage + (1 << Columns), marker, (Depth << Columns) + asked);
        return
        [
            .. depth < Depth ? [older] : Array.Empty<Question>(),
            .. Enumerable
                .Range(0, Columns)
                .Where(column => (asked & (1 << column)) == 0)
                .Select(column => new Question(column, stage + (1 << column))),
        ];
    }
}
