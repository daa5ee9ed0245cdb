using System.Collections;
using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>Objects and hash tables as the rows of a table, their properties being its columns.</summary>
internal static class Records
{
    public static List<Sequence> ToSequences(IList records, string name, ReadOptions options, Work work)
    {
        string[] present = [.. records.OfType<object>().Take(100).SelectMany(Names).Distinct(StringComparer.OrdinalIgnoreCase)];
        string[] keys = [.. options.GroupBy, .. options.SortBy];
        string[] value = options.Column.Count > 0 ? [.. options.Column] : [.. present.Except(keys, StringComparer.OrdinalIgnoreCase)];
        if (value.Length != 1)
        {
            throw BctException.Argument("PropertyRequired", $"Choose the property that holds the symbols with -Property: {PlainText.Some(present, 30)}.");
        }

        string[] wanted = [.. value.Concat(keys).Distinct(StringComparer.OrdinalIgnoreCase)];
        if (wanted.FirstOrDefault(property => !records.OfType<object>().Any(record => Names(record).Contains(property, StringComparer.OrdinalIgnoreCase))) is { } absent)
        {
            throw new BctException("PropertyNotFound", ErrorKind.NotFound, $"The objects have no property {PlainText.Quote(absent)}. They have {PlainText.Some(present, 30)}.");
        }

        IEnumerable<string[]> rows = records.Cast<object?>().Select(record =>
        {
            work.Cancellation.ThrowIfCancellationRequested();
            return Array.ConvertAll(wanted, property => Text(Values.Unwrap(Read(record, property)), property));
        });
        return DataValues.ToSequences(wanted, rows, name, options with { Column = value }, work);
    }

    /// <summary>A list or a nested object has only its type's name for text, which would make all of them one symbol.</summary>
    private static string Text(object? cell, string property) => cell is PSObject or (IEnumerable and not string)
        ? throw BctException.BadData("NotAValue", $"The property {PlainText.Quote(property)} holds a list or an object, not one value. Take the value with Select-Object or ForEach-Object first.")
        : SymbolText.Of(cell ?? "");

    private static IEnumerable<string> Names(object record) => record is IDictionary table
        ? table.Keys.Cast<object>().Select(SymbolText.Of)
        : PSObject.AsPSObject(record).Properties.Select(property => property.Name);

    private static object? Read(object? record, string property) => record switch
    {
        null => null,
        IDictionary table when table.Contains(property) => table[property],
        IDictionary table => table.Keys.Cast<object>().FirstOrDefault(key => property.Equals(SymbolText.Of(key), StringComparison.OrdinalIgnoreCase)) is { } key ? table[key] : null,
        _ => PSObject.AsPSObject(record).Properties[property]?.Value,
    };
}
