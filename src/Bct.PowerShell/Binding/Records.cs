using System.Collections;
using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>
/// Objects and hash tables as the rows of a table. A column is a property, a dotted path or a script block.
/// </summary>
internal sealed class Records
{
    private readonly Dictionary<string, ScriptBlock> scripts = [];

    /// <summary>The names of the columns that a parameter gives. A script block's is its text.</summary>
    public string[] Columns(object?[]? given) =>
        [.. (given ?? []).Select(Values.Unwrap).OfType<object>().Select(NameOf)];

    public bool IsScript(string column) => scripts.ContainsKey(column);

    /// <summary>Whether some values are objects with properties.</summary>
    public static bool AreObjects(IList values) => !Values.IsScalar(values.OfType<object>().FirstOrDefault());

    /// <summary>Whether an item could be a row, being no file, no list and nothing of ours.</summary>
    public static bool IsRow(object? item) =>
        item is PSObject or IDictionary
        || (
            item is not (null or IEnumerable or FileSystemInfo or PathInfo)
            && item.GetType().Assembly != typeof(Sequence).Assembly
        );

    /// <summary>One object as a row.</summary>
    public static ColumnSource ColumnsOf(object record) =>
        (string column, out object? value) =>
        {
            bool has = Properties.TryRead(record, column, out value);
            value = Values.Unwrap(value);
            return has;
        };

    /// <param name="wanted">Columns that must hold values.</param>
    /// <param name="further">Columns that are empty where they do not.</param>
    public ListedRows RowsOf(IList records, string[] wanted, string[] further, Work work)
    {
        wanted = [.. wanted.Distinct(StringComparer.OrdinalIgnoreCase)];
        string[] names = [.. wanted.Union(further, StringComparer.OrdinalIgnoreCase)];
        (long, string[]) RowOf(object? record, int index)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            string[] cells = new string[names.Length];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] =
                    i < wanted.Length
                        ? Text(Values.Unwrap(Read(record, names[i])), names[i])
                        : TextOrNone(record, names[i]);
            }

            return (index + 1L, cells);
        }

        return new ListedRows(records.Cast<object?>().Select(RowOf), names);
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

    private string TextOrNone(object? record, string column)
    {
        try
        {
            return Values.Unwrap(Read(record, column)) is { } value && Values.IsScalar(value)
                ? SymbolText.Of(value)
                : "";
        }
        catch (GetValueException)
        {
            return "";
        }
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
            return Properties.TryRead(record, column, out object? value) ? value : null;
        }

        var results = script.InvokeWithContext(null, [new PSVariable("_", record)]);
        return results.Count > 1 ? results : results.FirstOrDefault();
    }
}
