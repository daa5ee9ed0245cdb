using System.Collections;
using Bct.Data;
using Bct.Groups;

namespace Bct.PowerShell.Binding;

/// <summary>Looks a reward up in what a user gave for -Reward.</summary>
internal static class Rewards
{
    public static double Of(object reward, GroupTree tree, object state, string action)
    {
        string name = SymbolText.Of(state);
        object? found = Values.Unwrap(reward) switch
        {
            ScriptBlock script => script.InvokeWithContext(
                null,
                [new PSVariable("State", state), new PSVariable("Action", action)],
                state,
                action
            )
                is [var only]
                ? only
                : null,
            IDictionary table => Entry(table, name) switch
            {
                IDictionary byAction => Entry(byAction, action),
                IList inOrder => inOrder.Count == tree.Groups ? inOrder[tree.GroupNames.IndexOf(action)] : null,
                null => Entry(table, action) is IDictionary byState
                    ? Entry(byState, name)
                    : Entry(table, $"{name},{action}"),
                var same => same,
            },
            _ => throw BctException.Argument(
                "BadReward",
                "-Reward takes a table, or a script block of state and action."
            ),
        };
        return
            Values.Unwrap(found) is IConvertible value
            && SymbolText.Canonical(SymbolText.Of(value is bool flag ? (flag ? 1 : 0) : value)) is { } number
            ? double.Parse(number, System.Globalization.CultureInfo.InvariantCulture)
            : throw BctException.Argument(
                "BadReward",
                $"-Reward gives no single number for the state {PlainText.Quote(name)} and the action "
                    + $"{PlainText.Quote(action)}. The actions are {PlainText.Some(tree.GroupNames)}."
            );
    }

    /// <summary>By the key's text, so that 0 and '0' are one key.</summary>
    private static object? Entry(IDictionary table, string key) =>
        Values.Unwrap(
            table.Keys.Cast<object>().FirstOrDefault(other => SymbolText.Of(other) == key) is { } exact
                ? table[exact]
                : null
        );
}
