using Bct.Data;
using Bct.Inference;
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
                object source = Source(input);
                for (int i = 0; i < Count; i++)
                {
                    WriteObject(Simulator.Simulate(source, Length, RandomSource.SeedOr(Seed), made++, Work));
                }
            });
        }
    }

    private object Source(object? input) =>
        input switch
        {
            TreeModel => input,
            string or FileInfo when GivenModels.IsSaved(input.ToString()!) => GivenModels.Resolve<TreeModel>(
                this,
                nameof(InputObject),
                input,
                Work
            ),
            _ => Values.TreeOf(input)
                ?? throw Unsupported(
                    input,
                    "a chain, tree or model to simulate from",
                    input is Sequence or Series
                        ? " Fit one with New-BctModel or New-BctArModel."
                        : " To make a sequence of values, use ConvertTo-BctSequence."
                ),
        };
}
