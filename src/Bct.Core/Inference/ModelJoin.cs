using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>Puts the data of models of one depth and padding into one.</summary>
internal static class ModelJoin
{
    /// <param name="options">Their alphabet must hold the symbols of all the models.</param>
    /// <param name="codes">
    /// For each model, the code in that alphabet of each of its symbols, if not by their texts.
    /// </param>
    public static Model Of(
        Model[] models,
        string name,
        ModelOptions options,
        Work work,
        Func<Model, int[]>? codes = null
    )
    {
        Alphabet alphabet = options.Alphabet!;
        long observations = models.Sum(model => model.Observations);
        Limits.RequireObservations(observations);
        var plan = ReadingPlan.Joined([.. models.Select(model => (model.Name, model.Plan))]);
        int[][] maps = Array.ConvertAll(models, model =>
            (int[])[.. codes?.Invoke(model) ?? model.Alphabet.MapTo(alphabet), alphabet.Count]
        );
        (ContextTrie trie, int openRun, var leaves) = Tries(models, maps, alphabet.Count, work);
        WritableCounts counts = WritableCounts
            .Empty(trie.NodeCount, trie.Symbols, trie.Complete is not null)
            .WithRoomFor(observations);
        foreach ((int part, int from, int to) in leaves)
        {
            foreach ((int symbol, long count) in models[part].Leaves.Counts.Row(from))
            {
                counts.Add(to, maps[part][symbol], count);
            }
        }

        counts.SumUp(trie, work);
        return new Model(name, trie, counts, openRun, options, work)
        {
            Plan = plan,
            LastValue = models[^1].LastValue,
            Profile = codes is null ? LogProfile.Sum([.. models.Select(model => model.Profile)]) : null,
            Waits = Waits.Sum(models.Select(model => model.Waits)),
            SymbolCount = models.Sum(model => model.SymbolCount),
            Variants = models[0].AsCases
                ? new CaseVariants(models.SelectMany((model, i) => model.Variants!.Mapped(maps[i])))
                : null,
        };
    }

    /// <summary>The trie of all the models' contexts, and for each of their leaves the leaf that it becomes.</summary>
    public static (ContextTrie Trie, int OpenRun, IEnumerable<(int Part, int From, int To)> Leaves) Tries(
        IReadOnlyList<TreeModel> models,
        int[][] maps,
        int symbols,
        Work work
    )
    {
        var text = new Codes();
        List<int> positions = [];
        List<(int Part, int Node)> sources = [];
        for (int part = 0; part < models.Count; part++)
        {
            LeafList list = models[part].ListLeaves(work);
            positions.AddRange(list.Positions.Select(position => position + text.Length));
            sources.AddRange(list.Nodes.Select(node => (part, node)));
            text.AddRange(list.Text.Map(maps[part]), 0, list.Text.Length);
        }

        Codes open = models[^1].OpenPast(int.MaxValue).Map(maps[^1]);
        text.AddRange(open, 0, open.Length);
        (ContextTrie trie, int[] leaves) = LeafList.Build(
            text,
            [.. positions],
            symbols,
            models[0].Depth,
            models[0].Posterior.Trie.Padded,
            work
        );
        return (
            trie,
            trie.KeepEnd(text, open.Length, open.Length),
            sources.Select((source, i) => (source.Part, source.Node, leaves[i]))
        );
    }
}
