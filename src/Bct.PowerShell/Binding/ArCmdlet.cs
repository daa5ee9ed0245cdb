using System.Collections;
using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet for real values, to which plain numbers and files are a series.</summary>
public abstract class ArCmdlet : DataCmdlet
{
    [Parameter]
    public int? Order { get; set; }

    [Parameter]
    public int MaxOrder { get; set; } = ArOptions.DefaultMaxOrder;

    [Parameter]
    public double[]? Threshold { get; set; }

    [Parameter]
    public int[]? Bins { get; set; }

    [Parameter]
    public int Depth { get; set; } = ModelOptions.DefaultDepth;

    [Parameter]
    public int[]? Season { get; set; }

    [Parameter]
    public double? Beta { get; set; }

    [Parameter]
    public SwitchParameter NoIntercept { get; set; }

    [Parameter]
    public double? Tau { get; set; }

    [Parameter]
    public double? Lambda { get; set; }

    [Parameter]
    public double? PriorVariance { get; set; }

    /// <summary>Here only so that its error can say why padding does not apply.</summary>
    [Parameter(DontShow = true)]
    public SwitchParameter PadStart { get; set; }

    private protected override string Accepted => "a file of numbers, a series or numbers";

    private protected ArOptions Options =>
        new()
        {
            Order = Order,
            GivenMaxOrder = IsGiven(nameof(MaxOrder)) ? MaxOrder : null,
            Threshold = Threshold,
            Bins = Bins ?? new ArOptions().Bins,
            GivenDepth = IsGiven(nameof(Depth)) ? Depth : null,
            Season = Season is [var first, ..] ? first : null,
            OtherSeasons = [.. Season?.Skip(1) ?? []],
            Beta = Beta,
            NoIntercept = NoIntercept,
            Tau = Tau,
            Lambda = Lambda,
            PriorVariance = PriorVariance,
        };

    private protected override void Begin()
    {
        base.Begin();
        Forbid(
            "has no meaning for real values: an autoregression needs the values before it, "
                + "so the first ones of a run only give context. For short runs, lower -Depth.",
            nameof(PadStart)
        );
        ForbidTogether(nameof(Order), nameof(MaxOrder));
        ForbidTogether(nameof(Threshold), nameof(Bins));
        Options.Checked();
    }

    private protected override IEnumerable<object> ReadFile(string path) => DataFile.ReadSeries(path, null, Work);

    private protected override IEnumerable<object> ReadValues(IList values) =>
        [DataValues.ToSeries(values, Values.Name, null, Work)];

    /// <summary>The model that was given, or the one fitted to a series.</summary>
    private protected ArModel ModelOf(object input)
    {
        if (input is not ArModel model)
        {
            return ArModel.Fit(Require<Series>(input), Options, Work);
        }

        ForbidChanging(
            "fitted model",
            nameof(Order),
            nameof(MaxOrder),
            nameof(Threshold),
            nameof(Bins),
            nameof(Depth),
            nameof(Season),
            nameof(Beta),
            nameof(NoIntercept),
            nameof(Tau),
            nameof(Lambda),
            nameof(PriorVariance)
        );
        return model;
    }
}
