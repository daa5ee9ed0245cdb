using Bct.Inference;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "BctSampler")]
[OutputType(typeof(Chain))]
public sealed class InvokeBctSampler : ModelCmdlet
{
    [Parameter]
    [ValidateRange(1L, long.MaxValue)]
    public long Count { get; set; } = SamplerOptions.DefaultCount;

    [Parameter]
    public SamplerMethod Method { get; set; }

    [Parameter]
    public SwitchParameter Prior { get; set; }

    [Parameter]
    [ValidateRange(0L, long.MaxValue)]
    public long BurnIn { get; set; }

    [Parameter]
    public double JumpProbability { get; set; } = SamplerOptions.DefaultJumpProbability;

    [Parameter]
    public int Top { get; set; } = SamplerOptions.DefaultTop;

    [Parameter]
    public long? Seed { get; set; }

    private protected override bool TakesGiven => false;

    private protected override void Begin()
    {
        base.Begin();
        if (Method != SamplerMethod.Jump)
        {
            Forbid("goes with -Method Jump.", nameof(JumpProbability), nameof(Top));
        }

        if (Method == SamplerMethod.Exact)
        {
            Forbid("goes with -Method RandomWalk or Jump. Exact draws are independent from the first.", nameof(BurnIn));
        }
    }

    private protected override void TakeNothing() => Write(PriorModel(Prior));

    private protected override void Take(object input) => Write(TreeModelOf(input));

    private void Write(TreeModel model) =>
        WriteAll(
            model.Sample(
                new SamplerOptions
                {
                    Count = Count,
                    Method = Method,
                    Prior = Prior,
                    Seed = Seed,
                    BurnIn = BurnIn,
                    JumpProbability = JumpProbability,
                    Top = Top,
                },
                Work
            )
        );
}
