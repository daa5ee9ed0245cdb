using Bct.Data;
using Bct.Inference;

namespace Bct.Prediction;

/// <summary>
/// The symbols ahead by a method that stays as it was fitted: a sum over paths while they are few, and then a sample.
/// </summary>
internal static class MethodLookahead
{
    /// <summary>Fills the laws, and returns how many of them are exact.</summary>
    public static int Fill(
        SymbolMethod method,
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
            double due = random.Uniform();
            List<(Codes Past, double Weight)> next = [];
            foreach ((Codes text, double weight) in paths)
            {
                work.Report("Summing over paths", step, laws.Length);
                method.Predict(text, text.Length, law);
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
