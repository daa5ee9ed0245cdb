using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Drift from a baseline with given columns. Old and new points are compared within strata, so a new mix of the
/// columns' values is no drift.
/// </summary>
internal sealed class GivenDrift : IDrift
{
    // Weighing a suspect reads all its points, so only the likeliest are weighed.
    private const int MostWeighed = 32;

    // Rare contexts leave a few points of any data with nothing to be compared with.
    private const double UsualUnmatched = 0.1;

    // A symbol that the baseline never had in a context is given half an event, to keep its score finite.
    private const double UnseenCount = 0.5;

    private readonly ConditionalModel baseline;
    private readonly KnownSymbols known;
    private readonly Work work;
    private readonly GivenQuestions questions;

    // Tuned, so that its splits show what the counts depend on, whatever prior the baseline was fitted with.
    private readonly GivenFit old;
    private readonly Observed before;
    private readonly Observed after;
    private readonly Stratification strata;

    public GivenDrift(ConditionalModel baseline, KnownSymbols known, Work work)
    {
        this.baseline = baseline;
        this.known = known;
        this.work = work;
        questions = baseline.Fitted.Questions;
        Scoring.OfPast(known.Source, baseline.Options with { Alphabet = null }, work.Quiet);
        Answers = baseline.Answers(known.Source, work);
        Points = questions.Answerable(known.Points, Answers);
        if (Points.Points == 0 && known.Points.Points > 0)
        {
            throw BctException.BadData(
                "UnknownGiven",
                $"Nothing of {PlainText.Quote(known.Source.Name)} can be judged: every symbol comes with a value of a "
                    + $"given column that the baseline {PlainText.Quote(baseline.Name)} never had."
            );
        }

        GivenFit fit = baseline.Fitted;
        old = baseline.Tuned ? fit : fit.Retuned(work);
        before = questions.Observe(fit.Points, fit.Answers);
        after = questions.Observe(Points, Answers);
        strata = new Stratification(baseline, old, before, known.Source, after, work);
        if (strata.Unmatched > UsualUnmatched * Points.Points)
        {
            work.Warn(
                $"{strata.Unmatched:N0} of the {Points.Points:N0} symbols of {PlainText.Quote(known.Source.Name)} "
                    + $"come with given values or a past that the baseline {PlainText.Quote(baseline.Name)} "
                    + "never had together, so a change in them may not show."
            );
        }
    }

    /// <summary>If the values move within a bin, the model's law changes though the process does not.</summary>
    public bool TrustsFactor => !strata.IsSliced;

    public TrieInput Points { get; }

    public Codes[] Answers { get; }

    public double LogEvidenceAlone() =>
        new GivenFit(questions, Points, Answers, baseline.Options, work).Posterior.LogEvidence;

    public Effect Effect(bool countsNewSymbols)
    {
        // Small strata hide a change that they share, and a leaf hides changes that cancel within it.
        Effect apart = Checks.Effect.Of(strata.Comparisons.SelectMany(all => new Strata(all).Contrasts));
        Effect byLeaf = Checks.Effect.Of(
            strata.Comparisons.SelectMany(all =>
                all.GroupBy(point => point.Leaf, (_, same) => new Strata([.. same]).Pooled())
            )
        );
        Effect effect = apart.Size > byLeaf.Size ? apart : byLeaf;
        double strange = countsNewSymbols ? (double)known.NewPositions.Count / known.Source.SymbolCount : 0;
        return effect with { Size = strange + ((1 - strange) * effect.Size) };
    }

    public (ContextChange[] Changes, int Proven) Changes(double alpha, bool openCases)
    {
        var suspects = new PriorityQueue<Suspect, double>();
        Array.ForEach(strata.Comparisons, all => Scan(new Place(old.Trie.Root, 0, [], all), all.Length, suspects));
        Suspect[] ordered =
        [
            .. suspects.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element),
        ];
        List<Suspect> chosen = [];
        bool IsFresh(Suspect one) =>
            chosen.Count < IDrift.MostChanges && !chosen.Exists(other => Overlap(one.Codes, other.Codes));

        // The square of a standard score is twice the information at most, or all of it for a symbol that has vanished.
        double needed = -Math.Log(alpha);

        // A change shows as clearly in every context that holds all of it. The narrowest says most.
        IEnumerable<Suspect> clearest = ordered
            .Where(one => one.Square - one.Price > needed)
            .OrderByDescending(one => (float)one.Square)
            .ThenBy(one => one.Strata.Compared);
        foreach (Suspect suspect in clearest.Where(IsFresh))
        {
            work.Report("Weighing changes", chosen.Count, IDrift.MostChanges);
            if (suspect.Strata.Information(suspect.Symbol, strata.AreRuns) - suspect.Price > needed)
            {
                chosen.Add(suspect);
            }
        }

        int proven = chosen.Count;
        foreach (Suspect suspect in ordered.Where(IsFresh))
        {
            chosen.Add(suspect);
        }

        IEnumerable<ContextChange> Ranked(IEnumerable<Suspect> some) =>
            some.Select(Describe).OrderByDescending(change => change.Score);
        return ([.. Ranked(chosen.Take(proven)), .. Ranked(chosen.Skip(proven))], proven);
    }

    /// <summary>
    /// Tests each context of the best tree, each that asks one more question, and all longer pasts of those. The
    /// allowed chance of a false alarm is shared out as in <see cref="ContextScan"/>, and among those questions.
    /// </summary>
    /// <param name="all">The points of the root.</param>
    private void Scan(Place place, int all, PriorityQueue<Suspect, double> suspects, bool isInTree = true)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        double length = place.Codes.Length;
        double price = Math.Log(
            2
                * (length + 1)
                * (length + 2)
                * (questions.Columns + 1)
                * strata.Comparisons.Length
                * all
                / place.Points.Length
        );

        // Even a complete change here could not pay, nor could one in any longer context.
        if (length > 0 && Contrast.SplitEntropy(place.Points.Count(point => point.IsNew), place.Points.Length) < price)
        {
            return;
        }

        var own = new Strata(place.Points);
        var totals = own.Totals();
        foreach (var total in totals.Where(total => total.Square > 0))
        {
            var suspect = new Suspect(place.Codes, own, total.Symbol, total.Square, price + Math.Log(totals.Length));
            suspects.Enqueue(suspect, (suspect.Square / 2) - suspect.Price);
            if (suspects.Count > MostWeighed)
            {
                suspects.Dequeue();
            }
        }

        Question[] next = questions.Questions[place.Stage];
        for (int i = 0; i < next.Length && (isInTree || !questions.IsColumn(next[i])); i++)
        {
            Question question = next[i];
            int first = questions.Answers(question).First;
            foreach (
                var same in place.Points.GroupBy(point =>
                    (point.IsNew ? after : before).Variables[question.Variable].At(point.Position)
                )
            )
            {
                int child = old.Trie.Child(place.Context, place.Stage, i, same.Key);
                Scan(
                    new Place(child, question.After(same.Key), [.. place.Codes, first + same.Key], [.. same]),
                    all,
                    suspects,
                    isInTree && i == strata.Asked(place.Context)
                );
            }
        }
    }

    /// <summary>Whether a point can be in both contexts.</summary>
    private bool Overlap(int[] one, int[] other)
    {
        ContextAlphabet alphabet = questions.Alphabet;
        bool Differ((int First, int Count) answers) =>
            one.Union(other).Count(code => code >= answers.First && code < answers.First + answers.Count) > 1;
        return alphabet.Past(one).Zip(alphabet.Past(other)).All(pair => pair.First == pair.Second)
            && !Enumerable.Range(0, questions.Columns).Select(alphabet.Answers).Any(Differ);
    }

    private ContextChange Describe(Suspect suspect)
    {
        ContextAlphabet alphabet = questions.Alphabet;
        int[] past = alphabet.Past(suspect.Codes);
        string condition = alphabet.Format([.. suspect.Codes.Where(alphabet.IsAnswer)]);
        string where =
            Drift.Where(baseline, alphabet, past) + (condition == "" ? "" : $", with {PlainText.Visible(condition)}");
        var totals = suspect.Strata.Totals();
        var told = totals.Single(total => total.Symbol == suspect.Symbol);

        int count = suspect.Strata.Compared;
        double score =
            count
            * totals.Sum(total =>
                LogMath.DivergenceShare(total.Observed, Math.Max(total.Expected, UnseenCount / baseline.Observations))
            );
        return new ContextChange(
            known.Source.Name,
            alphabet.Format(suspect.Codes),
            where,
            baseline.Alphabet[told.Symbol],
            told.Expected,
            told.Observed,
            count,
            score
        )
        {
            Told = (baseline.Alphabet, past, told.Symbol),
            Condition = condition,
        };
    }

    /// <summary>A context of the baseline's trie, with its points on both sides.</summary>
    private sealed record Place(int Context, int Stage, int[] Codes, StratumPoint[] Points);

    /// <param name="Price">Minus the log of its share of the allowed chance of a false alarm.</param>
    private sealed record Suspect(int[] Codes, Strata Strata, int Symbol, double Square, double Price);
}
