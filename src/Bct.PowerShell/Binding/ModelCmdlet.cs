using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that needs a model, and fits one when it is given data.</summary>
public abstract class ModelCmdlet : DataCmdlet
{
    private protected static readonly string[] ModelParameters = [nameof(Depth), nameof(Beta), nameof(Concentration), nameof(Alphabet), nameof(PadStart)];

    private ModelOptions? options;

    [Parameter]
    public int Depth { get; set; } = ModelOptions.DefaultDepth;

    [Parameter]
    public double? Beta { get; set; }

    [Parameter]
    public double Concentration { get; set; } = ModelOptions.DefaultConcentration;

    [Parameter]
    public object[]? Alphabet { get; set; }

    [Parameter]
    public SwitchParameter PadStart { get; set; }

    private protected override string Accepted => "a file, a sequence, a series, symbols or a model";

    private protected override ReadOptions Reading => new() { Alphabet = Options.Alphabet };

    private protected ModelOptions Options => options ??= new ModelOptions
    {
        Depth = Depth,
        Beta = Beta,
        Concentration = Concentration,
        Alphabet = Values.ToAlphabet(Alphabet),
        PadStart = PadStart,
    };

    /// <summary>The model of either kind that was given, or the one fitted to a sequence or series.</summary>
    private protected TreeModel TreeModelOf(object input)
    {
        if (input is TreeModel model)
        {
            ForbidChanging("fitted model", ModelParameters);
            return model;
        }

        if (input is Series series)
        {
            Forbid("applies to symbols, and this is a series of real values.", nameof(Concentration), nameof(Alphabet), nameof(PadStart));
            return ArModel.Fit(series, new ArOptions { Depth = Depth, Beta = Beta }, Work);
        }

        return Model.Fit(input as Sequence ?? throw Unsupported(input), Options, Work);
    }

    private protected Model ModelOf(object input) => input is Model or Sequence ? (Model)TreeModelOf(input) : throw Unsupported(input);

    /// <summary>The tree or chain that was given, or the best tree of a model or of data.</summary>
    private protected ContextTree TreeOf(object input)
    {
        if (input is ContextTree tree)
        {
            ForbidChanging("tree or chain", ModelParameters);
            return tree;
        }

        return TreeModelOf(input).GetMapTrees(1, Work).First();
    }

    /// <summary>For draws from the prior with no data, which need only the alphabet.</summary>
    private protected Model PriorModel(bool prior) => !prior || Options.Alphabet is null
        ? throw NoInput("; or, with -Prior, just -Alphabet")
        : Model.Empty("prior", Options);
}
