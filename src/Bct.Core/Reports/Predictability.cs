using System.Globalization;
using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Prediction;

namespace Bct.Reports;

/// <summary>
/// How predictable a model says that its data is, and how well that holds on symbols it had not seen. All in bits a
/// symbol.
/// </summary>
internal sealed class Predictability
{
    // A loss on fewer symbols is too noisy to report.
    private const int LeastHeldOut = 20;

    // The probabilities that all draws of the rate may hold, and the bounds on their number: time against precision.
    private const double MostDrawnProbabilities = 2e7;
    private const int FewestDraws = 200;
    private const int MostDraws = 4000;

    // Fewer bits are written with fixed decimals, so that no exponent appears in a sentence.
    private const double TinyBits = 0.001;

    // The shares of the surprise that the past must remove to say much, and to say something.
    private const double Much = 0.5;
    private const double Some = 0.1;

    // A held-out loss agrees with the estimate if it lies this close to its interval, as a share and in bits.
    private const double Slack = 0.1;
    private const double LeastSlack = 0.02;

    private readonly int symbols;
    private readonly PredictionScore? heldOut;

    // The loss with the past and without it, on symbols that were not yet learnt.
    private readonly double loss;
    private readonly double blindLoss;

    /// <param name="leaves">
    /// About how many the model's trees have. Large trees get fewer draws, so that a report takes seconds.
    /// </param>
    public Predictability(Model model, Sequence? data, int leaves, Work work)
    {
        symbols = model.Alphabet.Count;
        int draws = (int)Math.Clamp(MostDrawnProbabilities / leaves / symbols, FewestDraws, MostDraws);
        var options = new EntropyOptions
        {
            MostCount = draws,
            Seed = 0,
            HoldsOut = data is null,
            Unit = InformationUnit.Bits,
        };

        // The rate takes one core, and the tests can have the other.
        (Rate, (heldOut, PredictionScore? blind)) = Cores.Both(
            () => EntropyPosterior.Of(model, options, work),
            () =>
                data is null
                    ? default
                    : (HeldOut(data, model.Recipe, work), HeldOut(data, model.Recipe with { Depth = 0 }, work))
        );
        if (heldOut is not null && blind is not null)
        {
            loss = heldOut.LogLoss;
            blindLoss = blind.LogLoss;
            return;
        }

        // The evidence is the probability of each symbol given only those before it.
        loss = RivalEstimators.Ctw(model, Rate.Unit).Estimate;
        blindLoss = Rate.Unit.FromNats(-model.Posterior.Own(model.Posterior.Trie.Root) / model.Observations);
    }

    public EntropyEstimate Rate { get; }

    /// <summary>The share of the surprise that the past removes.</summary>
    private double Saved => blindLoss > 0 ? 1 - (loss / blindLoss) : 0;

    /// <param name="patterned">Whether some context is known to matter.</param>
    public string Verdict(bool patterned) =>
        Saved switch
        {
            _ when symbols == 1 => "Certain: there is only one symbol.",
            >= Much => $"Strongly patterned: the past removes {PlainText.Percent(Saved)} of the surprise.",
            >= Some => $"Partly patterned: the past removes {PlainText.Percent(Saved)} of the surprise.",
            > 0 when patterned => $"Faintly patterned: the past removes {PlainText.Percent(Saved)} of the surprise.",
            _ when patterned => "Some contexts matter, but they did not help to predict unseen data.",
            _ => "No clear pattern: the past does little or nothing to predict what comes next.",
        };

    public IEnumerable<(string, string)> Tiles()
    {
        yield return (
            $"{Bits(Rate.Estimate)} bits",
            $"of surprise a symbol ({Bits(Rate.Lower!.Value)} to {Bits(Rate.Upper!.Value)})"
        );
        if (heldOut is not null)
        {
            yield return (PlainText.Percent(1 - heldOut.ErrorRate), "of unseen symbols guessed right");
        }
    }

    /// <summary>Sets the estimate against the loss.</summary>
    public string Check()
    {
        string trial = heldOut is null ? "Learning as it went, the model" : "Tested on the second half, the model";
        string paid = $"{trial} paid {Bits(loss)} bits a symbol, against {Bits(blindLoss)} with no memory.";
        string estimate = $"the {Bits(Rate.Estimate)} estimated from all the data";
        double slack = Math.Max(Slack * Rate.Estimate, LeastSlack);
        if (loss > Rate.Upper + slack)
        {
            return $"{paid} That is more than {estimate}, which is too short to learn fully, or changes: "
                + "expect the higher figure on new data.";
        }

        return loss < Rate.Lower - slack
            ? $"{paid} That is less than {estimate}: the later part is the more regular."
            : $"{paid} That bears out {estimate}.";
    }

    private static string Bits(double bits) =>
        bits < TinyBits ? bits.ToString("0.#####", CultureInfo.InvariantCulture) : PlainText.Number(bits, 3);

    private static PredictionScore? HeldOut(Sequence data, ModelOptions options, Work work)
    {
        if (data.SymbolCount < 2 * LeastHeldOut || (data.AsCases && data.RunCount < 2))
        {
            return null;
        }

        try
        {
            return PredictionTest.Split(data, data.SymbolCount / 2, options, work.Quiet).Score(InformationUnit.Bits);
        }
        catch (BctException error) when (error.Id == "BadTrainSize")
        {
            return null;
        }
    }
}
