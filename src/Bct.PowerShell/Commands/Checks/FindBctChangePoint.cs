using Bct.Checks;
using Bct.Data;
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

    [Parameter]
    public SwitchParameter AsSeries { get; set; }

    private protected override bool TakesGiven => false;

    private protected override bool? NumbersAreValues => AsSeries.IsPresent;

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
        Segmentation found = input is Series series
            ? ChangePointSearch.FindInSeries(Unfitted(series), Count, MaxCount, Level, Work)
            : ChangePointSearch.Find(Require<Sequence>(input), Options, Count, MaxCount, Level, Work);
        string? variant = input is Series ? "Values" : null;
        foreach (Segment segment in found.Segments)
        {
            Variants.Of(segment, variant);
        }

        foreach (ChangePoint change in found.ChangePoints)
        {
            Variants.Of(change, change.Case is null ? variant : "Case");
        }

        WriteObject(found);
    }
}
