using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Storage;

/// <summary>
/// The content of a saved model. It holds contexts and their data, and nothing of the engine's layout.
/// </summary>
internal static class ModelCodec
{
    private const string Tuning = "tuning";
    private const string Cases = "cases";
    private const string Log = "log";
    private const string Waits = "waits";

    // Bounds that no real model reaches, and that only tell a damaged file. A double counts exactly up to the first.
    private const long MostObservations = 1L << 53;
    private const int MostRivals = 1000;

    public static void Write(PackWriter writer, TreeModel model, Work work)
    {
        writer.Text(model.Name);
        if (model is ConditionalModel conditional)
        {
            writer.Write(conditional.Fitted.Family);
            GivenCodec.Write(writer, conditional);
            return;
        }

        LeafModel leaves = model.Posterior.Leaves;
        writer.Write(leaves.Family);
        writer.Count(model.Depth);
        writer.Optional(model.Posterior.Prior.GivenBeta);
        writer.Optional(model.LastValue);
        writer.Count(model.Posterior.Observations);

        LeafList list = model.ListLeaves(work);
        writer.Codes(list.Text, leaves.Family.Contexts.Arity);
        writer.Codes(model.OpenPast(int.MaxValue), leaves.Family.Contexts.Arity);
        writer.List(
            [.. list.Positions.Select((position, i) => position - (i == 0 ? 0 : list.Positions[i - 1]))],
            step => writer.Count(step)
        );
        foreach (int node in list.Nodes)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            writer.Write(leaves.Family, leaves.Snapshot(node));
        }

        if (model is Model symbols)
        {
            writer.Count(symbols.SymbolCount);
            writer.Write(symbols.Discretizer);
            writer.Sections([
                (Tuning, symbols.Tuned ? section => WriteTuning(section, symbols) : null),
                (Cases, symbols.Variants is { } variants ? section => section.Write(variants, symbols.Alphabet) : null),
                (Log, symbols.Profile is { } profile ? section => section.Write(profile) : null),
                (Waits, symbols.Waits is { } waits ? section => section.Write(waits) : null),
                .. ReadingCodec.Sections(symbols.Plan),
            ]);
        }
        else if (model is ArModel regression)
        {
            writer.Count(regression.Skipped);
            writer.Count((int)regression.Transform);
            writer.Numbers(regression.Recent);
            writer.List(regression.Candidates, candidate =>
            {
                writer.Count(candidate.Order);
                writer.Numbers(candidate.Thresholds);
                writer.Number(candidate.LogEvidence);
            });
            writer.List(regression.Rivals, rival => Write(writer, rival, work));
            ArCodec.WriteSections(writer, regression);
        }
    }

    public static TreeModel Read(PackReader reader, Work work) => Read(reader, isRival: false, work);

    private static void WriteTuning(PackWriter writer, Model model)
    {
        writer.Flag(model.TunedBeta);
        writer.Flag(model.TunedConcentration);
    }

    private static TreeModel Read(PackReader reader, bool isRival, Work work)
    {
        string name = reader.Text();
        LeafFamily family = reader.Family();
        if (family is SymbolFamily { Contexts.Given: [_, ..] } given && !isRival)
        {
            return GivenCodec.Read(reader, given, work);
        }

        int depth = reader.Small(Limits.Depth);
        double? beta = reader.Optional();
        double? lastValue = reader.Optional();
        long observations = reader.Count(MostObservations);
        PackReader.Require(!isRival || family is RegressionFamily, "a rival is not an autoregression");
        (ContextTrie trie, int[] nodes, int openRun) = ReadTrie(reader, family, depth, work);
        IEnumerable<(int Node, Leaf Leaf)> Leaves()
        {
            long left = observations;
            foreach (int node in nodes)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                Leaf leaf = reader.Leaf(family);
                PackReader.Require((left -= leaf.Observations) >= 0, "its leaves hold too many observations");
                yield return (node, leaf);
            }

            PackReader.Require(left == 0 && observations > 0, "its leaves hold too few observations");
        }

        TreeModel model = family is SymbolFamily symbols
            ? ReadSymbols(reader, name, symbols, trie, Leaves(), observations, openRun, beta, work)
            : ReadRegression(reader, name, (RegressionFamily)family, trie, Leaves(), openRun, beta, isRival, work);
        PackReader.Require(double.IsFinite(model.Posterior.LogEvidence), "its numbers are out of range");
        model.LastValue = lastValue;
        if (model is ArModel regression)
        {
            ArCodec.ReadSections(reader, regression);
        }

        return model;
    }

    private static (ContextTrie Trie, int[] Leaves, int OpenRun) ReadTrie(
        PackReader reader,
        LeafFamily family,
        int depth,
        Work work
    )
    {
        ContextAlphabet contexts = family.Contexts;
        Codes text = reader.Codes(contexts.Arity);
        Codes open = reader.Codes(contexts.Arity);
        int marker = contexts.Symbols.Count;
        int firstMarker = Enumerable.Range(0, text.Length).FirstOrDefault(i => text[i] == marker, int.MaxValue);
        int last = -1;
        int[] positions = reader.List(
            () =>
            {
                int position = Math.Max(last, 0) + reader.Small(text.Length);
                PackReader.Require(
                    position > last && position < text.Length && (position >= depth || position > firstMarker),
                    "a context lies outside its text"
                );
                return last = position;
            },
            bytesEach: family is RegressionFamily regression
                ? sizeof(double) * Factor.Size(regression.Design.Columns)
                : 2
        );
        PackReader.Require(
            Enumerable.Range(1, Math.Max(open.Length - 1, 0)).All(i => open[i] != marker)
                && (!contexts.Padded || open.Length == 0 || open.Length >= depth || open[0] == marker),
            "its last run has no start"
        );

        text.AddRange(open, 0, open.Length);
        (ContextTrie trie, int[] leaves) = LeafList.Build(text, positions, marker, depth, contexts.Padded, work);
        return (trie, leaves, trie.KeepEnd(text, open.Length, open.Length));
    }

    private static Model ReadSymbols(
        PackReader reader,
        string name,
        SymbolFamily family,
        ContextTrie trie,
        IEnumerable<(int Node, Leaf Leaf)> leaves,
        long observations,
        int openRun,
        double? beta,
        Work work
    )
    {
        WritableCounts counts = WritableCounts
            .Empty(trie.NodeCount, trie.Symbols, trie.Complete is not null)
            .WithRoomFor(observations);
        foreach ((int node, Leaf leaf) in leaves)
        {
            counts.Add(node, ((SymbolLeaf)leaf).Row);
        }

        counts.SumUp(trie, work);
        var options = new ModelOptions
        {
            Depth = trie.MaxDepth,
            Beta = beta,
            Concentration = family.Concentration,
            Alphabet = family.Alphabet,
            PadStart = trie.Padded,
        };
        long symbolCount = reader.Count();
        Discretizer? discretizer = reader.Discretizer();
        Sections sections = reader.Sections();
        (bool tunedBeta, bool tunedConcentration) = sections.Read(Tuning, section => (section.Flag(), section.Flag()));
        CaseVariants? variants = sections.Read(Cases, section => section.Variants(family.Alphabet));
        ReadingPlan plan = sections.ReadPlan(discretizer) with { AsCases = variants is not null };
        LogProfile? profile = sections.Read(Log, LogCodec.Profile);
        Data.Waits? waits = sections.Read(Waits, LogCodec.Waits);
        sections.Close();
        PackReader.Require(
            family.Alphabet.MarkCount == (variants is null ? 0 : 2),
            "its alphabet does not fit its cases"
        );
        return new Model(name, trie, counts, openRun, options, work)
        {
            SymbolCount = symbolCount,
            Variants = variants,
            Profile = profile,
            Waits = waits,
            Plan = plan,
            TunedBeta = tunedBeta,
            TunedConcentration = tunedConcentration,
        };
    }

    private static ArModel ReadRegression(
        PackReader reader,
        string name,
        RegressionFamily family,
        ContextTrie trie,
        IEnumerable<(int Node, Leaf Leaf)> leaves,
        int openRun,
        double? beta,
        bool isRival,
        Work work
    )
    {
        var table = new FactorTable(family.Table, trie.NodeCount);
        foreach ((int node, Leaf leaf) in leaves)
        {
            table.Merge(node, ((RegressionLeaf)leaf).Node);
        }

        table.SumUp(trie, work);
        int skipped = reader.Small(Limits.Depth);
        Transform transform = reader.Transform();
        double[] recent = reader.Numbers();
        ArCandidate[] candidates = reader.List(
            () => new ArCandidate(reader.Small(ArOptions.HighestOrder), reader.Numbers(), reader.Number()),
            bytesEach: 2 + sizeof(double)
        );
        int order = family.Design.Order;
        PackReader.Require(
            skipped >= Math.Max(trie.MaxDepth, order)
                && recent.Length >= Math.Min(order, trie.Text.Length - openRun)
                && candidates.Length > 0,
            "its last values do not fit its order"
        );

        var posterior = new TreePosterior(
            trie,
            new RegressionLeaves(family, table),
            new TreePrior(trie.Symbols, beta),
            work
        );
        var rivals = new ArModel[reader.Small(isRival ? 0 : MostRivals)];
        for (int i = 0; i < rivals.Length; i++)
        {
            rivals[i] = (ArModel)Read(reader, isRival: true, work);
        }

        return new ArModel(name, posterior, openRun, skipped, ArCandidate.Ranked(candidates))
        {
            Transform = transform,
            Recent = recent,
            Rivals = rivals,
        };
    }
}
