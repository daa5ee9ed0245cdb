using System.Collections;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Samples;
using Bct.Storage;

namespace Bct.PowerShell.Binding;

/// <summary>
/// A cmdlet that takes data in any form. It sorts what arrives into files, loose values that together are one
/// sequence, and objects of ours, and hands each input to <see cref="Take"/>.
/// </summary>
public abstract class InputCmdlet : BctCmdlet
{
    private List<object?> loose = [];

    // An array of one string is a string of characters when it comes alone, and one event among other arrays.
    private IList? undecided;
    private bool anyArray;
    private List<object>? collected;

    // Files are recognised here and not bound by PSPath: the lines that Get-Content writes have a PSPath too.
    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    public object? InputObject { get; set; }

    /// <summary>What the cmdlet takes, to end the sentence "It takes ...".</summary>
    private protected abstract string Accepted { get; }

    /// <summary>How files and loose values are read.</summary>
    private protected virtual ReadOptions Reading => new();

    /// <summary>
    /// The fitted model that the data will be set against, if any. Data is then read as that model's was.
    /// </summary>
    private protected virtual TreeModel? Standard => null;

    /// <summary>The reader of data that meets that model.</summary>
    private protected LaterData? Later => Standard is { } model ? new LaterData(model, Work) : null;

    /// <summary>Whether that model is of a table, so that objects are its rows.</summary>
    private bool TakesRows => Standard?.Plan is { NamesColumns: true } or { ByRow: true };

    /// <summary>Whether numbers that are plainly no symbols are read as a series, and not refused.</summary>
    private protected virtual bool TakesMeasurements => false;

    /// <summary>
    /// Whether it can use given columns and a period. If not, data and models that have them are refused.
    /// </summary>
    private protected virtual bool TakesGiven => true;

    /// <summary>The value of -AsSeries, for a cmdlet that has it.</summary>
    private protected virtual bool? NumbersAreValues => null;

    private protected override void Process()
    {
        if (MyInvocation.ExpectingInput || IsGiven(nameof(InputObject)))
        {
            Sort(Values.Unwrap(InputObject));
        }
        else
        {
            Attempt(null, TakeArguments);
        }
    }

    /// <summary>
    /// Whether the values being read are one of several arrays, so that a lone string in them is one symbol.
    /// </summary>
    private protected bool AmongArrays { get; private set; }

    private protected override void Finish()
    {
        TakeUndecided();
        TakeLoose();
    }

    /// <summary>Handles one input: what a file or the loose values gave, or an object that was passed whole.</summary>
    private protected abstract void Take(object input);

    /// <summary>Called when nothing is piped and there is no -InputObject.</summary>
    private protected virtual void TakeArguments() => throw NoInput();

    /// <summary>The inputs in a file.</summary>
    private protected virtual IEnumerable<object> ReadFile(string path) =>
        Later?.OfFile(path)
        ?? SymbolsOrSeries(
            work => DataFile.ReadSequences(path, Reading, work),
            () => DataFile.ReadSeries(path, null, Work)
        );

    /// <summary>The inputs that loose values make.</summary>
    private protected virtual IEnumerable<object> ReadValues(IList values) =>
        Later is { } later
            ? TakesRows && Records.AreObjects(values)
                ? later.OfRecords(
                    () => new Records().ByPlan(values, later.Plan, Work),
                    Values.Name,
                    Records.HoldFractions(values, later.Plan)
                )
                : later.OfValues(values, Values.Name, AmongArrays)
            : SymbolsOrSeries(
                work =>
                    [
                        DataValues.ToSequence(
                            values,
                            Values.Name,
                            AmongArrays ? Reading with { WholeStrings = true } : Reading,
                            work
                        ),
                    ],
                () => [DataValues.ToSeries(values, Values.Name, null, Work)]
            );

    /// <summary>The inputs that an array makes.</summary>
    private protected virtual IEnumerable<object> ReadArray(IList items) => ReadValues(items);

    /// <summary>Whether each array is a case, even if it comes alone.</summary>
    private protected virtual bool ArraysAreCases => Standard is Model { AsCases: true };

    /// <summary>Whether an item is gathered with its neighbours and not taken alone.</summary>
    private protected virtual bool IsLoose(object? item) => Values.IsScalar(item) || (TakesRows && Records.IsRow(item));

    private protected BctException NoInput(string otherwise = "") =>
        BctException.Argument(
            "NoInput",
            $"There is no input. {MyInvocation.MyCommand.Name} takes {Accepted}{otherwise}."
        );

    private protected BctException Unsupported(object input) =>
        Unsupported(
            input,
            Accepted,
            input switch
            {
                Series => " ConvertTo-BctSequence -Threshold or -Bins makes symbols of a series, "
                    + "and New-BctArModel models it as it is.",
                Lattice => " A lattice goes to Select-BctNeighborhood.",
                Dataset dataset => $" This is a row of the list; Get-BctDataset {dataset.Name} gives the data.",
                Segmentation => " Each of its Segments stands for that segment's tree.",
                _ when input.GetType().Assembly == typeof(Sequence).Assembly => "",
                _ => " To use one property of objects, pipe them to ConvertTo-BctSequence -Property.",
            }
        );

    /// <summary>The model of either kind that was given, or the one fitted to a sequence or series.</summary>
    private protected TreeModel TreeModelOf(object input, ModelOptions options)
    {
        switch (input)
        {
            case TreeModel model:
                ForbidChanging("fitted model", ModelParameters.Fixed);
                return model;
            case Series series:
                Forbid(
                    "applies to symbols, and this is a series of real values.",
                    nameof(options.Concentration),
                    nameof(options.Alphabet),
                    nameof(options.PadStart),
                    nameof(options.Period)
                );
                return ArModel.Fit(
                    series,
                    new ArOptions
                    {
                        GivenDepth = IsGiven(nameof(options.Depth)) ? options.Depth : null,
                        Beta = options.Beta,
                    },
                    Work
                );
            default:
                return Model.Fit(input as Sequence ?? throw Unsupported(input), options, Work);
        }
    }

    /// <summary>The model in -Baseline, if one was given.</summary>
    private protected TreeModel? BaselineOf(object? given)
    {
        if (given is null)
        {
            return null;
        }

        Forbid("cannot be used with -Baseline, whose own settings apply.", ModelParameters.Fixed);
        return GivenModels.Resolve<TreeModel>(this, nameof(BaselineCmdlet.Baseline), given, Work);
    }

    /// <summary>A series, for a cmdlet whose parameters for fitting are those of symbols.</summary>
    private protected Series Unsettled(Series series)
    {
        Forbid(
            "applies to symbols, and this is a series of real values.",
            [.. ModelParameters.Fixed, "NewSymbol", "ByCase"]
        );
        return series;
    }

    /// <summary>The input as real values, for a baseline of them.</summary>
    private protected static Series ValuesFor(ArModel baseline, object input) =>
        input as Series
        ?? throw BctException.Argument(
            "UnsupportedInput",
            $"The baseline {PlainText.Quote(baseline.Name)} is of real values, so the data must be a series, "
                + $"numbers or a file of them, not {Values.Kind(input)}."
        );

    /// <summary>The input as symbols that mean what a model's do.</summary>
    private protected Sequence SymbolsFor(Model model, object input) =>
        input is Series series
            ? model.Comparable(series, Work)
            : model.Comparable(input as Sequence ?? throw Unsupported(input), Work);

    private protected void TakeFile(string path) =>
        TakeEach(path, () => GivenModels.IsSaved(path) ? [ModelFile.Load(path, Work)] : ReadFile(path));

    private protected void Sort(object? item)
    {
        if (item is not IList)
        {
            TakeUndecided();
        }

        if (IsLoose(item))
        {
            loose.Add(item);
            return;
        }

        TakeLoose();
        switch (item)
        {
            case FileSystemInfo file:
                Attempt(file, () => TakeFile(Paths.Existing(this, file.FullName, literal: true)[0]));
                break;
            case PathInfo path:
                Attempt(path, () => TakeFile(Paths.Existing(this, path.Path, literal: true)[0]));
                break;
            case IEnumerable list and not IDictionary:
                TakeList(Values.ItemsOf(list));
                break;
            default:
                Attempt(item, () => Hand(item!));
                break;
        }
    }

    /// <summary>The inputs that some sorting gives, in place of their being taken.</summary>
    private protected List<object> Collected(Action sort)
    {
        List<object> inputs = collected = [];
        sort();
        TakeUndecided();
        TakeLoose();
        collected = null;
        anyArray = false;
        return inputs;
    }

    /// <summary>
    /// The other inputs mean nothing without those of a parameter, so an error in these ends the command.
    /// </summary>
    private protected override void Fail(ErrorRecord record, bool stops) =>
        base.Fail(record, stops || collected is not null);

    private void Hand(object input)
    {
        if (!TakesGiven && (IsGiven(nameof(ModelCmdlet.Period)) || Values.HasGiven(input)))
        {
            throw GivenValues.Refusal(MyInvocation.MyCommand.Name, $"{input}");
        }

        if (collected is null)
        {
            Take(input);
        }
        else
        {
            collected.Add(input);
        }
    }

    private IEnumerable<object> SymbolsOrSeries(
        Func<Work, IReadOnlyList<object>> symbols,
        Func<IReadOnlyList<object>> series
    ) =>
        NumbersAreValues == true ? series()
        : TakesMeasurements
            ? Measurements.OrSymbols(
                symbols,
                series,
                doubts: NumbersAreValues is not null && !ModelParameters.Fixed.Any(IsGiven),
                Work
            )
        : symbols(Work);

    private void TakeList(IList items)
    {
        if (items is object?[] mixed && !Array.TrueForAll(mixed, IsLoose))
        {
            Array.ForEach(mixed, Sort);
            TakeLoose();
            return;
        }

        AmongArrays = anyArray || ArraysAreCases;
        anyArray = true;
        TakeUndecided();
        if (items is [string] && !AmongArrays)
        {
            undecided = items;
        }
        else
        {
            TakeEach(null, () => ReadArray(items));
        }

        AmongArrays = false;
    }

    private void TakeUndecided()
    {
        if (undecided is { } items)
        {
            undecided = null;
            TakeEach(null, () => ReadArray(items));
        }
    }

    private void TakeLoose()
    {
        if (loose.Count > 0)
        {
            (List<object?> values, loose) = (loose, []);
            if (values is [string text] && Paths.NamesFile(this, text))
            {
                WriteWarning(
                    $"{PlainText.Quote(text)} names a file, but a piped string is itself the data. "
                        + "To read the file, pipe it from Get-Item."
                );
            }

            TakeEach(null, () => ReadValues(values));
        }
    }

    private void TakeEach(object? source, Func<IEnumerable<object>> read) => Attempt(source, () =>
        {
            foreach (object input in read())
            {
                Attempt(input, () => Hand(input));
            }
        });
}
