using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// An event log may have one row when an activity starts and another when it completes, which reads as a a b b. This
/// keeps the transition that the plan names, or else warns of that.
/// </summary>
internal sealed class Lifecycle(Table table, int column, string? kept)
{
    public const string Column = "lifecycle:transition";

    private readonly TextPool seen = new();

    /// <summary>Null if there is nothing to keep or to warn of.</summary>
    /// <param name="read">The columns that make the symbol.</param>
    public static Lifecycle? Of(Table table, ReadingPlan plan, int[] read)
    {
        int column = plan.Lifecycle is null ? Array.IndexOf(table.Columns.Names, Column) : table.Columns.Find(Column);
        bool isSettled = plan.AreNumbers || plan.Now.MeetsModel || read.Contains(column);
        return plan.Lifecycle is null && (column < 0 || isSettled)
            ? null
            : new Lifecycle(table, column, plan.Lifecycle);
    }

    /// <summary>Of the table's current row. One with no transition is a whole event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Keeps()
    {
        ReadOnlySpan<char> transition = table.Cell(column);
        seen.NumberOf(transition);
        return kept is null || transition.IsEmpty || transition.Equals(kept, StringComparison.OrdinalIgnoreCase);
    }

    public void Review(Work work)
    {
        bool Has(string transition) => seen.Texts.Contains(transition, StringComparer.OrdinalIgnoreCase);
        if (kept is not null && !Has(kept))
        {
            throw BctException.BadData(
                "NoData",
                $"No event of {PlainText.Quote(table.Name)} has the {Column} {PlainText.Quote(kept)}. "
                    + $"They have {PlainText.Some(seen.Texts)}."
            );
        }

        if (kept is null && Has("start") && Has("complete"))
        {
            work.Warn(
                $"{PlainText.Quote(table.Name)} has both starts and completions in {Column}, "
                    + "so an activity can read as a repeat of itself. "
                    + $"Keep one with -Lifecycle complete, or add {Column} to -Column to join them."
            );
        }
    }
}
