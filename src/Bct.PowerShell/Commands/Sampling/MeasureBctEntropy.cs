using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctEntropy")]
[OutputType(typeof(EntropyEstimate))]
public sealed class MeasureBctEntropy : ModelCmdlet
{
    private EntropyRate? solver;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public EntropyMethod[] Method { get; set; } = [EntropyMethod.Bct];

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Count { get; set; } = EntropyOptions.DefaultCount;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int[]? BlockLength { get; set; }

    [Parameter]
    public SwitchParameter Prior { get; set; }

    [Parameter]
    public InformationUnit Unit { get; set; }

    [Parameter]
    public double Level { get; set; } = Quantiles.DefaultLevel;

    [Parameter]
    public long? Seed { get; set; }

    private protected override string Accepted => "a file, a sequence, symbols, or a model, tree or chain of symbols";

    private protected override bool NeedsData =>
        Method.Any(method => method is not (EntropyMethod.Bct or EntropyMethod.Ctw or EntropyMethod.MinEntropy));

    /// <summary>The min-entropy tunes unless something was said about the prior.</summary>
    private protected override ModelOptions Options =>
        Method is [EntropyMethod.MinEntropy] ? base.Options.ForVerdict() : base.Options;

    private EntropyOptions Settings =>
        new()
        {
            GivenCount = IsGiven(nameof(Count)) ? Count : null,
            Prior = Prior,
            Seed = Seed,
            Level = Level,
            Unit = Unit,
        };

    private protected override void Begin()
    {
        base.Begin();
        if (!Method.Contains(EntropyMethod.PlugIn))
        {
            Forbid("goes with -Method PlugIn.", nameof(BlockLength));
        }

        if (!Method.Any(HasPosterior))
        {
            Forbid("goes with -Method Bct or MinEntropy.", nameof(Prior), nameof(Count), nameof(Level));
        }

        if (!Method.Any(method => HasPosterior(method) || method is EntropyMethod.Ctw))
        {
            Forbid(
                "has no meaning for this method, which fits no tree: padding applies to Bct, Ctw and MinEntropy.",
                nameof(PadStart)
            );
        }
    }

    private protected override void TakeNothing() =>
        WriteAll(
            Method
                .Select(method =>
                    method == EntropyMethod.MinEntropy
                        ? MinEntropy.Of(PriorModel(Prior), Settings, Work)
                        : EntropyPosterior.Of(PriorModel(Prior), Settings, Work)
                )
                .DistinctBy(row => row.Method)
        );

    private protected override void Take(object input)
    {
        input = Values.TreeOf(input) ?? input;
        if (input is ContextTree && Method.All(HasPosterior))
        {
            Forbid("does not apply to a tree or chain, which has one exact rate.", nameof(Prior), nameof(Count));
            WriteAll(
                Method.Select(method =>
                    method == EntropyMethod.MinEntropy
                        ? MinEntropy.Of(TreeOf(input), Settings, Work)
                        : EntropyPosterior.Of(TreeOf(input), Settings, Work, solver ??= new EntropyRate(Work))
                )
            );
            return;
        }

        var model = new Lazy<Model>(() => input is ContextTree ? throw WithoutData(input) : ModelOf(input));
        Sequence Data() => input as Sequence ?? throw WithoutData(input);
        foreach (EntropyMethod method in Method)
        {
            WriteAll(
                method switch
                {
                    EntropyMethod.Bct => [EntropyPosterior.Of(model.Value, Settings, Work)],
                    EntropyMethod.MinEntropy =>
                    [
                        MinEntropy.Of(Tuned(model.Value, isGiven: input is Model), Settings, Work),
                    ],
                    EntropyMethod.Ctw => [RivalEstimators.Ctw(model.Value, Unit)],
                    EntropyMethod.PlugIn => (BlockLength?.Cast<int?>() ?? [null]).Select(length =>
                        RivalEstimators.PlugIn(Data(), length, Unit, Work)
                    ),
                    EntropyMethod.LempelZiv => [RivalEstimators.LempelZiv(Data(), Unit, Work)],
                    _ => [RivalEstimators.Ppm(Data().In(Options.Alphabet ?? Data().Alphabet), Unit, Work)],
                }
            );
        }
    }

    private static bool HasPosterior(EntropyMethod method) => method is EntropyMethod.Bct or EntropyMethod.MinEntropy;

    /// <summary>Beside other methods, which keep the papers' prior, the min-entropy still has its tuned one.</summary>
    private Model Tuned(Model model, bool isGiven) =>
        !isGiven && Options.ForVerdict() != Options ? model.Retuned(Work) : model;

    private BctException WithoutData(object input) =>
        input is ContextTree or Model
            ? BctException.Argument(
                "UnsupportedInput",
                $"This method needs the data itself, which a {input.GetType().Name} does not keep. "
                    + "Give the file or sequence, or use -Method Bct."
            )
            : Unsupported(input);
}
