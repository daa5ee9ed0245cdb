using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Groups;

/// <summary>A context that occurs in every group, often enough to take part in a comparison.</summary>
internal sealed class GroupNode(SymbolLeaf[] leaves, double[] frequencies, double allowance)
{
    /// <summary>By group.</summary>
    public SymbolLeaf[] Leaves => leaves;

    public double[] Frequencies => frequencies;

    public double Allowance => allowance;

    public List<(int Symbol, GroupNode Child)> Children { get; } = [];

    /// <summary>Its subtree is the nodes from Start up to End, when they are listed parents first.</summary>
    public int Start { get; set; }

    public int End { get; set; }

    public bool IsKept { get; set; }
}

/// <summary>The approximate group context tree of Belloni and Oliveira (2017).</summary>
public static class GroupSelector
{
    private const string Activity = "Comparing contexts";

    // Counting so deep is cheap, and saves short groups a second count.
    private const int LeastDepth = 4;

    // What a compared context holds for each group and symbol, about.
    private const long BytesPerCell = 40;

    // So that rounding never rules out a pair that lies on the bound.
    private const double Rounding = 1e-12;

    /// <summary>One tree for sequences that each have their own probabilities.</summary>
    public static GroupTree Select(IReadOnlyList<Sequence> groups, GroupOptions? options = null, Work? work = null)
    {
        options = (options ?? new GroupOptions()).Checked();
        Pooling.Shared([.. groups.Select(group => (group.Name, group.Discretizer))]);
        Alphabet alphabet = Pooling.Union([.. groups.Select(group => group.AlphabetFor(options.Alphabet))]);
        string[] names = [.. groups.Select(group => group.Name)];
        names = names.Distinct().Count() == names.Length ? names : [.. names.Select((name, i) => $"{name} {i + 1}")];
        return Select(
            names,
            [.. groups.Select(group => TrieInput.Of(group.In(alphabet), options.Depth, padded: true))],
            alphabet,
            options,
            work ?? Work.None
        );
    }

    /// <summary>
    /// One tree for a log of states in which the group of each step is the action taken in the state before it.
    /// </summary>
    public static GroupTree Select(Sequence states, Sequence actions, GroupOptions? options = null, Work? work = null)
    {
        options = (options ?? new GroupOptions()).Checked();
        long rows = states.SymbolCount + states.MissingCount;
        long actionRows = actions.SymbolCount + actions.MissingCount;
        if (actionRows != rows && actionRows != rows - 1)
        {
            throw BctException.Argument(
                "LengthMismatch",
                $"There are {rows:N0} states but {actionRows:N0} actions. "
                    + "Give the action taken in each state, in the same order."
            );
        }

        Alphabet alphabet = states.AlphabetFor(options.Alphabet);
        var all = TrieInput.Of(states.In(alphabet), options.Depth, padded: true);
        List<Stretch>[] steps = [.. actions.Alphabet.Select(_ => new List<Stretch>())];
        var origins = new OriginCursor(states.Runs, padded: true);
        int run = 0;
        foreach (int position in all.Scored.SelectMany(stretch => Enumerable.Range(stretch.Start, stretch.Length - 1)))
        {
            long row = origins.At(position);
            while (run < actions.Runs.Length && actions.Runs[run].Origin + actions.Runs[run].Length <= row)
            {
                run++;
            }

            if (run < actions.Runs.Length && actions.Runs[run].Origin <= row)
            {
                steps[actions.Codes[actions.Runs[run].Start + (int)(row - actions.Runs[run].Origin)]]
                    .Add(new Stretch(position + 1, position + 2));
            }
        }

        int[] taken = [.. Enumerable.Range(0, steps.Length).Where(action => steps[action].Count > 0)];
        return taken.Length > 0
            ? Select(
                [.. taken.Select(action => actions.Alphabet.Texts[action])],
                [.. taken.Select(action => all with { Scored = [.. steps[action]] })],
                alphabet,
                options,
                work ?? Work.None
            )
            : throw BctException.BadData(
                "TooShort",
                "The log has no step from one state to the next with a known action."
            );
    }

    private static GroupTree Select(
        string[] names,
        TrieInput[] inputs,
        Alphabet alphabet,
        GroupOptions options,
        Work work
    )
    {
        var confidence = new ConfidenceRadii(options, alphabet.Count, inputs.Length, inputs.Max(input => input.Points));
        if (options.Radius == GroupRadius.Average && options.Norm > 1)
        {
            work.Warn(
                "-Radius Average bounds only the mean distance over groups. For the guarantee of -Delta, "
                    + "use it with -Norm 1."
            );
        }

        // Only frequent contexts are compared, so the groups are first counted to the depth at which most contexts turn
        // rare.
        var family = new SymbolFamily(new ContextAlphabet(alphabet, padded: false), ModelOptions.DefaultConcentration);
        int likely = (int)Math.Log(inputs.Min(input => input.Points) + 1, Math.Max(alphabet.Count, 2)) - 1;
        int depth = Math.Min(options.Depth, Math.Max(likely, LeastDepth));
        (List<GroupNode> nodes, int deepest) = Comparable(Count(inputs, depth, work), family, confidence, work);
        if (deepest == depth && depth < options.Depth)
        {
            (nodes, _) = Comparable(Count(inputs, options.Depth, work), family, confidence, work);
        }

        if (alphabet.Count == 1)
        {
            work.Warn(Scoring.OneSymbol(names[0], alphabet));
        }
        else if (nodes.Count == 1 && options.Depth > 0)
        {
            int shortest = Array.IndexOf(inputs, inputs.MinBy(input => input.Points));
            work.Warn(
                "No context occurs often enough in every group to be compared, so the tree is the root for "
                    + $"lack of data. The shortest group, {PlainText.Quote(names[shortest])}, "
                    + $"has {inputs[shortest].Points:N0} symbols. Leave out short groups, or lower -RadiusScale."
            );
        }

        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            work.Report(Activity, nodes.Count - i, nodes.Count);
            nodes[i].End = nodes[i].Children.Select(child => child.Child.End).Append(i + 1).Max();
            KeepDiffering(nodes[i], nodes, confidence, work);
        }

        return GroupTree.Of(names, family, nodes[0]);
    }

    private static (ContextTrie Trie, CountTable Counts)[] Count(TrieInput[] inputs, int depth, Work work)
    {
        var tries = new (ContextTrie Trie, CountTable Counts)[inputs.Length];
        Cores.For(inputs.Length, group =>
        {
            work.Report("Counting each group", group, inputs.Length);
            tries[group] = CountTable.Build(inputs[group] with { Depth = depth }, work.Quiet);
        });
        return tries;
    }

    /// <summary>
    /// Walks all the groups' tries together, parents first. No distance exceeds 1, so a context whose allowance
    /// reaches 1 can decide no comparison, nor can any below it.
    /// </summary>
    private static (List<GroupNode> Nodes, int Deepest) Comparable(
        (ContextTrie Trie, CountTable Counts)[] tries,
        SymbolFamily family,
        ConfidenceRadii confidence,
        Work work
    )
    {
        var nodes = new List<GroupNode>();
        int deepest = 0;
        var seen = new List<(int Symbol, int Node)>();
        var pending = new Stack<(GroupNode? Parent, int Symbol, Place[] Places, double[] Radii)>([
            (null, 0, Array.ConvertAll(tries, group => group.Trie.RootPlace), new double[tries.Length]),
        ]);
        while (pending.TryPop(out var at))
        {
            work.Report(Activity, 0, 1);
            SymbolLeaf[] leaves =
            [
                .. tries.Select((group, i) => new SymbolLeaf(family, group.Counts.Row(at.Places[i].Node))),
            ];
            double[] radii = [.. leaves.Select((leaf, i) => confidence.Radius(leaf, at.Radii[i]))];
            double allowance = confidence.Allowance(radii);
            if (at.Parent is not null && allowance >= 1)
            {
                continue;
            }

            Limits.RequireMemory(
                BytesPerCell * nodes.Count * tries.Length * family.Width,
                "Comparing so many contexts",
                "Lower -Depth or raise -RadiusScale."
            );
            var node = new GroupNode(leaves, [.. leaves.SelectMany(leaf => leaf.Frequencies())], allowance)
            {
                Start = nodes.Count,
            };
            nodes.Add(node);
            deepest = Math.Max(deepest, at.Places[0].Depth);
            at.Parent?.Children.Add((at.Symbol, node));
            tries[0].Trie.SeenChildren(at.Places[0], seen);
            foreach ((int symbol, _) in seen.Where(child => child.Symbol < family.Width))
            {
                Place[] places = [.. tries.Select((group, i) => group.Trie.Child(at.Places[i], symbol))];
                if (Array.TrueForAll(places, place => place.Node >= 0))
                {
                    pending.Push((node, symbol, places, radii));
                }
            }
        }

        return (nodes, deepest);
    }

    /// <summary>
    /// Keeps each child with a context below it that differs from another below the parent. By the triangle inequality
    /// two can differ only if their distances from the parent, less their allowances, sum to more than 0.
    /// </summary>
    private static void KeepDiffering(GroupNode parent, List<GroupNode> nodes, ConfidenceRadii confidence, Work work)
    {
        (GroupNode Node, double Excess)[]? byExcess = null;
        foreach ((_, GroupNode child) in parent.Children)
        {
            if (!child.IsKept)
            {
                byExcess ??=
                [
                    .. nodes
                        .GetRange(parent.Start, parent.End - parent.Start)
                        .Select(node =>
                            (node, confidence.Distance(node.Frequencies, parent.Frequencies) - node.Allowance)
                        )
                        .OrderByDescending(pair => pair.Item2),
                ];
                child.IsKept = byExcess
                    .Where(one => one.Node.Start >= child.Start && one.Node.Start < child.End)
                    .Any(one =>
                    {
                        work.Cancellation.ThrowIfCancellationRequested();
                        return byExcess
                            .TakeWhile(other => one.Excess + other.Excess > -Rounding)
                            .Any(other =>
                                confidence.Distance(one.Node.Frequencies, other.Node.Frequencies)
                                > one.Node.Allowance + other.Node.Allowance
                            );
                    });
            }

            parent.IsKept |= child.IsKept;
        }
    }
}
