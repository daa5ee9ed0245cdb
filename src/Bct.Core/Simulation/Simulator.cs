using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Simulation;

/// <summary>Simulates data from a chain.</summary>
public static class Simulator
{
    // A drawn chain may never reach the end of a case, so one this long is given up.
    private const int LongestCase = 10_000_000;

    // The steps in which a chain forgets its start: so many, and more for each symbol of its memory.
    private const int LeastBurnIn = 1000;
    private const int BurnInPerLag = 10;

    /// <summary>
    /// A sequence from a chain, or from a tree with its estimated parameters. With a start marker it is a run from its
    /// start; otherwise it begins after a stretch that is thrown away, and so in the chain's long-run behaviour. A
    /// chain of cases gives whole ones, with at least that many symbols in all.
    /// </summary>
    public static Sequence Sequence(ContextTree tree, int length, long? seed = null, Work? work = null) =>
        Sequence(tree.ToChain(), length, new RandomSource(RandomSource.SeedOr(seed)), work ?? Work.None);

    /// <summary>A sequence from one draw of tree and parameters from the model's posterior.</summary>
    public static Sequence Sequence(Model model, int length, long? seed = null, Work? work = null) =>
        (Sequence)Simulate(model, length, RandomSource.SeedOr(seed), 0, work ?? Work.None);

    /// <summary>A series from one draw of tree and parameters from the model's posterior.</summary>
    public static Series Series(ArModel model, int length, long? seed = null, Work? work = null) =>
        (Series)Simulate(model, length, RandomSource.SeedOr(seed), 0, work ?? Work.None);

    /// <summary>
    /// Simulation number <paramref name="index"/> of a seed. A model gives each its own draw of tree and parameters.
    /// </summary>
    internal static object Simulate(object source, int length, long seed, long index, Work work)
    {
        if (source is ConditionalModel or ArModel { Effects: not null })
        {
            throw GivenValues.Refusal("A simulation", ((TreeModel)source).Name);
        }

        var random = new RandomSource(seed, index);
        if (source is Model large && PosteriorPath.Suits(large, work))
        {
            return AlongPath(large, length, random, work);
        }

        Chain chain = source is TreeModel model
            ? new ExactSampler(model, fromPrior: false, ~seed, work).Draw(index)
            : ((ContextTree)source).ToChain();
        return chain.Family is RegressionFamily
            ? ArPath.Simulate(
                chain,
                source as ArModel,
                CheckedLength(length, bytesEach: 32),
                BurnIn(Math.Max(chain.Depth, 1)),
                random,
                work
            )
            : Sequence(chain, length, random, work);
    }

    /// <summary>The steps thrown away before a simulation of a chain with this much memory.</summary>
    private static int BurnIn(int memory) => memory == 0 ? 0 : LeastBurnIn + (BurnInPerLag * memory);

    private static int CheckedLength(int length, long bytesEach)
    {
        if (length is < 1 or > Limits.SequenceLength / 2)
        {
            throw BctException.Limit(
                "BadLength",
                $"-Length must be from 1 to {Limits.SequenceLength / 2:N0}; it is {length:N0}."
            );
        }

        Limits.RequireMemory(bytesEach * length, $"Simulating {length:N0} steps", "Lower -Length.");
        return length;
    }

    /// <summary>The path starts after a context of the data, so none of it need be thrown away.</summary>
    private static Sequence AlongPath(Model model, int length, RandomSource random, Work work)
    {
        CheckedLength(length, bytesEach: 100);
        var path = new PosteriorPath(model, fromPrior: false);
        path.Start(new Codes(), random);
        int Next()
        {
            path.Step();
            return path.Last;
        }

        if (model.AsCases)
        {
            return WholeCases(model.Name, model.Alphabet, length, Next, work);
        }

        var codes = new Codes(length);
        for (int step = 0; step < length; step++)
        {
            if (step % StepsPerReport.Medium == 0)
            {
                work.Report("Simulating", step, length);
            }

            codes.Add(Next());
        }

        return new Sequence(model.Name, model.Alphabet, codes);
    }

    /// <summary>
    /// Cases until they have so many symbols or more. One with a symbol that has no name yet is left out.
    /// </summary>
    private static Sequence WholeCases(string name, Alphabet alphabet, int length, Func<int> next, Work work)
    {
        var codes = new Codes(length);
        var runs = new List<Run>();
        var open = new List<int>();
        for (long step = 0, idle = 0; codes.Length < length; step++, idle++)
        {
            if (step % StepsPerReport.Medium == 0)
            {
                work.Report("Simulating", codes.Length, length);
            }

            if (idle > LongestCase)
            {
                throw BctException.Limit(
                    "EndlessCase",
                    $"A case of this draw from {PlainText.Quote(name)} has not ended after {LongestCase:N0} events. "
                        + "Try another -Seed, or simulate from the tree of Get-BctMapTree."
                );
            }

            open.Add(next());
            if (open[^1] == alphabet.End)
            {
                if (!open.Contains(alphabet.New))
                {
                    runs.Add(new Run(codes.Length, open.Count, codes.Length));
                    open.ForEach(codes.Add);
                    idle = 0;
                }

                open.Clear();
            }
        }

        string[] ids = [.. runs.Select((_, place) => Cases.Numbered(place))];
        return new Sequence(name, alphabet.WithEnd(), codes, [.. runs], 0) { CaseIds = ids, EndsInGap = true };
    }

    private static Sequence Sequence(Chain chain, int length, RandomSource random, Work work)
    {
        if (chain.Family is not SymbolFamily family)
        {
            throw BctException.Argument(
                "NotDiscrete",
                "A sequence needs a chain of symbols, and this one is of real values."
            );
        }

        CheckedLength(length, bytesEach: family.Width > byte.MaxValue ? 16 : 4);
        ChainPath path = family.Contexts.Padded
            ? new ChainPath(chain, new Codes(), random)
            : ChainPath.Settled(chain, random, BurnIn(chain.Depth), work);
        if (family.Contexts.Padded)
        {
            path.Text.Add(family.Width);
        }

        if (family.Alphabet.End >= 0)
        {
            int Next()
            {
                path.Step();
                return path.Last;
            }

            return WholeCases(chain.Name, family.Alphabet, length, Next, work);
        }

        path.Run(length, work);
        var codes = new Codes(length);
        codes.AddRange(path.Text, path.Text.Length - length, length);
        return new Sequence(chain.Name, family.Alphabet, codes);
    }
}
