using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Selection;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Select, "BctTree")]
[OutputType(typeof(SelectedTree))]
public sealed class SelectBctTree : DataCmdlet
{
    [Parameter]
    public SelectionCriterion Criterion { get; set; }

    [Parameter]
    public int? Depth { get; set; }

    [Parameter]
    public double? Penalty { get; set; }

    [Parameter]
    public long? MinCount { get; set; }

    [Parameter]
    public double? Cutoff { get; set; }

    [Parameter]
    public object[]? Alphabet { get; set; }

    [Parameter]
    public SwitchParameter PadStart { get; set; }

    private protected override bool TakesGiven => false;

    private protected override string Accepted => "a file, a sequence, symbols or a model of symbols";

    private protected override ReadOptions Reading => new() { Alphabet = Values.ToAlphabet(Alphabet) };

    private protected override void Begin()
    {
        base.Begin();
        Forbid(
            "does not apply to -Criterion "
                + (
                    Criterion == SelectionCriterion.Context
                        ? "Context, which counts from the first symbol of each run and has no penalty."
                        : $"{Criterion}."
                ),
            Criterion switch
            {
                SelectionCriterion.Bic => [nameof(Cutoff)],
                SelectionCriterion.Kt => [nameof(Cutoff), nameof(Penalty)],
                _ => [nameof(Penalty), nameof(PadStart)],
            }
        );
    }

    private protected override void Take(object input)
    {
        var options = new SelectionOptions
        {
            Criterion = Criterion,
            Depth = Depth,
            Penalty = Penalty,
            MinCount = MinCount,
            Cutoff = Cutoff,
            Alphabet = Reading.Alphabet,
            PadStart = PadStart,
        };
        if (input is Model model)
        {
            ForbidChanging("fitted model", nameof(Depth), nameof(Alphabet), nameof(PadStart));
            WriteObject(TreeSelector.Select(model, options, Work));
        }
        else
        {
            WriteObject(TreeSelector.Select(Require<Sequence>(input), options, Work));
        }
    }
}
