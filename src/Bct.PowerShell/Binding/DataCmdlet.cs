namespace Bct.PowerShell.Binding;

/// <summary>
/// A <see cref="ReadingCmdlet"/> whose first argument is its input: paths, or the data or model itself.
/// </summary>
public abstract class DataCmdlet : ReadingCmdlet
{
    [Parameter(Position = 0)]
    [SupportsWildcards]
    public object[]? Path { get; set; }

    [Parameter]
    [Alias("PSPath", "LP")]
    [ValidateNotNull]
    public string[]? LiteralPath { get; set; }

    private protected override void Begin()
    {
        if (HasInputObject)
        {
            Forbid(
                "cannot be used together with piped input or -InputObject. Give the input one way.",
                nameof(Path),
                nameof(LiteralPath)
            );
        }
    }

    /// <summary>Called when there is no input of any kind.</summary>
    private protected virtual void TakeNothing() => base.TakeArguments();

    private protected sealed override void TakeArguments()
    {
        if (Path is null && LiteralPath is null)
        {
            TakeNothing();
        }

        TakeAll(Path ?? []);
        foreach (string path in LiteralPath ?? [])
        {
            TakePath(path, literal: true);
        }
    }

    /// <summary>
    /// The inputs in a further parameter that takes what -Path does, or an array that is one sequence.
    /// </summary>
    private protected List<object> InputsOf(object[]? arguments)
    {
        bool isLoose =
            arguments is [_, _, ..]
            && !arguments.All(item => Values.Unwrap(item) is not string text || Paths.Exists(this, text));
        return Collected(() =>
        {
            if (isLoose)
            {
                Sort(Values.ItemsOf(arguments!));
            }
            else
            {
                TakeAll(arguments ?? []);
            }
        });
    }

    private void TakeAll(object[] arguments)
    {
        foreach (object? given in arguments)
        {
            // One number is no sequence. It is a file named 2024, or digits typed without quotes.
            object? item = Values.Unwrap(given);
            if (item is string or PathInfo || (item is IConvertible && arguments.Length == 1))
            {
                TakePath(given!.ToString()!, literal: false);
            }
            else
            {
                Sort(item);
            }
        }
    }

    private void TakePath(string path, bool literal) => Attempt(path, () =>
        {
            foreach (string file in Paths.Existing(this, path, literal))
            {
                TakeFile(file);
            }
        });
}
