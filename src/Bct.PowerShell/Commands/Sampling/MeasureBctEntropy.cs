using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.PowerShell.Views;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctEntropy")]
[OutputType(typeof(EntropyEstimate))]
public sealed class MeasureBctEntropy : InformationCmdlet
{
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

    private protected override string Accepted => "a file, a sequence, symbols, or a model, tree or chain of symbols";

    private protected override bool NeedsData => Method.Any(method => !FitsTrees(method));

    /// <summary>The min-entropy and the storage tune unless something was said about the prior.</summary>
    private protected override ModelOptions Options =>
        Method.All(method => method is EntropyMethod.MinEntropy or EntropyMethod.Storage)
            ? base.Options.ForVerdict()
            : base.Options;

    private EntropyEstimators Estimators =>
        field ??= new(
            new EntropyOptions
            {
                GivenCount = IsGiven(nameof(Count)) ? Count : null,
                Prior = Prior,
                Seed = Seed,
                Level = Level,
                Unit = Unit,
            },
            Work
        );

    private protected override void Begin()
    {
        base.Begin();
        if (!Method.Contains(EntropyMethod.PlugIn))
        {
            Forbid("goes with -Method PlugIn.", nameof(BlockLength));
        }

        if (!Method.Any(HasPosterior))
        {
            Forbid("goes with -Method Bct, MinEntropy or Storage.", nameof(Prior), nameof(Count), nameof(Level));
        }

        if (!Method.Any(FitsTrees))
        {
            Forbid(
                "has no meaning for this method, which fits no tree: "
                    + "padding applies to Bct, Ctw, MinEntropy and Storage.",
                nameof(PadStart)
            );
        }

        if (Method is [EntropyMethod.Storage])
        {
            Forbid("does not apply to -Method Storage, which learns its prior.", nameof(Beta), nameof(Concentration));
        }
    }

    private protected override void TakeNothing()
    {
        Model prior = PriorModel(Prior);
        if (!Method.All(HasPosterior))
        {
            Forbid("with no data goes only with -Method Bct, MinEntropy or Storage.", nameof(Prior));
        }

        WriteAll(Method.Distinct().Select(method => Estimators.OfModel(method, prior)));
    }

    private protected override void Take(object input)
    {
        Estimators.ForgetWarnings();
        input = Values.TreeOf(input) ?? input;
        if (input is ContextTree && Method.All(HasPosterior))
        {
            Forbid("does not apply to a tree or chain, which has one exact rate.", nameof(Prior), nameof(Count));
            WriteAll(Method.Select(method => Estimators.OfTree(method, TreeOf(input))));
            return;
        }

        var model = new Lazy<Model>(() => input is ContextTree ? throw WithoutData(input) : ModelOf(input));
        bool hasHeldOutLoss =
            Method.Contains(EntropyMethod.Bct) && !Prior && model.Value is { Tuned: true } or ConditionalModel;
        foreach (EntropyMethod method in Method)
        {
            IEnumerable<EntropyEstimate> rows =
                method == EntropyMethod.Ctw ? [RivalEstimators.Ctw(model.Value, Unit)]
                : HasPosterior(method)
                    ? [Estimators.OfModel(method, ModelFor(method, model.Value, isGiven: input is Model))]
                : Estimators.OfData(method, DataOf(input), BlockLength, Options.Alphabet);
            WriteAll(rows.Select(row => Variants.Of(row, hasHeldOutLoss ? "Tuned" : null)));
        }
    }

    private static bool HasPosterior(EntropyMethod method) =>
        method is EntropyMethod.Bct or EntropyMethod.MinEntropy or EntropyMethod.Storage;

    private static bool FitsTrees(EntropyMethod method) => HasPosterior(method) || method is EntropyMethod.Ctw;

    /// <summary>Beside other methods, which keep the papers' prior, the min-entropy still has its tuned one.</summary>
    private Model ModelFor(EntropyMethod method, Model model, bool isGiven) =>
        method == EntropyMethod.MinEntropy && !isGiven && Options.ForVerdict() != Options ? model.Retuned(Work) : model;

    private Sequence DataOf(object input) =>
        input is not Sequence data ? throw WithoutData(input)
        : ConditionalModel.IsNeeded(data, Options) ? throw GivenValues.Refusal("This method", data.Name)
        : data;

    private BctException WithoutData(object input) =>
        input is ContextTree or Model
            ? BctException.Argument(
                "UnsupportedInput",
                $"This method needs the data itself, which a {input.GetType().Name} does not keep. "
                    + "Give the file or sequence, or use -Method Bct."
            )
            : Unsupported(input);
}
