using System.Runtime.CompilerServices;

namespace Bct.Data;

/// <summary>
/// Makes a log's symbols from its shapes. A template is its symbol's text, so an alphabet is all that a baseline needs
/// to give a later log the same symbols.
/// </summary>
/// <remarks>
/// A message passes <see cref="LineFilter"/>, <see cref="NumberMask"/> and <see cref="LogMasks"/> to become a shape.
/// <see cref="TemplateMiner"/> then groups the shapes.
/// </remarks>
internal static class Templates
{
    // The groups of a file share an alphabet, which is then mined once.
    private static readonly ConditionalWeakTable<Alphabet, Assignment> Latest = [];

    /// <param name="shapes">A sequence whose symbols are masked lines.</param>
    /// <param name="known">Templates to use wherever they fit.</param>
    public static Sequence Apply(Sequence shapes, Alphabet? known, Work work)
    {
        if (!Latest.TryGetValue(shapes.Alphabet, out Assignment? assignment) || assignment.Known != known)
        {
            string[] templates = shapes.Plan.Layout is { Style: LogStyle.Access }
                ? shapes.Alphabet.OwnTexts
                : Assign(shapes.Alphabet.OwnTexts, known?.OwnTexts ?? [], work);
            Alphabet alphabet = Alphabet.Sorted(templates).WithMarks(shapes.Alphabet.MarkCount);
            int[] marks = [.. Enumerable.Range(alphabet.OwnCount, alphabet.MarkCount)];
            assignment = new Assignment(known, alphabet, [.. templates.Select(alphabet.CodeOf), .. marks]);
            Latest.AddOrUpdate(shapes.Alphabet, assignment);
        }

        return shapes.Mapped(assignment.Alphabet, assignment.Map, shapes);
    }

    /// <summary>
    /// Logs that were read apart, joined by their shapes and grouped again; null if some part is no log.
    /// </summary>
    public static Sequence? Join(IReadOnlyList<Sequence> parts, Func<Sequence[], Sequence> join, Work work)
    {
        if (parts.Any(part => part.Shapes is null))
        {
            return null;
        }

        Alphabet? shared = parts.All(part => part.Alphabet.SameAs(parts[0].Alphabet)) ? parts[0].Alphabet : null;
        return Apply(join([.. parts.Select(part => part.Shapes!)]), shared, work);
    }

    /// <summary>
    /// For templates that were found apart, the widest one that stands for each once they are grouped together. Their
    /// order makes no difference.
    /// </summary>
    public static Dictionary<string, string> Common(IEnumerable<string> templates, Work work)
    {
        string[] texts = [.. templates.Distinct()];
        ILookup<string, LogShape> mined = Index(TemplateMiner.Templates(texts, work));
        return texts.ToDictionary(
            text => text,
            text =>
            {
                var shape = LogShape.Parse(text);
                return (mined[shape.Skeleton].LastOrDefault(template => template.Covers(shape)) ?? shape).ToString();
            }
        );
    }

    /// <summary>Finds the one of some templates that a shape fits, or null.</summary>
    public static Func<string, string?> Finder(IEnumerable<string> templates)
    {
        ILookup<string, LogShape> index = Index(templates.Select(LogShape.Parse));
        return shape => Best(index, LogShape.Parse(shape))?.ToString();
    }

    /// <summary>The template of each shape. A known one is never widened: a line fits it, or is new.</summary>
    private static string[] Assign(string[] texts, string[] known, Work work)
    {
        ILookup<string, LogShape> old = Index(known.Select(LogShape.Parse));
        LogShape[] shapes = Array.ConvertAll(texts, LogShape.Parse);
        string?[] templates = Array.ConvertAll(shapes, shape => Best(old, shape)?.ToString());
        string[] left = [.. texts.Where((_, i) => templates[i] is null)];
        ILookup<string, LogShape> mined = Index(left.Length == 0 ? [] : TemplateMiner.Templates(left, work));
        for (int i = 0; i < shapes.Length; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            templates[i] ??= (Best(mined, shapes[i]) ?? shapes[i]).ToString();
        }

        return templates!;
    }

    private static ILookup<string, LogShape> Index(IEnumerable<LogShape> templates) =>
        templates
            .OrderByDescending(template => template.LiteralCount)
            .ThenBy(template => template.ToString(), StringComparer.Ordinal)
            .ToLookup(template => template.Skeleton);

    private static LogShape? Best(ILookup<string, LogShape> templates, LogShape shape) =>
        templates[shape.Skeleton].FirstOrDefault(template => template.Covers(shape));

    private sealed record Assignment(Alphabet? Known, Alphabet Alphabet, int[] Map);
}
