using System.Globalization;
using Bct.Data;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>Runs of context symbols to add to a model.</summary>
/// <param name="NewRun">Whether the first starts afresh, and does not continue the model's last.</param>
/// <param name="Skipped">How many items at the start of a run only give context, without padding.</param>
internal readonly record struct Addition(Codes Codes, Run[] Runs, bool NewRun, bool EndsInGap, int Skipped);

public abstract partial class TreeModel
{
    // Each item may add nodes and take snapshots of them, and so is slow.
    private const int ItemsPerReport = 256;

    /// <summary>Takes the posterior of another model, which must not be used afterwards.</summary>
    private protected void Become(TreeModel other)
    {
        Posterior.Refresh([]);
        posterior = other.Posterior;
        OpenRun = other.OpenRun;
    }

    /// <summary>Notes how far in time the data that was added reaches, and in which zone.</summary>
    private protected void KeepClock(ReadingPlan added) =>
        Plan = Plan with { Clock = Clock.Joined(Plan.Clock, added.Clock) };

    /// <summary>Warns if a series that was imported apart holds what this model's own data took for missing.</summary>
    private protected void ReviewMissing(Series original, Work work)
    {
        foreach (string text in Plan.MissingTexts)
        {
            if (
                double.TryParse(text, CultureInfo.InvariantCulture, out double value)
                && original.Values.AsSpan().Contains(value)
            )
            {
                work.Warn(
                    $"{PlainText.Quote(original.Name)} has the value {text}, which was missing in the data of "
                        + $"the model {PlainText.Quote(Name)}. Import it with -Missing {text}, or give the file itself."
                );
            }
        }
    }

    /// <summary>
    /// New numbers under the model's transform. When that leaves none, the result is null and the last of them starts a
    /// run.
    /// </summary>
    private protected Series? Continuation(Series series, Transform transform, bool newRun)
    {
        Series original = series.Before(transform);
        Series? changes = original.Changes(transform, newRun ? null : LastValue);
        if (changes is null)
        {
            EndRun();
            LastValue = original.LastValue;
        }

        return changes;
    }

    /// <summary>
    /// Adds the runs to the trie, and each scored item to the nodes on its path; or, on failure, nothing.
    /// </summary>
    /// <param name="add">Adds to a node the item with this index.</param>
    private protected void Append(Addition addition, Work work, Action<int, int> add)
    {
        ContextTrie trie = Posterior.Trie;
        int kept = Math.Min(OpenLength, addition.Skipped);
        int keptEnd = trie.Text.Length;
        var change = new PosteriorChange(Posterior, onePoint: addition.Codes.Length == 1);
        try
        {
            int start = OpenRun;
            for (int i = 0; i < addition.Runs.Length; i++)
            {
                Run run = addition.Runs[i];
                bool continues = i == 0 && !addition.NewRun && run.Origin == 0;
                start = continues ? start : trie.Text.Length;
                AppendRun(addition, run, start, change, work, add);
            }

            int open = addition.EndsInGap ? 0 : trie.Text.Length - start;
            OpenRun = trie.KeepEnd(trie.Text, open, addition.Skipped);
        }
        catch
        {
            // The text only grows, so the run that was open is written at its end again.
            change.Undo();
            trie.Text.AddRange(trie.Text, keptEnd - kept, kept);
            OpenRun = trie.Text.Length - kept;
            throw;
        }
        finally
        {
            change.Finish();
        }
    }

    /// <param name="start">Where in the trie's text the run that this one belongs to starts.</param>
    private void AppendRun(
        Addition addition,
        Run run,
        int start,
        PosteriorChange change,
        Work work,
        Action<int, int> add
    )
    {
        ContextTrie trie = Posterior.Trie;
        if (trie.Padded && start == trie.Text.Length)
        {
            trie.Text.Add(trie.Symbols);
        }

        int offset = trie.Text.Length - run.Start;
        trie.Text.AddRange(addition.Codes, run.Start, run.Length);
        int firstScored = trie.Padded ? run.Start : Math.Max(run.Start, start + addition.Skipped - offset);
        for (int item = firstScored; item < run.End; item++)
        {
            if (item % ItemsPerReport == 0)
            {
                work.Report("Updating", item, addition.Codes.Length);
            }

            int position = item + offset;
            foreach (int node in change.Reach(position, Math.Min(Depth, position - start)))
            {
                add(node, item);
            }
        }
    }
}
