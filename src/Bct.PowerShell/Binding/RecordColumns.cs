using System.Collections;
using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>Chooses which properties of some <see cref="Records"/> are read, by a model's plan or by options.</summary>
internal static class RecordColumns
{
    // The records whose properties are taken for those of all.
    private const int Sampled = 100;

    /// <summary>Whether the first objects have real numbers, and not texts of them, in a column of a plan.</summary>
    public static bool HoldFractions(IList records, ReadingPlan plan) =>
        records
            .OfType<object>()
            .Take(Sampled)
            .Any(record =>
                plan.Columns.Any(column =>
                    Properties.TryRead(record, column, out object? value)
                    && Values.Unwrap(value) is double or float or decimal
                )
            );

    /// <summary>
    /// The rows for a model's plan: with the columns that it names if the objects have them, and else with all their
    /// own. A script block in a plan is only a name, and is never run.
    /// </summary>
    public static Rows ByPlan(IList records, ReadingPlan plan, Work work)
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
        bool Has(string column) => Array.Exists(sample, record => Properties.TryRead(record, column, out _));
        if (plan.Columns.Length == 0 || !Array.TrueForAll(wanted, Has))
        {
            return new Records().RowsOf(records, [], [.. sample.SelectMany(Properties.Names)], work);
        }

        IEnumerable<string> times = plan.TimeColumn is { } time && Has(time) ? [time] : Properties.FirstTime(sample[0]);

        // A series' time may stand in two columns, such as a year and a month.
        return new Records().RowsOf(
            records,
            wanted,
            plan.Now.KeepsTimes && sample[0] is PSObject ? [.. Properties.Names(sample[0])] : [.. times],
            work
        );
    }

    /// <summary>The sequences in the columns that the options name, or in the only other one.</summary>
    public static List<Sequence> ToSequences(Records table, IList records, string name, ReadOptions options, Work work)
    {
        object[] filled = [.. records.OfType<object>()];
        string[] present =
        [
            .. filled.Take(Sampled).SelectMany(Properties.Names).Distinct(StringComparer.OrdinalIgnoreCase),
        ];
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
            values = arePaths ? [Properties.Itself] : [.. present.Except(keys, StringComparer.OrdinalIgnoreCase)];
        }

        if (options.Column.Count == 0 && values.Length != 1)
        {
            throw BctException.Argument(
                "PropertyRequired",
                $"Choose the property that holds the symbols with -Property: {TableColumns.Listed(present)}."
            );
        }

        string[] wanted = [.. values.Concat(keys).Distinct(StringComparer.OrdinalIgnoreCase)];
        bool IsAbsent(string column) =>
            !table.IsScript(column) && !filled.Any(record => Properties.TryRead(record, column, out _));
        if (Array.Find(wanted, IsAbsent) is { } absent)
        {
            throw new BctException(
                "PropertyNotFound",
                ErrorKind.NotFound,
                $"The objects have no property {PlainText.Quote(absent)}. "
                    + $"They have {TableColumns.Listed(present)}."
            );
        }

        bool isOrderGiven = options.SortBy.Count > 0 || options.Separator is not null || filled.Length == 0;
        Rows rows = table.RowsOf(records, wanted, isOrderGiven ? [] : Properties.FirstTime(filled[0]), work);
        return DataValues.ToSequences(
            rows,
            name,
            options with
            {
                Column = values is [Properties.Itself] ? [] : values,
            },
            work
        );
    }
}
