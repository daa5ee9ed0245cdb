using Bct.Data;
using Bct.Entropy;
using Bct.Inference;

namespace Bct.Groups;

/// <summary>What a history is worth, and the action that earns it.</summary>
public sealed class PolicyState
{
    internal PolicyState(
        string name,
        string context,
        double value,
        string action,
        ValueList<object> history,
        double[] actionValues
    ) =>
        (Name, Context, Value, Action, History, ActionValues) = (
            name,
            context,
            value,
            action,
            history,
            new ValueList<double>(actionValues)
        );

    public string Name { get; }

    /// <summary>The states so far, the current one first.</summary>
    public string Context { get; }

    /// <summary>The expected discounted reward from here on, acting at best.</summary>
    public double Value { get; }

    /// <summary>The best action; the first of several that tie.</summary>
    public string Action { get; }

    /// <summary>The context's symbols in time order.</summary>
    public ValueList<object> History { get; }

    /// <summary>The value of taking each action now, in the order of the groups.</summary>
    public ValueList<double> ActionValues { get; }
}

/// <summary>Dynamic programming on a group tree whose groups are actions (Belloni and Oliveira, section 6.1).</summary>
public static class Policy
{
    internal const double DefaultDiscount = 0.95;

    // The share of each change that a round takes. Less than all damps a periodic chain, and slows the others.
    private const double Relaxation = 0.8;

    // As shares of the largest reward: when the bounds have met, and, well above that error, when two actions tie.
    private const double Tolerance = 1e-13;
    private const double Tie = 1e-11;

    // Rounds that would shrink any error by this factor leave only rounding.
    private const double Precision = 1e-15;

    /// <summary>
    /// Solves V(x) = max over u of reward(current state, u) + discount E[V(x and the next state)], on the closed tree.
    /// </summary>
    public static IReadOnlyList<PolicyState> Solve(
        GroupTree tree,
        Func<object, string, double> reward,
        double discount = DefaultDiscount,
        Work? work = null
    )
    {
        if (discount is not (>= 0 and < 1))
        {
            throw BctException.Argument(
                "BadDiscount",
                $"-Discount must be at least 0 and below 1; it is {PlainText.Number(discount)}."
            );
        }

        // The reward depends on the current state, so even a tree with no memory is split once.
        int symbols = tree.Alphabet.Count;
        ClosedTree closed = ClosedTree.Of(
            tree.Depth > 0 ? tree.Shape : TreeShape.Grow(symbols, context => context.Count == 0),
            symbols
        ) ?? throw BctException.Limit("TreeTooLarge", "The tree has too many states once it is closed. Lower -Depth.");
        int[][] contexts = [.. Enumerable.Range(0, closed.StateCount).Select(closed.ContextOf)];
        double[][] rewards =
        [
            .. tree.Alphabet.Select(state =>
                tree.GroupNames.Select(action =>
                        reward(state, action) is var value && double.IsFinite(value)
                            ? value
                            : throw BctException.Argument(
                                "BadReward",
                                $"The reward of action {PlainText.Quote(action)} in state '{state}' is not a "
                                    + "finite number."
                            )
                    )
                    .ToArray()
            ),
        ];
        var laws = Array.ConvertAll(contexts, context => tree.After(context).Leaves);

        double ActionValue(int state, int action, double[] values)
        {
            double future = 0;
            foreach ((int symbol, long count) in laws[state][action].Row)
            {
                future += count * values[closed.Next[(state * symbols) + symbol]];
            }

            return rewards[contexts[state][0]][action] + (discount * future / laws[state][action].Observations);
        }

        double size = rewards.Max(row => row.Max(Math.Abs));
        double[] solved = Iterate(closed.StateCount, tree.Groups, ActionValue, discount, size, work ?? Work.None);
        return
        [
            .. contexts
                .Select((context, state) => (context, state))
                .OrderBy(at => at.context, ContextAlphabet.Order)
                .Select(at =>
                {
                    double[] values =
                    [
                        .. Enumerable.Range(0, tree.Groups).Select(action => ActionValue(at.state, action, solved)),
                    ];
                    double best = values.Max();
                    string action = tree.GroupNames[Array.FindIndex(values, value => value >= best - (Tie * size))];
                    return new PolicyState(
                        tree.Name,
                        tree.Family.Contexts.Format(at.context),
                        best,
                        action,
                        tree.Family.Contexts.History(at.context),
                        values
                    );
                }),
        ];
    }

    /// <summary>
    /// Value iteration. The true values lie between the last ones plus discount / (1 - discount) times the least and
    /// the greatest change (MacQueen, 1966), which closes in much faster than the values themselves. Each round keeps a
    /// share of the old values, or the bounds of a periodic chain would not close.
    /// </summary>
    private static double[] Iterate(
        int states,
        int actions,
        Func<int, int, double[], double> actionValue,
        double discount,
        double size,
        Work work
    )
    {
        double[] values = new double[states];
        double[] next = new double[states];
        for (double round = 0, most = Math.Log(Precision) / Math.Log(1 - (Relaxation * (1 - discount))); ; round++)
        {
            work.Report("Solving for the best actions", round, most);
            double least = double.PositiveInfinity;
            double greatest = double.NegativeInfinity;
            for (int state = 0; state < states; state++)
            {
                next[state] = double.NegativeInfinity;
                for (int action = 0; action < actions; action++)
                {
                    next[state] = Math.Max(next[state], actionValue(state, action, values));
                }

                (least, greatest) = (
                    Math.Min(least, next[state] - values[state]),
                    Math.Max(greatest, next[state] - values[state])
                );
            }

            if (greatest - least <= Tolerance * size || round >= most)
            {
                return Array.ConvertAll(next, value => value + (discount / (1 - discount) * (least + greatest) / 2));
            }

            for (int state = 0; state < states; state++)
            {
                values[state] += Relaxation * (next[state] - values[state]);
            }
        }
    }
}
