using Bct.Groups;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that works on group trees.</summary>
public abstract class GroupTreeCmdlet : BctCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public object InputObject { get; set; } = null!;

    private protected sealed override void Process() => Attempt(InputObject, () =>
        {
            object? input = Values.Unwrap(InputObject);
            Take(input as GroupTree ?? throw Unsupported(input, "a group tree from Select-BctGroupTree"));
        });

    private protected abstract void Take(GroupTree tree);
}
