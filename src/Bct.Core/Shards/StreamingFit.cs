using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Shards;

/// <summary>
/// Fits a sequence that arrives in parts, holding only what its distinct contexts need. While a counter for every
/// context fits, parts are counted into one table; otherwise each is fitted and merged in.
/// </summary>
/// <param name="expected">About how many symbols will come.</param>
internal sealed class StreamingFit(string name, ModelOptions options, long expected, Work work)
{
    /// <summary>A sequence of more symbols than this has memory worth using again.</summary>
    public const int LongSequence = 1 << 21;

    // Each kept model is over so many times the size of the next, so few are kept.
    private const int SizeRatio = 2;

    private readonly List<Model> merged = [];
    private (ContextTrie Trie, DenseCounts<long> Counts, Alphabet Alphabet)? table;
    private Sequence? carried;
    private ReadingPlan plan = ReadingPlan.None;
    private long symbols;
    private long scored;

    /// <summary>
    /// The models of sequences that come part by part. Only one that is cut by a part's end needs the stream.
    /// </summary>
    public static IEnumerable<Model> Of(IEnumerable<SequencePart> parts, ModelOptions options, Work work)
    {
        StreamingFit? open = null;
        foreach (SequencePart part in parts)
        {
            if (open is null && part.IsLast)
            {
                if (part.Symbols is not null)
                {
                    yield return Model.Fit(part.Symbols, options, work);
                }

                continue;
            }

            open ??= new StreamingFit(part.Name, options, part.FileSize, work);
            open.Add(part.Symbols, part.StartsInGap);
            if (part.IsLast)
            {
                if (open.symbols > 0)
                {
                    yield return open.Finish();
                }

                open = null;
            }
        }
    }

    /// <summary>
    /// The model of a sequence that nothing else has or needs, whose memory then serves the next file.
    /// </summary>
    public static Model OfWhole(Sequence sequence, ModelOptions options, Work work)
    {
        var model = Model.Fit(sequence, options, work);

        // Any other trie's labels point into the symbols.
        if (model.Posterior.Trie.Complete is not null)
        {
            sequence.Codes.Recycle();
        }

        return model;
    }

    /// <summary>Adds the next part, or null for one with no symbols.</summary>
    private void Add(Sequence? part, bool startsInGap)
    {
        carried = startsInGap ? null : carried;
        if (part is null)
        {
            return;
        }

        symbols += part.SymbolCount;
        plan = part.Plan;
        int known = carried?.Codes.Length ?? 0;
        if (carried is not null)
        {
            part = Pooling.Of(name, [carried, part]);
            part = new Sequence(
                name,
                part.Alphabet,
                part.Codes,
                [new Run(0, part.Runs[1].End, 0), .. part.Runs[2..]],
                0
            )
            {
                EndsInGap = part.EndsInGap,
            };
        }

        var input = TrieInput.Of(part, TreeModel.CheckedDepth(options.Depth), options.PadStart);
        Count(options.PadStart ? input.Slice(known, input.Points) : input, part.Alphabet);

        var end = new Codes();
        int kept = part.EndsInGap ? 0 : Math.Min(options.Depth, part.Runs[^1].Length);
        end.AddRange(part.Codes, part.Codes.Length - kept, kept);
        carried = kept == 0 ? null : new Sequence(name, part.Alphabet, end);
    }

    private void Count(TrieInput input, Alphabet alphabet)
    {
        scored += input.Points;
        if (table?.Alphabet.SameAs(alphabet) == false)
        {
            CloseTable();
        }

        if (!CompleteLayout.Suits(input.Symbols, input.Depth, input.Padded, expected))
        {
            Keep(Model.Of(name, input, PartOptions(alphabet), work.Quiet));
            return;
        }

        if (table is null)
        {
            var trie = new ContextTrie(new CompleteLayout(input.Symbols, input.Depth));
            table = (trie, new DenseCounts<long>(trie.NodeCount, input.Symbols), alphabet);
        }

        CompleteLayout layout = table.Value.Trie.Complete!;
        table.Value.Counts.AddLeaves(layout, LeafCounters.Of(layout, input, work.Quiet));
    }

    /// <summary>Parts are only counted. The prior is tuned once, on the whole.</summary>
    private ModelOptions PartOptions(Alphabet alphabet) => options with { Alphabet = alphabet, Tune = false };

    /// <summary>Merges models of like size, so that no context is copied more than a few times.</summary>
    private void Keep(Model model)
    {
        while (merged.Count > 0 && merged[^1].Posterior.Trie.NodeCount <= SizeRatio * model.Posterior.Trie.NodeCount)
        {
            model = ModelMerger.Merge([merged[^1], model], name, work.Quiet);
            merged.RemoveAt(merged.Count - 1);
        }

        merged.Add(model);
    }

    private void CloseTable()
    {
        if (table is var (trie, counts, alphabet))
        {
            counts.SumUp(trie, work);
            Keep(new Model(name, trie, counts, 0, PartOptions(alphabet), work));
            table = null;
        }
    }

    private Model Finish()
    {
        CloseTable();
        Model model = merged.Count == 1 ? merged[0] : ModelMerger.Merge([.. merged], name, work);
        Scoring.Review(name, model.Alphabet, options.Depth, symbols, scored, work);
        if (options.Tune == true)
        {
            model = model.Reweighed(options, work);
        }

        PriorReview.Run(model, options, work);
        model.SymbolCount = symbols;
        model.Plan = plan;
        if (carried is not null)
        {
            model.Open(carried.In(model.Alphabet).Codes);
        }

        return model;
    }
}
