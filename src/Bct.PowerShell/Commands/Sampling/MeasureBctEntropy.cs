using Bct.Entropy;
using Bct.Inference;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctEntropy")]
[OutputType(typeof(EntropyEstimate))]
public sealed class MeasureBctEntropy : ModelCmdlet
{
    [Parameter]
    public int Count { get; set; } = EntropyOptions.DefaultCount;

    [Parameter]
    public long? Seed { get; set; }

    private protected override void Take(object input) => WriteObject(EntropyPosterior.Of(ModelOf(input), new EntropyOptions { Count = Count, Seed = Seed }, Work));
}
