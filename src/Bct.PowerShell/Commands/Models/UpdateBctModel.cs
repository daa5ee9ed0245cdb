using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Update, "BctModel")]
[OutputType(typeof(Model), typeof(ArModel))]
public sealed class UpdateBctModel : DataCmdlet
{
    [Parameter(Mandatory = true)]
    public TreeModel Model { get; set; } = null!;

    [Parameter]
    public SwitchParameter NewRun { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override string Accepted => "new data (a file, a sequence, a series or values), and the model in -Model";

    private protected override TreeModel Reference => Model;

    private protected override void Take(object input)
    {
        if (Model is Model model)
        {
            model.Update(SymbolsFor(model, input, continues: !NewRun), NewRun, Work);
        }
        else
        {
            ((ArModel)Model).Update(input as Series ?? throw Unsupported(input), NewRun, Work);
        }
    }

    private protected override void End()
    {
        base.End();
        if (PassThru)
        {
            WriteObject(Model);
        }
    }
}
