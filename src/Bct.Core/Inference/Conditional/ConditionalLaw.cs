using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// The law of the symbol at one point, averaged over all trees. A point has one context at each stage, so that is a
/// mixture of as many leaves. It only reads its posterior, and keeps what it learns apart. One thread's tool.
/// </summary>
internal sealed class ConditionalLaw
{
    // A stage at which the point has no context that matters.
    private const int Unreached = int.MaxValue;

    private readonly ConditionalPosterior posterior;
    private readonly ConditionalTrie trie;
    private readonly Questions questions;
    private readonly Observed data;
    private readonly double concentration;

    // The contexts of the points to be learnt. Only those that come again need remember anything: their counts so far,
    // and the change in the log odds of each of their questions against stopping.
    private readonly ConditionalTrie? later;
    private readonly int[] learnt = [];
    private readonly int[] learntTotals = [];
    private readonly double[] learntOdds = [];

    private readonly Step[] steps;

    // By stage and question: its probability here, and the stage that this point's answer leads to.
    private readonly (double Chance, int Next)[][] asks;

    /// <param name="data">The points to predict, in the codes of the posterior's own.</param>
    /// <param name="later">Their trie, if they are to be learnt.</param>
    public ConditionalLaw(ConditionalPosterior posterior, Observed data, ConditionalTrie? later = null)
    {
        this.posterior = posterior;
        this.data = data;
        this.later = later;
        trie = posterior.Trie;
        questions = trie.Questions;
        concentration = posterior.Prior.Concentration;
        steps = new Step[questions.Stages];
        asks = Array.ConvertAll(questions.ByStage, all => new (double, int)[all.Length]);
        if (later is not null)
        {
            learnt = new int[later.EntryCount];
            learntTotals = new int[later.NodeCount];
            learntOdds = new double[later.BranchCount];
        }
    }

    /// <summary>
    /// The probability of the contexts that go on to ask about a variable that was not known. Each stands for all below
    /// it.
    /// </summary>
    public double Unknown { get; private set; }

    /// <summary>
    /// The contexts of the point at hand, each with the probability that the tree has it, and that it is a leaf.
    /// </summary>
    public IEnumerable<(int Stage, int Context, double Reach, double Weight)> Contexts =>
        Enumerable
            .Range(0, steps.Length)
            .Where(stage => steps[stage].Context != Unreached)
            .Select(stage => (stage, steps[stage].Context, steps[stage].Reach, steps[stage].Reach * steps[stage].Stop));

    /// <summary>Finds the contexts of a position and their weights.</summary>
    /// <param name="known">The variables from this number on are not known.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(int position, int known = int.MaxValue)
    {
        steps.AsSpan().Fill(new Step { Context = Unreached });
        steps[0] = new Step
        {
            Context = trie.Root,
            Later = later?.Root ?? ConditionalTrie.Unseen,
            Reach = 1,
        };
        Unknown = 0;
        for (int stage = 0; stage < steps.Length; stage++)
        {
            ref Step step = ref steps[stage];
            step.Stop = 1;
            if (step.Context == Unreached || step.IsEmpty)
            {
                continue;
            }

            Weigh(stage);
            for (int i = 0; i < asks[stage].Length; i++)
            {
                Question question = questions[stage][i];
                double chance = asks[stage][i].Chance;
                if (question.Variable >= known)
                {
                    step.Stop += chance;
                    Unknown += step.Reach * chance;
                    asks[stage][i] = (0, stage);
                    continue;
                }

                int answer = data.Variables[question.Variable].At(position);
                ref Step next = ref steps[asks[stage][i].Next = question.After(answer)];
                next.Reach += step.Reach * chance;
                if (next.Context == Unreached)
                {
                    next.Context = trie.Child(step.Context, stage, i, answer);
                    next.Later = step.Later < 0 ? step.Later : later!.Child(step.Later, stage, i, answer);
                }
            }
        }
    }

    /// <summary>The probability of each symbol at the point at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<double> law)
    {
        // A lighter leaf changes no probability.
        const double Negligible = 1e-30;
        law.Clear();
        double common = 0;
        foreach (Step step in steps)
        {
            if (step.Reach * step.Stop < Negligible)
            {
                continue;
            }

            double weight = step.Reach * step.Stop / Total(step);
            common += weight * concentration;
            foreach (SymbolCount entry in trie.Row(step.Context))
            {
                law[entry.Symbol] += weight * entry.Count;
            }

            ReadOnlySpan<SymbolCount> row = step.Later >= 0 ? later!.Row(step.Later) : [];
            for (int i = 0; i < row.Length; i++)
            {
                law[row[i].Symbol] += weight * learnt[later![step.Later].FirstEntry + i];
            }
        }

        foreach (ref double probability in law)
        {
            probability += common;
        }
    }

    /// <summary>
    /// The probability of the symbol that came at the point at hand. It is then learnt, if the points were to be.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Take(int symbol)
    {
        for (int stage = steps.Length - 1; stage >= 0; stage--)
        {
            ref Step step = ref steps[stage];
            if (step.Context == Unreached || step.IsEmpty)
            {
                step.Probability = 1.0 / posterior.Symbols;
                continue;
            }

            int entry = step.Later < 0 ? -1 : later![step.Later].FirstEntry + later.PlaceInRow(step.Later, symbol);
            double own =
                (trie.CountOf(step.Context, symbol) + (entry < 0 ? 0 : learnt[entry]) + concentration) / Total(step);
            double mixed = step.Stop * own;
            for (int i = 0; i < asks[stage].Length; i++)
            {
                double below = steps[asks[stage][i].Next].Probability;
                mixed += asks[stage][i].Chance * below;
                if (entry >= 0)
                {
                    learntOdds[later![step.Later].FirstBranch + i] += Math.Log(below / own);
                }
            }

            step.Probability = mixed;
            if (entry >= 0)
            {
                learnt[entry]++;
                learntTotals[step.Later]++;
            }
        }

        return steps[0].Probability;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Total(in Step step) =>
        trie.Total(step.Context)
        + (step.Later < 0 ? 0 : learntTotals[step.Later])
        + (posterior.Symbols * concentration);

    /// <summary>The probabilities of a stage's choices, as they are after the points learnt so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh(int stage)
    {
        ref Step step = ref steps[stage];
        Span<(double Chance, int Next)> all = asks[stage];
        double stop = posterior.LogChance(step.Context, stage, ConditionalPosterior.Stop);
        double high = stop;
        for (int i = 0; i < all.Length; i++)
        {
            double change = step.Later < 0 ? 0 : learntOdds[later![step.Later].FirstBranch + i];
            all[i].Chance = posterior.LogChance(step.Context, stage, i) + change;
            high = Math.Max(high, all[i].Chance);
        }

        double sum = step.Stop = Math.Exp(stop - high);
        foreach (ref var ask in all)
        {
            sum += ask.Chance = Math.Exp(ask.Chance - high);
        }

        step.Stop /= sum;
        foreach (ref var ask in all)
        {
            ask.Chance /= sum;
        }
    }

    /// <summary>A point's context at one stage.</summary>
    private struct Step
    {
        public int Context;

        /// <summary>The same among the points to be learnt.</summary>
        public int Later;
        public double Reach;
        public double Stop;

        /// <summary>Of the symbol that came, given that the tree has this context.</summary>
        public double Probability;

        /// <summary>Whether no other point has it, so that all its subtrees give the uniform law.</summary>
        public readonly bool IsEmpty => Context == ConditionalTrie.Unseen && Later < 0;
    }
}
