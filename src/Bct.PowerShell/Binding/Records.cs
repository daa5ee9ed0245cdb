using System.Collections;
using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>
/// Objects and hash tables as the rows of a table. A column is a property, a dotted path or a script block.
/// </summary>
internal sealed class Records
{
    // The column of records that are themselves values, such as paths.
    private const string Itself = "(value)";

    private readonly Dictionary<string, ScriptBlock> scripts = [];

    /// <summary>The names of the columns that a parameter gives. A script block's is its text.</summary>
    public string[] Columns(object?[]? given) =>
        [.. (given ?? []).Select(Values.Unwrap).OfType<object>().Select(NameOf)];

    public List<Sequence> ToSequences(IList records, string name, ReadOptions options, Work work)
    {
        object[] filled = [.. records.OfType<object>()];
        string[] present = [.. filled.Take(100).SelectMany(Names).Distinct(StringComparer.OrdinalIgnoreCase)];
        string[] keys =
        [
            .. options.GroupBy,
            .. options.SortBy,
            .. options.Weight is null ? [] : new[] { options.Weight },
        ];
        string[] values = [.. options.Column];
        if (values.Length == 0)
        {
            bool arePaths = options.Separator is not null && filled.All(record => record is string);
            values = arePaths ? [Itself] : [.. present.Except(keys, StringComparer.OrdinalIgnoreCase)];
        }

        if (options.Column.Count == 0 && values.Length != 1)
        {
            throw BctException.Argument(
                "PropertyRequired",
                $"Choose the property that holds the symbols with -Property: {PlainText.Some(present, 30)}."
            );
        }

        string[] wanted = [.. values.Concat(keys).Distinct(StringComparer.OrdinalIgnoreCase)];
        bool IsAbsent(string column) =>
            !scripts.ContainsKey(column) && !filled.Any(record => TryRead(record, column, out _));
        if (Array.Find(wanted, IsAbsent) is { } absent)
        {
            throw new BctException(
                "PropertyNotFound",
                ErrorKind.NotFound,
                $"The objects have no property {PlainText.Quote(absent)}. They have {PlainText.Some(present, 30)}."
            );
        }

        IEnumerable<string[]> rows = records
            .Cast<object?>()
            .Select(record =>
            {
                work.Cancellation.ThrowIfCancellationRequested();
                return Array.ConvertAll(wanted, column => Text(Values.Unwrap(Read(record, column)), column));
            });
        return DataValues.ToSequences(wanted, rows, name, options with { Column = values }, work);
    }

    /// <summary>
    /// A list or a nested object has only its type's name for text, which would make all of them one symbol.
    /// </summary>
    private static string Text(object? cell, string column) =>
        cell is PSObject or (IEnumerable and not string)
            ? throw BctException.BadData(
                "NotAValue",
                $"The property {PlainText.Quote(column)} holds a list or an object, not one value. "
                    + "Name a value within it, as in user.id, or give a script block."
            )
            : SymbolText.Of(cell ?? "");

    private static IEnumerable<string> Names(object record) =>
        record is IDictionary table
            ? table.Keys.Cast<object>().Select(SymbolText.Of)
            : PSObject.AsPSObject(record).Properties.Select(property => property.Name);

    /// <summary>A property whose own name has dots comes before a path.</summary>
    private static bool TryRead(object? record, string path, out object? value)
    {
        value = record;
        if (record is null || path == Itself || TryMember(record, path, out value))
        {
            return record is not null;
        }

        for (int dot = path.IndexOf('.'); dot > 0; dot = path.IndexOf('.', dot + 1))
        {
            if (
                TryMember(record, path[..dot], out object? inner)
                && TryRead(Values.Unwrap(inner), path[(dot + 1)..], out value)
            )
            {
                return true;
            }
        }

        value = null;
        return false;
    }

    private static bool TryMember(object record, string name, out object? value)
    {
        if (record is IDictionary table)
        {
            object? key = table.Contains(name)
                ? name
                : table
                    .Keys.Cast<object>()
                    .FirstOrDefault(other => name.Equals(SymbolText.Of(other), StringComparison.OrdinalIgnoreCase));
            value = key is null ? null : table[key];
            return key is not null;
        }

        PSPropertyInfo? property = PSObject.AsPSObject(record).Properties[name];
        value = property?.Value;
        return property is not null;
    }

    private string NameOf(object given)
    {
        if (given is not ScriptBlock script)
        {
            return SymbolText.Of(given);
        }

        string name = $"{{{script}}}";
        scripts[name] = script;
        return name;
    }

    private object? Read(object? record, string column)
    {
        if (record is null || !scripts.TryGetValue(column, out ScriptBlock? script))
        {
            return TryRead(record, column, out object? value) ? value : null;
        }

        var results = script.InvokeWithContext(null, [new PSVariable("_", record)]);
        return results.Count > 1 ? results : results.FirstOrDefault();
    }
}
