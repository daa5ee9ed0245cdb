using Bct.Autoregression;
using Bct.Inference;
using Bct.Shards;
using Bct.Storage;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Merge, "BctModel")]
[OutputType(typeof(Model), typeof(ArModel))]
public sealed class MergeBctModel : DataCmdlet
{
    private readonly List<TreeModel> models = [];

    [Parameter]
    public string? Name { get; set; }

    private protected override string Accepted => "models, or the files that they were saved in";

    private protected override IEnumerable<object> ReadFile(string path) => [ModelFile.Load(path, Work)];

    private protected override void Take(object input) => models.Add(Require<TreeModel>(input));

    /// <summary>A model that lacks one shard would look like the whole.</summary>
    private protected override void Fail(ErrorRecord record, bool stops) => base.Fail(record, stops: true);

    private protected override void Finish()
    {
        base.Finish();
        WriteObject(models.Count > 0 ? ModelMerger.Merge(models, Name, Work) : throw NoInput());
    }
}
