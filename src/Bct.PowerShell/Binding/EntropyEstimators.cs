using Bct.Data;
using Bct.Entropy;
using Bct.Inference;

namespace Bct.PowerShell.Binding;

/// <summary>The core's estimator for each -Method of Measure-BctEntropy.</summary>
internal sealed class EntropyEstimators(EntropyOptions options, Work work)
{
    // Methods that stand on the same rate have the same doubt of it, which is said once for each input.
    private readonly HashSet<string> warnings = [];

    // Chains that are piped one after another often share a tree, which the solver then closes once.
    private readonly EntropyRate solver = new(work);

    public void ForgetWarnings() => warnings.Clear();

    public EntropyEstimate OfTree(EntropyMethod method, ContextTree tree) =>
        method switch
        {
            EntropyMethod.MinEntropy => MinEntropy.Of(tree, options, work),
            EntropyMethod.Storage => InformationStorage.Of(tree, options, work),
            _ => EntropyPosterior.Of(tree, options, work, solver),
        };

    public EntropyEstimate OfModel(EntropyMethod method, Model model) =>
        method switch
        {
            EntropyMethod.MinEntropy => MinEntropy.Of(model, options, work.WarningTo(WarnOnce)),
            EntropyMethod.Storage => InformationStorage.Of(model, options, work.WarningTo(WarnOnce)),
            _ => EntropyPosterior.Of(model, options, work.WarningTo(WarnOnce)),
        };

    public IEnumerable<EntropyEstimate> OfData(
        EntropyMethod method,
        Sequence data,
        int[]? blockLengths,
        Alphabet? alphabet
    ) =>
        method switch
        {
            EntropyMethod.PlugIn => (blockLengths?.Cast<int?>() ?? [null]).Select(length =>
                RivalEstimators.PlugIn(data, length, options.Unit, work)
            ),
            EntropyMethod.LempelZiv => [RivalEstimators.LempelZiv(data, options.Unit, work)],
            _ => [RivalEstimators.Ppm(data.In(alphabet ?? data.Alphabet), options.Unit, work)],
        };

    private void WarnOnce(string warning)
    {
        if (warnings.Add(warning))
        {
            work.Warn(warning);
        }
    }
}
