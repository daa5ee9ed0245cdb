namespace Bct.Data;

/// <summary>Joins a sequence and one that goes on from it, as if they had been read together.</summary>
internal static class SequenceJoin
{
    /// <param name="newRun">Whether the later one starts a record of its own instead.</param>
    public static Sequence Joined(Sequence earlier, Sequence later, bool newRun)
    {
        Sequence all = Pooling.Of(earlier.Name, [earlier, later]);
        List<Run> runs = [.. all.Runs];
        int first = earlier.RunCount;
        if (!newRun)
        {
            // The runs of its first record have as many items before them in the record as in the whole.
            int inFirstRecord = later.Runs.TakeWhile(run => run.Lead == run.Origin).Count();
            for (int i = first; i < first + inFirstRecord; i++)
            {
                runs[i] = runs[i] with { Lead = runs[i].Lead + NextPlace(earlier) };
            }

            if (!earlier.EndsInGap && later.Runs[0].Origin == 0)
            {
                runs[first - 1] = runs[first - 1] with { Length = runs[first - 1].Length + runs[first].Length };
                runs.RemoveAt(first);
            }
        }

        return new Sequence(all.Name, all.Alphabet, all.Codes, [.. runs], all.MissingCount)
        {
            Given = all.Given,
            Plan = earlier.Plan,
            LastValue = later.LastValue,
            EndsInGap = later.EndsInGap,
        };
    }

    /// <summary>The sequence and then one missing value. Cases have ended already.</summary>
    public static Sequence AfterGap(Sequence data) =>
        data.AsCases
            ? data
            : new Sequence(data.Name, data.Alphabet, data.Codes, data.Runs, data.MissingCount + 1)
            {
                Given = data.Given,
                Plan = data.Plan,
                EndsInGap = true,
            };

    /// <summary>How many items its last record has had, missing ones included.</summary>
    public static long NextPlace(Sequence data) =>
        data.AsCases ? 0 : data.Runs[^1].Lead + data.SymbolCount + data.MissingCount - data.Runs[^1].Origin;
}
