namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that imports files, named by path or piped.</summary>
public abstract class FileCmdlet : BctCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    // A piped file converts to a string too, and a piped line of Get-Content has a PSPath: both arrive as Path,
    // which takes a file's exact name before it tries wildcards.
    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    private protected sealed override void Process()
    {
        foreach (string path in LiteralPath ?? Path!)
        {
            Attempt(path, () =>
            {
                foreach (string file in Paths.Existing(this, path, literal: LiteralPath is not null))
                {
                    Attempt(file, () => WriteAll(Import(file)));
                }
            });
        }
    }

    private protected abstract IEnumerable<object> Import(string path);
}
