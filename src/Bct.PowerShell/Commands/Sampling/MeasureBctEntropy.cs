using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.PowerShell.Binding;
using Bct.PowerShell.Views;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctEntropy")]
[OutputType(typeof(EntropyEstimate))]
public sealed class MeasureBctEntropy : ModelCmdlet
{
    private readonly HashSet<string> said = [];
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

    private protected override bool NeedsData => Method.Any(method => !FitsTrees(method));

    /// <summary>The min-entropy and the storage tune unless something was said about the prior.</summary>
    private protected override ModelOptions Options =>
        Method.All(method => method is EntropyMethod.MinEntropy or EntropyMethod.Storage)
            ? base.Options.ForVerdict()
            : base.Options;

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
            Forbid("goes with -Method Bct, MinEntropy or Storage.", nameof(Prior), nameof(Count), nameof(Level));
        }

        if (!Method.Any(FitsTrees))
        {
            Forbid(
                "has no meaning for this method, which fits no tree: padding applies to Bct, Ctw, MinEntropy and Storage.",
                nameof(PadStart)
            );
        }

        if (Method is [EntropyMethod.Storage])
        {
            Forbid("does not apply to -Method Storage, which learns its prior.", nameof(Beta), nameof(Concentration));
        }
    }

    private protected override void TakeNothing() =>
        WriteAll(Method.Select(method => PosteriorOf(method, PriorModel(Prior))).DistinctBy(row => row.Method));

    private protected override void Take(object input)
    {
        said.Clear();
        input = Values.TreeOf(input) ?? input;
        if (input is ContextTree && Method.All(HasPosterior))
        {
            Forbid("does not apply to a tree or chain, which has one exact rate.", nameof(Prior), nameof(Count));
            WriteAll(
                Method.Select(method =>
                    method switch
                    {
                        EntropyMethod.MinEntropy => MinEntropy.Of(TreeOf(input), Settings, Work),
                        EntropyMethod.Storage => InformationStorage.Of(TreeOf(input), Settings, Work),
                        _ => EntropyPosterior.Of(TreeOf(input), Settings, Work, solver ??= new EntropyRate(Work)),
                    }
                )
            );
            return;
        }

        var model = new Lazy<Model>(() => input is ContextTree ? throw WithoutData(input) : ModelOf(input));
        Sequence Data() =>
            input is not Sequence data ? throw WithoutData(input)
            : ConditionalModel.IsNeeded(data, Options) ? throw GivenValues.Refusal("This method", data.Name)
            : data;
        string? variant =
            Method.Contains(EntropyMethod.Bct) && !Prior && model.Value is { Tuned: true } or ConditionalModel
                ? "Tuned"
                : null;
        foreach (EntropyMethod method in Method)
        {
            IEnumerable<EntropyEstimate> rows = method switch
            {
                EntropyMethod.Bct or EntropyMethod.Storage => [PosteriorOf(method, model.Value)],
                EntropyMethod.MinEntropy => [PosteriorOf(method, Tuned(model.Value, isGiven: input is Model))],
                EntropyMethod.Ctw => [RivalEstimators.Ctw(model.Value, Unit)],
                EntropyMethod.PlugIn => (BlockLength?.Cast<int?>() ?? [null]).Select(length =>
                    RivalEstimators.PlugIn(Data(), length, Unit, Work)
                ),
                EntropyMethod.LempelZiv => [RivalEstimators.LempelZiv(Data(), Unit, Work)],
                _ => [RivalEstimators.Ppm(Data().In(Options.Alphabet ?? Data().Alphabet), Unit, Work)],
            };
            WriteAll(rows.Select(row => Variants.Of(row, variant)));
        }
    }

    private static bool HasPosterior(EntropyMethod method) =>
        method is EntropyMethod.Bct or EntropyMethod.MinEntropy or EntropyMethod.Storage;

    private static bool FitsTrees(EntropyMethod method) => HasPosterior(method) || method is EntropyMethod.Ctw;

    private EntropyEstimate PosteriorOf(EntropyMethod method, Model model)
    {
        // Methods that stand on the same rate have the same doubt of it, which is said once.
        Work work = Work.WarningTo(warning =>
        {
            if (said.Add(warning))
            {
                WriteWarning(warning);
            }
        });
        return method switch
        {
            EntropyMethod.MinEntropy => MinEntropy.Of(model, Settings, work),
            EntropyMethod.Storage => InformationStorage.Of(model, Settings, work),
            _ => EntropyPosterior.Of(model, Settings, work),
        };
    }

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
