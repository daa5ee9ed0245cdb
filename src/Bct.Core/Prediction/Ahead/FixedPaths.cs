using Bct.Data;
using Bct.Inference;

namespace Bct.Prediction;

/// <summary>Writes the law of the symbol that follows a past.</summary>
internal delegate void NextLaw(Codes past, double[] law);

/// <summary>
/// The symbols ahead under laws that learn nothing on the way: a sum over all paths while they are few, and then over a
/// systematic sample. A path is then no more than its last symbols, so all can advance a step at a time.
/// </summary>
internal static class FixedPaths
{
    /// <summary>Fills the laws, and returns how many of them are whole sums.</summary>
    /// <param name="lawAt">Of each step, from 0.</param>
    public static int Fill(
        Func<int, NextLaw> lawAt,
        Model model,
        Codes past,
        double[][] laws,
        int count,
        long seed,
        Work work
    )
    {
        var random = new RandomSource(seed);
        double[] law = new double[model.Alphabet.Count];
        List<(Codes Past, double Weight)> paths = [(past, 1)];
        int exact = laws.Length;
        for (int step = 0; step < laws.Length; step++)
        {
            // Once paths are too many, each branch is kept by systematic sampling, at the weight of one in so many.
            bool samples = step >= exact || (long)paths.Count * law.Length > count;
            exact = samples ? Math.Min(exact, step + 1) : exact;
            NextLaw predict = lawAt(step);
            double due = random.Uniform();
            List<(Codes Past, double Weight)> next = [];
            foreach ((Codes text, double weight) in paths)
            {
                work.Report("Summing over paths", step, laws.Length);
                predict(text, law);
                for (int symbol = 0; symbol < law.Length; symbol++)
                {
                    double share = weight * law[symbol];
                    laws[step][symbol] += share;
                    if (samples)
                    {
                        due += share * count;
                        share = Math.Floor(due) / count;
                        due -= Math.Floor(due);
                    }

                    if (share > 0 && symbol != model.Alphabet.End && step + 1 < laws.Length)
                    {
                        next.Add((Extended(text, symbol, model.Depth), share));
                    }
                }
            }

            paths = next;
        }

        return exact;
    }

    private static Codes Extended(Codes past, int symbol, int depth)
    {
        int kept = Math.Min(past.Length, depth);
        var longer = new Codes(kept + 1);
        longer.AddRange(past, past.Length - kept, kept);
        longer.Add(symbol);
        return longer;
    }
}
