using Bct.Storage;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that gathers what is piped to it and writes one file, whole or not at all.</summary>
public abstract class ExportCmdlet : ReadingCmdlet
{
    private string target = "";

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Begin() => target = Paths.Resolve(this, Path);

    /// <summary>A file that lacks some of the input must not replace a whole one.</summary>
    private protected override void Fail(ErrorRecord record, bool stops) => base.Fail(record, stops: true);

    private protected sealed override void Finish()
    {
        base.Finish();
        Action<Stream> write = Writer() ?? throw NoInput();
        if (ShouldProcess(target, "Write file"))
        {
            AtomicFile.Write(target, replace: !NoClobber, write);
            if (PassThru)
            {
                // From the provider, so that it has the PSPath by which Get-Content and the like bind it.
                WriteAll(InvokeProvider.Item.Get([target], force: true, literalPath: true));
            }
        }
    }

    /// <summary>What writes all that was taken; null if nothing was.</summary>
    private protected abstract Action<Stream>? Writer();
}
