using Bct.Data;
using Bct.Inference;
using Bct.PowerShell.Binding;
using Bct.Simulation;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.New, "BctSequence")]
[OutputType(typeof(Sequence), typeof(Series))]
public sealed class NewBctSequence : BctCmdlet
{
    private long made;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public object[] InputObject { get; set; } = [];

    [Parameter(Position = 1)]
    public int Length { get; set; } = 1000;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Count { get; set; } = 1;

    [Parameter]
    public long? Seed { get; set; }

    private protected override void Process()
    {
        foreach (object? input in InputObject.Select(Values.Unwrap))
        {
            Attempt(input, () =>
            {
                object source = input is ContextTree or TreeModel ? input : throw Unsupported(input, "a chain, tree or model to simulate from", " To make a sequence of values, use ConvertTo-BctSequence.");
                for (int i = 0; i < Count; i++)
                {
                    WriteObject(Simulator.Simulate(source, Length, RandomSource.SeedOr(Seed), made++, Work));
                }
            });
        }
    }
}
