using Bct.Data;
using Bct.Inference;
using Bct.Pairs;
using Bct.PowerShell.Views;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Compare, "BctSequence")]
[OutputType(typeof(SequenceDistance))]
public sealed class CompareBctSequence : ModelCmdlet
{
    private readonly List<object> items = [];
    private List<object> classes = [];
    private Model? reader;

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public object[]? Reference { get; set; }

    private protected override string Accepted =>
        Reference is null
            ? "files, sequences or models of symbols"
            : "the data to classify (files, sequences or symbols); models go in -Reference";

    private protected override bool NeedsData => true;

    private protected override TreeModel? Standard => reader;

    private protected override void Begin()
    {
        base.Begin();
        classes = InputsOf(Reference).ConvertAll(Checked);
        reader = GivenModels.Reader(classes.OfType<Model>());
    }

    private protected override void Take(object input)
    {
        input = Standard is Model model && input is Series ? SymbolsFor(model, input) : input;
        items.Add(Reference is null ? Checked(input) : Require<Sequence>(input));
    }

    private protected override void Finish()
    {
        base.Finish();
        if (Reference is null)
        {
            WriteAll(Comparison.Distances(items, Options, Work));
        }
        else
        {
            WriteAll(
                Comparison
                    .Classify([.. items.Cast<Sequence>()], classes, Options, Work)
                    .Select(row => Variants.Of(row, "Reference"))
            );
        }
    }

    private object Checked(object input)
    {
        if (input is Model)
        {
            ForbidChanging("fitted model", ModelParameters.Fixed);
        }

        return input is Sequence or Model ? input : throw Unsupported(input);
    }
}
