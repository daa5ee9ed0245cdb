using Bct.Data;
using Bct.Inference;

namespace Bct.Pairs;

/// <summary>
/// Gives logs the same symbols before they are compared. One log may name a user where another has a mask, and a line
/// would then fit only one of them.
/// </summary>
internal static class SharedTemplates
{
    /// <param name="items">Sequences and models; those that are no logs stay as they are.</param>
    /// <param name="references">So many come first, and only their templates are grouped.</param>
    public static object[] Apply(IReadOnlyList<object> items, int references, Work work)
    {
        static string[] TemplatesOf(object item) =>
            item switch
            {
                Model { Plan.Values: ValueKind.Templates } model => model.Alphabet.OwnTexts,
                Sequence { Shapes: not null } log => log.Alphabet.OwnTexts,
                _ => [],
            };
        Dictionary<string, string> common = Templates.Common(items.Take(references).SelectMany(TemplatesOf), work);
        if (common.Count == 0)
        {
            return [.. items];
        }

        var known = Alphabet.Sorted(common.Values);
        return
        [
            .. items.Select(item =>
                item switch
                {
                    Sequence { Shapes: { } shapes } => Settled(Templates.Apply(shapes, known, work)),
                    Model { Plan.Values: ValueKind.Templates } model => Regrouped(model, common, work),
                    _ => item,
                }
            ),
        ];
    }

    /// <summary>Without its masked lines, so that no single model groups them again.</summary>
    private static Sequence Settled(Sequence log) =>
        log.Mapped(log.Alphabet, [.. Enumerable.Range(0, log.Alphabet.Count)], null);

    private static Model Regrouped(Model model, Dictionary<string, string> common, Work work)
    {
        string[] templates = Array.ConvertAll(model.Alphabet.OwnTexts, text => common[text]);
        if (templates.SequenceEqual(model.Alphabet.OwnTexts))
        {
            return model;
        }

        Alphabet alphabet = Alphabet.Sorted(templates).WithMarks(model.Alphabet.MarkCount);
        int[] codes =
        [
            .. templates.Select(alphabet.CodeOf),
            .. Enumerable.Range(alphabet.OwnCount, alphabet.MarkCount),
        ];
        return ModelJoin.Of([model], model.Name, model.Recipe with { Alphabet = alphabet }, work.Quiet, _ => codes);
    }
}
