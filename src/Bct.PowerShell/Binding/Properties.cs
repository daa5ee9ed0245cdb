using System.Collections;
using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>The properties of an object, or the entries of a hash table, by name or by dotted path.</summary>
internal static class Properties
{
    /// <summary>The name that reads the record itself, when that is a value such as a path.</summary>
    public const string Itself = "(value)";

    /// <summary>The first property that holds a time, if any does, found without running any getter.</summary>
    public static string[] FirstTime(object record)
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

    public static IEnumerable<string> Names(object record) =>
        record is IDictionary table
            ? table.Keys.Cast<object>().Select(SymbolText.Of)
            : PSObject.AsPSObject(record).Properties.Select(property => property.Name);

    /// <summary>A property whose own name has dots comes before a path.</summary>
    public static bool TryRead(object? record, string path, out object? value)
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
}
