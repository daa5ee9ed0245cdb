using Bct.Inference;

namespace Bct.Entropy;

/// <summary>
/// The active information storage (Lizier, Prokopenko and Zomaya, 2012): the entropy of one symbol less the entropy
/// rate, which is how much the past tells of the next symbol.
/// </summary>
public static class InformationStorage
{
    /// <summary>The posterior, from the contexts that the model's data supports, whatever its prior.</summary>
    public static EntropyEstimate Of(Model model, EntropyOptions? options = null, Work? work = null)
    {
        options ??= new EntropyOptions();
        work ??= Work.None;
        options.RequireValid();
        if (options.Prior || model.Observations == 0)
        {
            throw BctException.Argument(
                "StorageNeedsData",
                "The information storage is measured on the pasts of some data, so it has no -Prior. Give the data."
            );
        }

        if (model.Supported(work).RunsOut(work))
        {
            DepthUse.Warn(model, "its storage higher than this estimate", work);
        }

        return new SupportedEstimates(model, options, work).Storage();
    }

    /// <summary>The exact storage of a chain, or of a tree with its estimated parameters.</summary>
    public static EntropyEstimate Of(ContextTree chain, EntropyOptions? options = null, Work? work = null)
    {
        double storage = new EntropyRate(work ?? Work.None).StorageOf(chain.ToChain())
            ?? throw BctException.Limit(
                "TreeTooLarge",
                $"The chain {PlainText.Quote(chain.Name)} is too large to solve for its storage. "
                    + "Measure a long sequence from New-BctSequence instead."
            );
        return new EntropyEstimate(chain.Name, EntropyMethod.Storage, storage, options?.Unit ?? default);
    }
}
