using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// With one value to a line, an empty line could be spacing or a missing value. Those between values are skipped with a
/// warning, unless the user lists the empty text in -Missing. Those before the first value and after the last are
/// spacing.
/// </summary>
internal sealed class EmptyLines(ReadingPlan plan)
{
    private readonly bool areMissing = plan.MissingTexts.Contains("");
    private long pending;
    private long skipped;

    public void See() => pending++;

    /// <summary>Accounts for the empty lines above the value that is about to be added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle(Cells cells, long line)
    {
        if (pending > 0)
        {
            SettlePending(cells, line);
        }
    }

    public void Warn(string name, Work work)
    {
        if (skipped > 0)
        {
            work.Warn(
                $"Skipped {skipped:N0} empty line{(skipped == 1 ? "" : "s")} between the values of "
                    + $"{PlainText.Quote(name)}. If an empty line is a missing value, add -Missing ''."
            );
        }
    }

    private void SettlePending(Cells cells, long line)
    {
        (long between, pending) = (cells.Count > 0 ? pending : 0, 0);
        skipped += areMissing ? 0 : between;
        for (; areMissing && between > 0; between--)
        {
            cells.Add("", line);
        }
    }
}
