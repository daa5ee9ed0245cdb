using System.Collections;
using Bct.Checks;
using Bct.Data;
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

    /// <summary>
    /// Whether it can use given columns and a period. If not, data and models that have them are refused.
    /// </summary>
    private protected virtual bool TakesGiven => true;

    /// <summary>Whether each array is a case, even if it comes alone.</summary>
    private protected abstract bool ArraysAreCases { get; }

    /// <summary>
    /// Whether the values being read are one of several arrays, so that a lone string in them is one symbol.
    /// </summary>
    private protected bool AmongArrays { get; private set; }

    private protected override void Process()
    {
        if (HasInputObject)
        {
            Sort(Values.Unwrap(InputObject));
        }
        else
        {
            Attempt(null, TakeArguments);
        }
    }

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
    private protected abstract IEnumerable<object> ReadFile(string path);

    /// <summary>The inputs that loose values make.</summary>
    private protected abstract IEnumerable<object> ReadValues(IList values);

    /// <summary>The inputs that an array makes.</summary>
    private protected virtual IEnumerable<object> ReadArray(IList items) => ReadValues(items);

    /// <summary>Whether an item is gathered with its neighbours and not taken alone.</summary>
    private protected abstract bool IsLoose(object? item);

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

    /// <summary>The input, which must be of one kind.</summary>
    private protected T Require<T>(object input)
        where T : class => input as T ?? throw Unsupported(input);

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
