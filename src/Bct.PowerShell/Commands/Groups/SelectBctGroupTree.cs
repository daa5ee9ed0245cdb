using Bct.Data;
using Bct.Groups;
using Bct.Inference;
using Bct.Reading;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Select, "BctGroupTree")]
[OutputType(typeof(GroupTree))]
public sealed class SelectBctGroupTree : DataCmdlet
{
    private readonly List<Sequence> groups = [];

    [Parameter]
    [ValidateCount(1, int.MaxValue)]
    public object[]? Action { get; set; }

    [Parameter]
    public int Depth { get; set; } = ModelOptions.DefaultDepth;

    [Parameter]
    public double Delta { get; set; } = GroupOptions.DefaultDelta;

    [Parameter]
    public double Slack { get; set; } = GroupOptions.DefaultSlack;

    [Parameter]
    public GroupMetric Metric { get; set; }

    [Parameter]
    public GroupRadius Radius { get; set; }

    [Parameter]
    public double RadiusScale { get; set; } = 1;

    [Parameter]
    public double Norm { get; set; } = double.PositiveInfinity;

    [Parameter]
    public double? RadiusNorm { get; set; }

    [Parameter]
    public object[]? Alphabet { get; set; }

    /// <summary>Here only so that its error can say why padding does not apply.</summary>
    [Parameter(DontShow = true)]
    public SwitchParameter PadStart { get; set; }

    private protected override bool TakesGiven => false;

    private protected override string Accepted => "sequences or files, one for each group";

    private protected override ReadOptions Reading => new() { Alphabet = Values.ToAlphabet(Alphabet) };

    private protected override void Begin()
    {
        base.Begin();
        Forbid(
            "has no meaning for a group tree, which counts from the first symbol of each run already.",
            nameof(PadStart)
        );
    }

    private protected override void Take(object input) => groups.Add(Require<Sequence>(input));

    private protected override void Finish()
    {
        base.Finish();
        if (groups.Count == 0)
        {
            return;
        }

        var options = new GroupOptions
        {
            Depth = Depth,
            Delta = Delta,
            Slack = Slack,
            Metric = Metric,
            Radius = Radius,
            RadiusScale = RadiusScale,
            Norm = Norm,
            RadiusNorm = RadiusNorm,
            Alphabet = Reading.Alphabet,
        };
        WriteObject(
            Action is null
                ? GroupSelector.Select(groups, options, Work)
                : GroupSelector.Select(Pooling.Of("states", groups), Actions(Action), options, Work)
        );
    }

    private Sequence Actions(object[] given)
    {
        object?[] items = [.. given.Select(Values.Unwrap)];
        return items.All(item => item is Sequence)
            ? Pooling.Of("actions", [.. items.Cast<Sequence>()])
            : DataValues.ToSequence(items, "actions", null, Work);
    }
}
