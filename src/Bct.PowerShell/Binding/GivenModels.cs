using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Storage;

namespace Bct.PowerShell.Binding;

/// <summary>
/// What -Baseline and -Model take: a model, a copy of one from another process, or the file that one was saved in.
/// </summary>
internal static class GivenModels
{
    /// <summary>Whether a file that stands where data could is a saved model.</summary>
    public static bool IsSaved(string path) => path.EndsWith(".bct", StringComparison.OrdinalIgnoreCase);

    public static T Resolve<T>(PSCmdlet cmdlet, string parameter, object given, Work work)
        where T : TreeModel =>
        ResolveAll<T>(cmdlet, parameter, given, work) is [var only]
            ? only
            : throw BctException.Argument(
                $"Bad{parameter}",
                $"-{parameter} names several files. Name one, or join their models with Merge-BctModel."
            );

    /// <summary>One model, or one for each file that a wildcard matches.</summary>
    public static T[] ResolveAll<T>(PSCmdlet cmdlet, string parameter, object given, Work work)
        where T : TreeModel
    {
        object? item = Values.Unwrap(given);
        object?[] models = item is string or FileInfo or PathInfo
            ? [.. Paths.Existing(cmdlet, item.ToString()!, literal: false).Select(path => ModelFile.Load(path, work))]
            : [item];
        return Array.ConvertAll(models, model =>
            model as T
            ?? throw BctException.Argument(
                $"Bad{parameter}",
                $"-{parameter} takes a model from "
                    + $"New-BctModel{(typeof(T) == typeof(Model) ? "" : " or New-BctArModel,")} or its saved file, "
                    + $"not {Values.Kind(model)}.{Advice(model)}"
            )
        );
    }

    /// <summary>The one of several models by whose plan their data is read, whatever their order.</summary>
    public static Model? Reader(IEnumerable<Model> models) =>
        models.MaxBy(model => $"{model.Plan} {model.Name}", StringComparer.Ordinal);

    private static string Advice(object? item) => item is Series ? " New-BctArModel fits a series." : "";
}
