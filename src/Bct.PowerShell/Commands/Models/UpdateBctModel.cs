using System.Collections;
using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Update, "BctModel")]
[OutputType(typeof(Model), typeof(ArModel))]
public sealed class UpdateBctModel : DataCmdlet
{
    // Groups of a table wait for the rest, so that none is learnt if they turn out to be different series.
    private readonly List<Series> groups = [];
    private TreeModel target = null!;

    [Parameter(Mandatory = true)]
    public object Model { get; set; } = null!;

    [Parameter]
    public SwitchParameter NewRun { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override string Accepted =>
        "new data (a file, a sequence, a series or values), and the model in -Model";

    private protected override TreeModel Standard => target;

    private protected override void Begin()
    {
        base.Begin();
        target = GivenModels.Resolve<TreeModel>(this, nameof(Model), Model, Work);
        if (!PassThru && PSObject.AsPSObject(Model).BaseObject != target)
        {
            throw BctException.Argument(
                "PassThruRequired",
                "-Model is a saved or deserialised model, which cannot change in place. "
                    + "Add -PassThru to get the updated model, and save that with Export-BctModel."
            );
        }
    }

    private protected override void Take(object input)
    {
        if (input is Series { Plan: { IsGrouped: true, Pool: false } } group && !NewRun)
        {
            groups.Add(group);
        }
        else
        {
            Learn(input);
        }
    }

    private void Learn(object input)
    {
        switch (target, input)
        {
            case (Model model, Sequence sequence):
                model.Update(sequence, NewRun, Work);
                break;
            case (Model model, Series series):
                model.Update(series, NewRun, Work);
                break;
            case (ArModel model, Series series):
                model.Update(series, NewRun, Work);
                break;
            default:
                throw Unsupported(input);
        }
    }

    private protected override IEnumerable<object> ReadValues(IList values)
    {
        if (!Later!.IsGap(values))
        {
            return base.ReadValues(values);
        }

        target.EndRun();
        return [];
    }

    private protected override void Finish()
    {
        base.Finish();
        if (groups.Select(series => series.Name).Distinct().ToArray() is [_, _, ..] names)
        {
            throw BctException.Argument(
                "SeveralSeries",
                $"{PlainText.Some(names, 5)} are different series, and cannot all continue the model "
                    + $"{PlainText.Quote(target.Name)}. Give it just its own, or add -NewRun to learn each as a run."
            );
        }

        groups.ForEach(series => Attempt(series, () => Learn(series)));
        if (PassThru)
        {
            WriteObject(target);
        }
    }
}
