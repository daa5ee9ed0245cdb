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

    // The records whose properties are taken for those of all.
    private const int Sampled = 100;

    private readonly Dictionary<string, ScriptBlock> scripts = [];

    /// <summary>The names of the columns that a parameter gives. A script block's is its text.</summary>
    public string[] Columns(object?[]? given) =>
        [.. (given ?? []).Select(Values.Unwrap).OfType<object>().Select(NameOf)];

    /// <summary>Whether some values are objects with properties.</summary>
    public static bool AreObjects(IList values) => !Values.IsScalar(values.OfType<object>().FirstOrDefault());

    /// <summary>Whether the first objects have real numbers, and not texts of them, in a column of a plan.</summary>
    public static bool HoldFractions(IList records, ReadingPlan plan) =>
        records
            .OfType<object>()
            .Take(Sampled)
            .Any(record =>
                plan.Columns.Any(column =>
                    TryRead(record, column, out object? value) && Values.Unwrap(value) is double or float or decimal
                )
            );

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
            bool has = TryRead(record, column, out value);
            value = Values.Unwrap(value);
            return has;
        };

    /// <summary>
    /// The rows for a model's plan: with the columns that it names if the objects have them, and else with all their
    /// own. A script block in a plan is only a name, and is never run.
    /// </summary>
    public Rows ByPlan(IList records, ReadingPlan plan, Work work)
    {
        object[] sample = [.. records.OfType<object>().Take(Sampled)];
        string[] wanted =
        [
            .. plan.Columns,
            .. plan.GroupKeys.Select(key => key == XesRows.Case ? XesRows.ExportedCase : key),
            .. plan.SortKeys,
            .. plan.GivenColumns,
            .. new[] { plan.Weight, plan.Lifecycle is null ? null : Lifecycle.Column }.OfType<string>(),
        ];
        bool Has(string column) => Array.Exists(sample, record => TryRead(record, column, out _));
        if (plan.Columns.Length == 0 || !Array.TrueForAll(wanted, Has))
        {
            return RowsOf(records, [], [.. sample.SelectMany(Names)], work);
        }

        IEnumerable<string> times = plan.TimeColumn is { } time && Has(time) ? [time] : TimeProperty(sample[0]);

        // A series' time may stand in two columns, such as a year and a month.
        return RowsOf(
            records,
            wanted,
            plan.Now.KeepsTimes && sample[0] is PSObject ? [.. Names(sample[0])] : [.. times],
            work
        );
    }

    public List<Sequence> ToSequences(IList records, string name, ReadOptions options, Work work)
    {
        object[] filled = [.. records.OfType<object>()];
        string[] present = [.. filled.Take(Sampled).SelectMany(Names).Distinct(StringComparer.OrdinalIgnoreCase)];
        string[] keys =
        [
            .. options.GroupBy,
            .. options.SortBy,
            .. options.Given,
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

        bool isOrderGiven = options.SortBy.Count > 0 || options.Separator is not null || filled.Length == 0;
        Rows rows = RowsOf(records, wanted, isOrderGiven ? [] : TimeProperty(filled[0]), work);
        return DataValues.ToSequences(rows, name, options with { Column = values is [Itself] ? [] : values }, work);
    }

    /// <summary>The first property that holds a time, if any does, found without running any getter.</summary>
    private static string[] TimeProperty(object record)
    {
        static bool IsTime(object? value) =>
            Values.Unwrap(value) is DateTime or DateTimeOffset
            || (Values.Unwrap(value) is string text && DateText.IsDate(text));
        IEnumerable<string> names = record is IDictionary table
            ? table.Keys.Cast<object>().Where(key => IsTime(table[key])).Select(SymbolText.Of)
            : PSObject
                .AsPSObject(record)
                .Properties.Where(property =>
                    property is PSNoteProperty note
                        ? IsTime(note.Value)
                        : property is PSProperty
                            && property.TypeNameOfValue.Contains("System.DateTime", StringComparison.Ordinal)
                )
                .Select(property => property.Name);
        return [.. names.Take(1)];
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

    /// <param name="wanted">Columns that must hold values.</param>
    /// <param name="further">Columns that are empty where they do not.</param>
    private ListedRows RowsOf(IList records, string[] wanted, string[] further, Work work)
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
            return TryRead(record, column, out object? value) ? value : null;
        }

        var results = script.InvokeWithContext(null, [new PSVariable("_", record)]);
        return results.Count > 1 ? results : results.FirstOrDefault();
    }
}
