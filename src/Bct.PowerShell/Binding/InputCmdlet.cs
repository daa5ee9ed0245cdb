using System.Collections;
using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>
/// A cmdlet that takes data in any form. It sorts what arrives into files, loose values that together are one
/// sequence, and objects of ours, and hands each input to <see cref="Take"/>.
/// </summary>
public abstract class InputCmdlet : BctCmdlet
{
    private List<object?> loose = [];

    // Files are recognised here and not bound by PSPath: the lines that Get-Content writes have a PSPath too.
    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    public object? InputObject { get; set; }

    /// <summary>What the cmdlet takes, to end the sentence "It takes ...".</summary>
    private protected abstract string Accepted { get; }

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

    private protected override void End() => TakeLoose();

    /// <summary>Handles one input: what a file or the loose values gave, or an object that was passed whole.</summary>
    private protected abstract void Take(object input);

    /// <summary>Called when nothing is piped and there is no -InputObject.</summary>
    private protected virtual void TakeArguments() => throw BctException.Argument("NoInput", $"There is no input. {MyInvocation.MyCommand.Name} takes {Accepted}.");

    /// <summary>The inputs in a file.</summary>
    private protected virtual IEnumerable<object> ReadFile(string path) => SequenceFile.Read(path, Work);

    /// <summary>The inputs that loose values make.</summary>
    private protected virtual IEnumerable<object> ReadValues(IList values) => [SequenceValues.Read(values, Values.Name, Work)];

    /// <summary>Whether an item is gathered with its neighbours and not taken alone.</summary>
    private protected virtual bool IsLoose(object? item) => Values.IsScalar(item);

    private protected BctException Unsupported(object input) => BctException.Argument(
        "UnsupportedInput",
        $"{MyInvocation.MyCommand.Name} cannot use a {(input is PSObject ? "custom object" : input.GetType().Name)}. It takes {Accepted}."
        + (input.GetType().Assembly == typeof(Sequence).Assembly ? "" : " To use one property of objects, pipe them to ConvertTo-BctSequence -Property."));

    private protected void TakeFile(string path) => TakeEach(path, () => ReadFile(path));

    private protected void Sort(object? item)
    {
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
            case IEnumerable list and not IDictionary:
                TakeList(Values.ItemsOf(list));
                break;
            default:
                Attempt(item, () => Take(item!));
                break;
        }
    }

    private void TakeList(IList items)
    {
        if (items is object?[] mixed && !Array.TrueForAll(mixed, IsLoose))
        {
            Array.ForEach(mixed, Sort);
            TakeLoose();
        }
        else
        {
            TakeEach(null, () => ReadValues(items));
        }
    }

    private void TakeLoose()
    {
        if (loose.Count > 0)
        {
            (List<object?> values, loose) = (loose, []);
            TakeEach(null, () => ReadValues(values));
        }
    }

    private void TakeEach(object? source, Func<IEnumerable<object>> read) => Attempt(source, () =>
    {
        foreach (object input in read())
        {
            Attempt(input, () => Take(input));
        }
    });
}
