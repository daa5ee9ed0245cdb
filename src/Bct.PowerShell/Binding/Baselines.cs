using Bct.Inference;
using Bct.Storage;

namespace Bct.PowerShell.Binding;

internal static class Baselines
{
    /// <summary>The -Baseline parameter: a model of symbols, or the file that one was saved in.</summary>
    public static Model Resolve(PSCmdlet cmdlet, object given, Work work)
    {
        object? baseline = Values.Unwrap(given);
        if (baseline is string or FileInfo or PathInfo)
        {
            baseline = Paths.Existing(cmdlet, baseline.ToString()!, literal: false) is [var only]
                ? ModelFile.Load(only, work)
                : throw BctException.Argument("BadBaseline", "-Baseline names several files. Name one, or join their models with Merge-BctModel.");
        }

        return baseline as Model ?? throw BctException.Argument(
            "BadBaseline",
            $"-Baseline takes a model from New-BctModel or its saved file, not a {baseline?.GetType().Name}. To check real values, fit the baseline to them discretised by -Threshold or -Bins.");
    }
}
