using System.Collections;
using System.Management.Automation.Language;
using Bct.Reading;
using Bct.Samples;

namespace Bct.PowerShell.Binding;

/// <summary>Completes the names of the columns of the file that the command line names.</summary>
internal sealed class ColumnCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        object? given = Values.Unwrap(fakeBoundParameters["Path"] ?? fakeBoundParameters["LiteralPath"]);
        if ((given is IList list ? list.Cast<object?>().FirstOrDefault() : given)?.ToString() is not { } path)
        {
            return [];
        }

        try
        {
            string? file = Resolve("LiteralPath", path) ?? Resolve("Path", path);
            var options = new ReadOptions
            {
                Sheet = fakeBoundParameters["Sheet"]?.ToString(),
                Delimiter = fakeBoundParameters["Delimiter"]?.ToString() is [var delimiter] ? delimiter : null,
                Encoding = fakeBoundParameters["Encoding"]?.ToString() is { } encoding
                    ? TextEncodings.Named(encoding)
                    : null,
            };
            return Completions.Of(File.Exists(file) ? DataFile.ColumnNames(file, options) : [], wordToComplete);
        }
        catch (Exception error) when (error is RuntimeException || ErrorRecords.For(error, null) is not null)
        {
            return [];
        }
    }

    private static string? Resolve(string parameter, string path)
    {
        using var shell = System.Management.Automation.PowerShell.Create(RunspaceMode.CurrentRunspace);
        return shell
            .AddCommand("Convert-Path")
            .AddParameter(parameter, path)
            .AddParameter("ErrorAction", "Ignore")
            .Invoke<string>()
            .FirstOrDefault();
    }
}

internal sealed class DatasetCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    ) => Completions.Of(Dataset.All.Select(dataset => dataset.Name), wordToComplete);
}

internal static class Completions
{
    /// <summary>
    /// The names that start with what was typed, quoted unless they are plain words: a column's name is never code.
    /// </summary>
    public static CompletionResult[] Of(IEnumerable<string> names, string typed) =>
        [
            .. names
                .Where(name =>
                    name.Length > 0
                    && name == PlainText.Visible(name)
                    && name.StartsWith(typed.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase)
                )
                .Select(name => new CompletionResult(
                    char.IsLetter(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.')
                        ? name
                        : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'",
                    name,
                    CompletionResultType.ParameterValue,
                    name
                )),
        ];
}
