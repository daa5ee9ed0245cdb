using System.Collections;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Simulation;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.New, "BctChain")]
[OutputType(typeof(Chain))]
public sealed class NewBctChain : ReadingCmdlet
{
    /// <summary>A table of contexts; a tree in this position is taken as if it were piped.</summary>
    [Parameter(Position = 0)]
    public object? Probability { get; set; }

    [Parameter]
    public object[]? Alphabet { get; set; }

    [Parameter]
    public string? Name { get; set; }

    private protected override bool TakesGiven => false;

    private protected override string Accepted =>
        "a table of contexts in -Probability, or a tree, such as Get-BctMapTree gives";

    private protected override void Begin()
    {
        if (HasInputObject)
        {
            Forbid("cannot be used together with a piped tree.", nameof(Probability));
        }
    }

    private protected override void TakeArguments() => Take(Values.Unwrap(Probability) ?? throw NoInput());

    private protected override void Take(object input)
    {
        if (input is IDictionary table)
        {
            WriteObject(
                StatedChain.Of(
                    [.. table.Keys.Cast<object>().Select(key => (SymbolText.Of(key), Numbers(key, table[key])))],
                    Values.ToAlphabet(Alphabet),
                    Name ?? "chain"
                )
            );
            return;
        }

        Forbid("goes with -Probability. A tree brings its own.", nameof(Alphabet), nameof(Name));
        WriteObject((Values.TreeOf(input) ?? throw Unsupported(input)).ToChain());
    }

    private static double[] Numbers(object context, object? vector)
    {
        IList items = Values.Unwrap(vector) is IEnumerable list and not string
            ? Values.ItemsOf(list)
            : new[] { Values.Unwrap(vector) };
        Series numbers = DataValues.ToSeries(items, $"the probabilities of {SymbolText.Of(context)}");
        return numbers.MissingCount == 0 ? numbers.Values : [.. Enumerable.Repeat(double.NaN, items.Count)];
    }
}
