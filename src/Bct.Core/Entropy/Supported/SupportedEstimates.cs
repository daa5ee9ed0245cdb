using Bct.Inference;

namespace Bct.Entropy;

/// <summary>
/// The estimates that come from a model's supported contexts. They all stand on the rate, so making them sets that
/// against the held-out loss, and warns if the two disagree.
/// </summary>
internal sealed class SupportedEstimates
{
    // They disagree if they lie apart by over a tenth of the loss, beyond the error of each.
    private const double Slack = 0.1;

    // In nats, a fiftieth of a bit. Near 0 any gap is a large share, and changes no one's answer.
    private const double LeastSlack = 0.02 * LogMath.Ln2;

    // Chance alone seldom puts the loss so many standard errors off.
    private const double Errors = 3;

    private readonly Model model;
    private readonly EntropyOptions options;
    private readonly SupportedRate source;

    public SupportedEstimates(Model model, EntropyOptions options, Work work)
    {
        this.model = model;
        this.options = options;
        source = new SupportedRate(model, work);
        MeanVariance rate = source.Rate();
        MeanVariance? loss = options.HoldsOut
            ? HeldOutLoss.Of(model, model.Supported(work).LikeliestOrder(work), source.Surprises, work)
            : null;
        Rate = new EntropyEstimate(model.Name, EntropyMethod.Bct, rate, Math.Log(model.Alphabet.Count), options)
        {
            HeldOutLoss = loss is null ? null : options.Unit.FromNats(loss.Value.Mean),
        };
        if (loss is not null)
        {
            WarnOfGap(Rate, Math.Sqrt(loss.Value.Variance), work);
        }
    }

    public EntropyEstimate Rate { get; }

    public EntropyEstimate Storage() =>
        new(model.Name, EntropyMethod.Storage, source.Storage(), Math.Log(model.Alphabet.Count), options);

    /// <param name="error">The standard error of the loss, in nats.</param>
    public static void WarnOfGap(EntropyEstimate rate, double error, Work work)
    {
        double loss = rate.HeldOutLoss!.Value;
        double slack = Math.Max(Slack * loss, rate.Unit.FromNats(Math.Max(LeastSlack, Errors * error)));
        if (rate.Upper >= loss - slack && rate.Lower <= loss + slack)
        {
            return;
        }

        string unit = rate.Unit.ToString().ToLowerInvariant();
        string advice =
            rate.Estimate < loss
                ? "The data is too short to learn fully, so trust neither closely, "
                    + "and expect a prediction to cost the higher."
                : "The predictor uses patterns that the estimates leave out, such as those that came under "
                    + $"{SupportedTree.LeastPoints} times, so the rate is at most the lower.";
        work.Warn(
            $"The entropy rate of {PlainText.Quote(rate.Name)} has the Estimate "
                + $"{PlainText.Number(rate.Estimate, 3)} {unit} "
                + $"and the HeldOutLoss {PlainText.Number(loss, 3)}. "
                + "Estimate is the surprise that would be left if the law of each context were known. "
                + $"HeldOutLoss is what the best predictor pays on symbols that it has not seen. {advice}"
        );
    }
}
