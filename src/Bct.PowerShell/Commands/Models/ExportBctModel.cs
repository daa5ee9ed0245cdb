using Bct.Inference;
using Bct.Storage;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Export, "BctModel", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportBctModel : ExportCmdlet
{
    private readonly List<TreeModel> models = [];

    private protected override string Accepted => "one model, from New-BctModel or New-BctArModel";

    private protected override void Take(object input) => models.Add(Require<TreeModel>(input));

    private protected override Action<Stream>? Writer() =>
        models switch
        {
            [] => null,
            [var model] => stream => ModelFile.Write(model, stream, Work),
            _ => throw BctException.Argument(
                "SeveralModels",
                $"A file holds one model, and {models.Count} were given. Join them with Merge-BctModel, "
                    + "or export each to its own file."
            ),
        };
}
