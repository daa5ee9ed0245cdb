using Bct.Data;

namespace Bct.Reading;

/// <summary>A file, some rows or some values, with their complete plan. Reading them only obeys it.</summary>
/// <param name="fill">Puts the values into cells, and says how they make up sequences. It works once.</param>
/// <param name="unit">What a value's place counts: line, row, object or index.</param>
internal sealed class Contents(string name, ReadingPlan plan, Func<Cells, Arrangement> fill, string unit) : IDisposable
{
    public string Name => name;

    public ReadingPlan Plan => plan;

    /// <summary>About how many symbols to make room for.</summary>
    public long ExpectedSymbols { get; init; }

    /// <summary>If it is a file.</summary>
    public string? Path { get; init; }

    /// <summary>If it is a table.</summary>
    public Rows? Rows { get; init; }

    /// <summary>Makes cases of the groups or rows of one source, if the plan asks for that.</summary>
    public static List<Sequence> Arranged(string name, List<Sequence> parts, ReadingPlan plan, Work work)
    {
        bool isOneLog = plan.Values == ValueKind.Templates && (plan.Now.MayBeOneCase || plan.Now.MeetsModel);
        if (plan is { AsCases: true, IsGrouped: false } && !isOneLog && parts is [{ AsCases: false, RunCount: 1 }])
        {
            work.Warn(
                $"All of {PlainText.Quote(name)} was taken for one case. To tell cases apart, give Import-BctSequence "
                    + "-AsCases the column of their ids in -GroupBy, or -Wide if each row is one."
            );
        }

        return plan.AsCases ? [Cases.Of(name, parts, work)] : parts;
    }

    /// <summary>Its symbols, or the symbols that the options make of its numbers.</summary>
    public List<Sequence> Sequences(ReadOptions options, Work work) =>
        plan.AreNumbers
            ? Arranged(name, Discretizing.Apply(name, Numbers(work), options, work), plan, work)
            : Symbols(work);

    public List<Sequence> Symbols(Work work)
    {
        var cells = new SymbolCells(ExpectedSymbols);
        LogCells? log =
            plan.Values == ValueKind.Symbols
                ? null
                : new LogCells(cells, plan, (Rows as PatternRows)?.Filter ?? LineFilter.For(plan), Path);
        Arrangement arrangement = fill(log ?? (Cells)cells);
        log?.Finish();

        // A given alphabet is of templates, which the masked lines have yet to become.
        ReadingPlan read = log is null ? plan : plan with { Now = plan.Now with { Alphabet = null } };
        List<Sequence> all = Arranged(name, cells.ToSequences(name, arrangement, read, work), plan, work);
        if (log is not null)
        {
            all = all.ConvertAll(shapes => Templates.Apply(shapes, plan.Now.Known, work))
                .ConvertAll(one => one.In(plan.Now.Alphabet ?? one.Alphabet));
        }

        if (all is [{ AsCases: true } cases] && arrangement.TicksOf is { } ticksOf)
        {
            long[] ticks = [.. cells.Filled(arrangement.CellsOf(arrangement.Groups)).Select(ticksOf)];
            long ahead = arrangement.Clock?.Offset ?? 0;
            cases.Waits = Waits.Of(cases, ticks);
            cases.CaseTimes = [.. cases.Runs.Select((run, ends) => Math.Max(ticks[run.Start - ends] + ahead, 0))];
        }

        return all;
    }

    /// <summary>Not yet transformed.</summary>
    public List<Series> Numbers(Work work)
    {
        var cells = new NumberCells(name, plan, unit) { PrefersComma = Rows?.Delimiter == ';' };
        return cells.ToSeries(fill(cells), work);
    }

    public void Dispose() => Rows?.Dispose();
}
