using Bct.Leaves;
using Shared = Bct.Checks.SharedContexts.Shared;

namespace Bct.Checks;

/// <summary>A symbol after a context whose frequency may have changed.</summary>
/// <param name="Price">Minus the log of its share of the allowed chance of a false alarm.</param>
internal sealed record Suspect(Shared Context, Contrast Contrast, double Price)
{
    /// <summary>The log of the evidence for a change that is left after paying for all the places looked at.</summary>
    public double Margin { get; init; } = Contrast.Information - Price;
}

/// <summary>
/// Tests every symbol after every shared context for a change of frequency. The allowed chance of a false alarm is
/// shared out: among lengths of context, then by how often each context occurs, then among its symbols and two sides.
/// </summary>
internal static class ContextScan
{
    // Only a few changes are told, so suspects beyond so many are not worth their memory.
    private const int MostKept = 4096;

    /// <summary>The greatest margins, greatest first, taking the events as independent.</summary>
    /// <param name="everywhere">
    /// Whether to test contexts that are not sufficient. Their events depend on one another through the older past, so
    /// otherwise only symbols that never followed them in the baseline are tested.
    /// </param>
    public static List<Suspect> Suspects(SharedContexts contexts, bool everywhere, Work work) =>
        Scan(
            contexts,
            _ => true,
            row => row,
            (context, contrast) => everywhere || context.IsSufficient || contrast.Before == 0,
            work
        );

    /// <summary>
    /// The same for cases that may be cut at either end. Their starts and ends are left out. Cutting also changes which
    /// pasts occur, so only contexts that are sufficient are tested.
    /// </summary>
    public static List<Suspect> WithinCases(SharedContexts contexts, int end, int start, Work work) =>
        Scan(
            contexts,
            context => context.Symbol != start,
            row => Array.FindAll(row, entry => entry.Symbol != end),
            (context, contrast) => context.Parent is not null && (context.IsSufficient || contrast.Before == 0),
            work
        );

    private static List<Suspect> Scan(
        SharedContexts contexts,
        Predicate<Shared> enters,
        Func<SymbolCount[], SymbolCount[]> judged,
        Func<Shared, Contrast, bool> isTested,
        Work work
    )
    {
        var kept = new PriorityQueue<Suspect, double>();
        Shared root = contexts.Root;
        double points = root.BeforeTotal + root.AfterTotal;
        var pending = new Stack<Shared>([root]);
        while (pending.TryPop(out Shared? context))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            double length = context.Old.Depth;
            double total = context.BeforeTotal + context.AfterTotal;
            double price = Math.Log(2 * (length + 1) * (length + 2) * points / total);

            // Even a complete change here could not pay, nor could one in any longer context.
            if (length > 0 && Contrast.SplitEntropy(context.AfterTotal, total) < price)
            {
                continue;
            }

            Contrast[] contrasts = Contrast.Of(
                judged(contexts.Before(context)),
                judged(contexts.WithoutNewSymbols(contexts.After(context)))
            );
            foreach (Contrast contrast in contrasts)
            {
                if (isTested(context, contrast))
                {
                    Keep(kept, new Suspect(context, contrast, price + Math.Log(contrasts.Length)));
                }
            }

            contexts.Children(context).FindAll(enters).ForEach(pending.Push);
        }

        return [.. kept.UnorderedItems.Select(item => item.Element).OrderByDescending(suspect => suspect.Margin)];
    }

    private static void Keep(PriorityQueue<Suspect, double> kept, Suspect suspect)
    {
        if (kept.Count < MostKept)
        {
            kept.Enqueue(suspect, suspect.Margin);
        }
        else
        {
            kept.EnqueueDequeue(suspect, suspect.Margin);
        }
    }
}
