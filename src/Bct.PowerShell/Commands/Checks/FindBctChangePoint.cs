using Bct.Checks;
using Bct.Data;
using Bct.PowerShell.Binding;
using Bct.PowerShell.Views;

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

    private protected override string Accepted => "the data itself: a file, a sequence, a series, symbols or numbers";

    private protected override bool TakesMeasurements => true;

    private protected override bool NeedsData => true;

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(Count), nameof(MaxCount));
    }

    private protected override void Take(object input)
    {
        if (input is not Series series)
        {
            WriteObject(
                ChangePointSearch.Find(
                    input as Sequence ?? throw Unsupported(input),
                    Options,
                    Count,
                    MaxCount,
                    Level,
                    Work
                )
            );
            return;
        }

        Segmentation found = ChangePointSearch.FindInSeries(Unsettled(series), Count, MaxCount, Level, Work);
        foreach (Segment segment in found.Segments)
        {
            Variants.Of(segment, "Values");
        }

        WriteObject(found);
    }
}
