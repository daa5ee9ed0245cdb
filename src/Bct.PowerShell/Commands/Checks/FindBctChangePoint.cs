using Bct.Checks;
using Bct.Data;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Find, "BctChangePoint")]
[OutputType(typeof(Segmentation))]
public sealed class FindBctChangePoint : ModelCmdlet
{
    [Parameter]
    public int? Count { get; set; }

    [Parameter]
    public int MaxCount { get; set; } = ChangePointSearch.DefaultMaxCount;

    [Parameter]
    public double Level { get; set; } = Quantiles.DefaultLevel;

    /// <summary>Part of the contract, though the search draws nothing at random.</summary>
    [Parameter]
    public long? Seed { get; set; }

    private protected override string Accepted => "the data itself: a file, a sequence or symbols";

    private protected override bool NeedsData => true;

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(Count), nameof(MaxCount));
    }

    private protected override void Take(object input) => WriteObject(ChangePointSearch.Find(input as Sequence ?? throw Unsupported(input), Options, Count, MaxCount, Level, Work));
}
