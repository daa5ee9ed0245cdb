using System.Collections;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Loader;
using Bct.Pairs;

namespace Bct.PowerShell.Binding;

/// <summary>Plain PowerShell values on their way to the core.</summary>
internal static class Values
{
    /// <summary>The name of data that came as values, not from a file.</summary>
    public const string Name = "input";

    /// <summary>
    /// The object inside a wrapper. One of ours that was deserialised before the module was imported is rebuilt.
    /// </summary>
    public static object? Unwrap(object? item) =>
        item is not PSObject wrapper ? item
        : wrapper.BaseObject is PSCustomObject ? Transport.Restore(wrapper) ?? item
        : wrapper.BaseObject;

    /// <summary>A segment or an influence stands for its tree wherever a tree is taken.</summary>
    public static ContextTree? TreeOf(object? item) =>
        item switch
        {
            Segment segment => segment.GetTree(),
            Influence influence => influence.GetTree(),
            _ => item as ContextTree,
        };

    /// <summary>What an item is, for a message: "a Tree", "an ArModel".</summary>
    public static string Kind(object? item) =>
        item switch
        {
            null => "$null",
            PSObject => "a custom object",
            _ => ("AEIOU".Contains(item.GetType().Name[0], StringComparison.Ordinal) ? "an " : "a ")
                + item.GetType().Name,
        };

    /// <summary>Whether an item is one symbol or number of a sequence (null being a missing one).</summary>
    public static bool IsScalar(object? item) =>
        item is null or IConvertible or TimeSpan or DateTimeOffset or DateOnly or TimeOnly;

    /// <summary>The items of a list, unwrapped. An array of a value type, such as int[], needs no copy.</summary>
    public static IList ItemsOf(IEnumerable list) =>
        list is Array { Rank: 1 } array && array.GetType().GetElementType()!.IsValueType
            ? array
            : list.Cast<object?>().Select(Unwrap).ToArray();

    /// <summary>Symbols that a user listed in a parameter.</summary>
    public static object[] Symbols(IEnumerable<object?> symbols) => [.. symbols.Select(symbol => Unwrap(symbol) ?? "")];

    public static string[] Texts(object[]? symbols) => [.. Symbols(symbols ?? []).Select(SymbolText.Of)];

    /// <summary>A fraction of a count, rounded down, where 0.29 of 100 is 29.</summary>
    public static long Share(double fraction, long count) => (long)((fraction * count) + 1e-9);

    /// <summary>The -Alphabet parameter. One string of several characters lists them: -Alphabet ACGT.</summary>
    public static Alphabet? ToAlphabet(object[]? symbols) =>
        symbols is null
            ? null
            : Symbols(symbols) switch
            {
                [string { Length: > 1 } characters] => Alphabet.Of(
                    characters.EnumerateRunes().Select(rune => rune.ToString())
                ),
                var listed => Alphabet.Of(listed),
            };

    public static bool HasGiven(object input) =>
        input
            is Sequence { Given: [_, ..] }
                or Series { Given: [_, ..] }
                or ConditionalModel
                or ArModel { Effects: not null };

    /// <summary>The value of a -Given that says what holds at the steps ahead.</summary>
    public static Dictionary<string, object?> ToGiven(IDictionary given) =>
        given
            .Keys.Cast<object>()
            .ToDictionary(SymbolText.Of, key =>
                Unwrap(given[key]) is var value && value is IEnumerable list and not string ? ItemsOf(list) : value
            );

    /// <summary>The length of its longest list; null if it has none.</summary>
    public static int? StepsIn(IReadOnlyDictionary<string, object?>? given) =>
        given?.Values.Max(value => (value as IList)?.Count);
}
