using System.Globalization;

namespace Bct.Data;

/// <summary>
/// Makes sequences of cases, in which each run is one whole case with an id, and ends in the end symbol.
/// </summary>
internal static class Cases
{
    /// <summary>
    /// The cases of all these. One that is not of cases yet is a case for each stretch that was pooled in it.
    /// </summary>
    public static Sequence Of(string name, IReadOnlyList<Sequence> parts, Work work)
    {
        if (Templates.Join(parts, shapes => Of(name, shapes, work), work) is { } log)
        {
            return log;
        }

        Alphabet alphabet = Pooling.Union([.. parts.Select(part => part.Alphabet)]).WithEnd();
        var codes = new Codes();
        var runs = new List<Run>();
        var ids = new List<string>();
        var given = new List<(string Name, GivenValues[] Given)>();
        (Alphabet? From, int[] Codes) map = (null, []);
        foreach (Sequence part in parts)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            map = part.Alphabet == map.From ? map : (part.Alphabet, part.Alphabet.MapTo(alphabet));
            int first = runs.Count;
            AddCases(part, map.Codes, alphabet.End, codes, runs);
            given.Add((part.Name, part.AsCases ? part.Given : GivenValues.At(part.Given, Rows(runs, first))));
            ids.AddRange(part.CaseIds ?? IdsOf(part.Name, runs.Count - first));
        }

        long dropped = parts.Where(part => !part.AsCases).Sum(part => part.MissingCount);
        if (dropped > 0)
        {
            work.Warn(
                $"{dropped:N0} event{(dropped == 1 ? " is" : "s are")} missing in {PlainText.Quote(name)}, and each "
                    + "case goes on as if they had not happened. If such a value names an event, list it in -Alphabet."
            );
        }

        return new Sequence(name, alphabet, codes, [.. runs], parts.Sum(part => part.MissingCount))
        {
            CaseIds = [.. ids],
            Given = GivenValues.Joined(given),
            Plan = ReadingPlan.Joined([.. parts.Select(part => (part.Name, part.Plan))]) with { AsCases = true },
            EndsInGap = true,
            Excerpt = LogExcerpt.Joined(parts.Select(part => part.Excerpt)),
            Waits = Waits.Sum(parts.Select(part => part.Waits)),
            CaseTimes = parts.All(part => part.CaseTimes is not null)
                ? [.. parts.SelectMany(part => part.CaseTimes!)]
                : null,
        };
    }

    /// <summary>The cases of some logs, named by the folder of the first.</summary>
    public static Sequence OfLogs(IReadOnlyList<Sequence> logs, Work work)
    {
        string? folder = Path.GetFileName(Path.GetDirectoryName(logs[0].PlaceOf(0)?.Path));
        return Of(logs.Count > 1 && folder is [_, ..] ? folder : logs[0].Name, logs, work);
    }

    /// <summary>The id of each run of a sequence that must be of cases.</summary>
    public static string[] IdsOf(Sequence sequence) =>
        sequence.CaseIds
        ?? throw BctException.Argument(
            "NotCases",
            $"-ByCase needs cases, and {PlainText.Quote(sequence.Name)} has none. Read it, "
                + "and the data of any model that it is set against, with -AsCases."
        );

    /// <summary>The id of a case that has none but its place, counted from 0.</summary>
    public static string Numbered(int place) => (place + 1).ToString(CultureInfo.InvariantCulture);

    private static IEnumerable<string> IdsOf(string name, int count) =>
        count == 1 ? [name] : Enumerable.Range(0, count).Select(Numbered);

    /// <summary>The event of each symbol of the cases from one on. An end has the row of the event before it.</summary>
    private static IEnumerable<int> Rows(List<Run> cases, int first)
    {
        for (int i = first, row = 0; i < cases.Count; i++)
        {
            for (int left = cases[i].Length; left > 0; left--)
            {
                yield return left > 1 ? row++ : row - 1;
            }
        }
    }

    /// <summary>Runs that a missing value parts are one case; runs that touch were pooled, and are two.</summary>
    private static void AddCases(Sequence part, int[] map, int end, Codes codes, List<Run> runs)
    {
        int start = codes.Length;
        for (int i = 0; i < part.Runs.Length; i++)
        {
            Run run = part.Runs[i];
            for (int position = run.Start; position < run.End; position++)
            {
                codes.Add(map[part.Codes[position]]);
            }

            if (i + 1 < part.Runs.Length && part.Runs[i + 1].Origin > run.Origin + run.Length)
            {
                continue;
            }

            if (!part.AsCases)
            {
                codes.Add(end);
            }

            runs.Add(new Run(start, codes.Length - start, start));
            start = codes.Length;
        }
    }
}
