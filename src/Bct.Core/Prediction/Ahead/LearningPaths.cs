using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// The symbols ahead under the posterior, which goes on learning along each path: a sum over all paths while they are
/// few, and then an average over simulated ones. Each path has a posterior of its own, so they are taken one by one.
/// </summary>
internal static class LearningPaths
{
    // The symbols of text, and of laws, over all paths that are summed exactly.
    private const double MostSummed = 2e6;

    /// <summary>Fills the laws after the first, and returns how many laws are exact.</summary>
    public static int Fill(Model model, Codes past, double[][] laws, int count, long? seed, Work work)
    {
        int symbols = model.Alphabet.Count;
        double Size(int steps) => Math.Pow(symbols, steps) * (past.Length + ((steps + 1.0) * symbols));
        bool isWhole = model.PadStart || past.Length == model.Depth;
        int exact = 1;
        while (isWhole && exact < laws.Length && Size(exact) <= MostSummed)
        {
            exact++;
        }

        if (exact < laws.Length)
        {
            Simulate(model, Starts(model, past, RandomSource.SeedOr(seed), work), laws, count, work);
        }

        if (exact > 1)
        {
            Sum(model, past, laws[..exact], work);
        }

        return exact;
    }

    /// <summary>
    /// Lays out every path as a run of its own after the past, and scores each from the model afresh.
    /// </summary>
    private static void Sum(Model model, Codes past, double[][] laws, Work work)
    {
        int symbols = model.Alphabet.Count;
        var text = new Codes();
        var paths = new Stretch[(int)Math.Round(Math.Pow(symbols, laws.Length - 1))];
        for (int path = 0; path < paths.Length; path++)
        {
            text.AddRange(past, 0, past.Length);
            paths[path] = new Stretch(text.Length, text.Length + laws.Length);
            for (int step = 0, rest = path; step < laws.Length; step++, rest /= symbols)
            {
                text.Add(rest % symbols);
            }
        }

        var scorer = new SequentialScorer(
            model,
            new TrieInput(text, paths, symbols, model.Depth, model.PadStart),
            work
        );
        double[] law = new double[symbols];
        Array.ForEach(laws, sums => Array.Clear(sums));
        for (int path = 0; path < paths.Length; path++)
        {
            work.Report("Summing over paths", path, paths.Length);
            scorer.Begin(laws.Length);
            double probability = 1;
            for (int step = 0, starts = 1; step < laws.Length; step++, starts *= symbols)
            {
                // A path's first steps are its number's low digits, so the first paths hold each start once.
                int position = paths[path].Start + step;
                double taken = scorer.Learn(position, law);
                Arrays.AddTo(laws[step], law, path < starts ? probability : 0);
                probability *= text[position] == model.Alphabet.End ? 0 : taken;
            }

            scorer.Rewind();
        }
    }

    private static void Simulate(Model model, Func<int, ISimulatedPath> start, double[][] laws, int count, Work work)
    {
        for (int draw = 0; draw < count; draw++)
        {
            work.Report("Simulating paths", draw, count);
            ISimulatedPath path = start(draw);
            foreach (double[] law in laws)
            {
                path.AddNextLaw(law, 1.0 / count);
                path.Step();
                if (path.Last == model.Alphabet.End)
                {
                    break;
                }
            }
        }
    }

    /// <summary>The path of each draw, before its first step.</summary>
    private static Func<int, ISimulatedPath> Starts(Model model, Codes past, long seed, Work work)
    {
        if (PosteriorPath.Suits(model, work))
        {
            var path = new PosteriorPath(model, fromPrior: false);
            return draw =>
            {
                path.Start(past, new RandomSource(seed, draw));
                return path;
            };
        }

        var sampler = new ExactSampler(model, fromPrior: false, seed, work);
        return draw =>
        {
            var random = new RandomSource(~seed, draw);
            Chain chain = sampler.Draw(draw);
            return new ChainPath(chain, model.Posterior.Completed(past, chain.Depth, random), random);
        };
    }
}
