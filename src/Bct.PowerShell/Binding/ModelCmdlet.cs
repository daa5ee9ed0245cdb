using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Shards;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that needs a model, and fits one when it is given data.</summary>
public abstract partial class ModelCmdlet : DataCmdlet
{
    private protected override string Accepted => "a file, a sequence, a series, symbols or a model";

    /// <summary>
    /// Whether the cmdlet works on the symbols themselves. If not, a large file is fitted as it is read, and never
    /// held.
    /// </summary>
    private protected virtual bool NeedsData => false;

    private protected override IEnumerable<object> ReadFile(string path)
    {
        if (NeedsData || Period != 1)
        {
            return base.ReadFile(path);
        }

        if (FileParts.Suits(path, Reading, Work))
        {
            return StreamingFit
                .Of(FileParts.Read(path, Reading, Work), Options, Work)
                .Select(model => new Streamed(model));
        }

        object[] inputs = [.. base.ReadFile(path)];
        return inputs is [Sequence { SymbolCount: > StreamingFit.LongSequence } alone]
            ? [new Streamed(StreamingFit.OfWhole(alone, Options, Work))]
            : inputs;
    }

    private protected TreeModel TreeModelOf(object input) => (input as Streamed)?.Model ?? TreeModelOf(input, Options);

    private protected Model ModelOf(object input) =>
        input is Model or Sequence or Streamed ? (Model)TreeModelOf(input) : throw Unsupported(input);

    /// <summary>The tree or chain that was given, or the best tree of a model or of data.</summary>
    private protected ContextTree TreeOf(object input)
    {
        if (Values.TreeOf(input) is { } tree)
        {
            ForbidChanging("tree or chain", ModelParameters.Fixed);
            return tree;
        }

        return TreeModelOf(input).GetMapTrees(1, Work).First();
    }

    /// <summary>A series that is used as it is, so that no parameter for symbols may be given.</summary>
    private protected Series Unfitted(Series series)
    {
        ForbidWithSeries([.. ModelParameters.Fixed, "NewSymbol", "ByCase"]);
        return series;
    }

    /// <summary>For draws from the prior with no data, which need only the alphabet.</summary>
    private protected Model PriorModel(bool prior) =>
        !prior || Options.Alphabet is null
            ? throw NoInput("; or, with -Prior, just -Alphabet")
            : Model.Empty("prior", Options);

    /// <summary>A model that this command fitted while reading, with its own parameters.</summary>
    private sealed record Streamed(Model Model);
}
