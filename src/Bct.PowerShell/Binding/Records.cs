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
            return Array.ConvertAll(wanted, property => Values.Unwrap(Read(record, property)) is { } cell ? SymbolText.Of(cell) : "");
        });
        return DataValues.ToSequences(wanted, rows, name, options with { Column = value }, work);
    }

    private static IEnumerable<string> Names(object record) => record is IDictionary table
        ? table.Keys.Cast<object>().Select(SymbolText.Of)
        : PSObject.AsPSObject(record).Properties.Select(property => property.Name);

    private static object? Read(object? record, string property) => record switch
    {
        null => null,
        IDictionary table => table[property],
        _ => PSObject.AsPSObject(record).Properties[property]?.Value,
    };
}
