using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Storage;

namespace Bct.Watching;

/// <summary>
/// Turns the items of a stream into what a baseline is a model of, and hands them to its kind of detector.
/// </summary>
internal sealed class StreamDetector
{
    private readonly ReadingPlan plan;
    private readonly Transform transform;
    private readonly Alphabet? alphabet;
    private readonly SymbolStream? splitter;
    private readonly ValueStream? values;
    private readonly SymbolDetector? symbols;
    private readonly LogDetector? log;
    private readonly LogStream? lines;
    private readonly Cadence? cadence;
    private long? lastTime;
    private double last = double.NaN;

    public StreamDetector(TreeModel baseline, ReadingPlan plan, WatchOptions options, Work work)
    {
        this.plan = plan;
        transform = (baseline as ArModel)?.Transform ?? plan.Discretizer?.Transform ?? Transform.None;
        switch (baseline)
        {
            case ArModel series:
                (values, cadence) = (new ValueStream(series, options, work), series.Ending.Cadence);
                break;
            case Model { Profile: { } profile }:
                (log, lines) = (new LogDetector(profile, options), new LogStream(plan));
                break;
            default:
                RequireWatchable((Model)baseline);
                alphabet = ((Model)baseline).Alphabet;
                symbols = new SymbolDetector((Model)baseline, options, work);
                splitter = new SymbolStream(plan, alphabet);
                break;
        }
    }

    public bool IsOfLog => log is not null;

    /// <summary>Whether an item can be a symbol, or several. A line of a table cannot.</summary>
    public bool Knows(string text) => alphabet?.CodeOf(text) >= 0;

    /// <summary>What comes next may not follow what came last.</summary>
    public void Resume()
    {
        last = double.NaN;
        values?.Resume();
        symbols?.Break();
    }

    public Alert? Judge(StreamItem item)
    {
        if (lines is not null)
        {
            return lines.ShapeOf(item.Text ?? "", out ReadOnlySpan<byte> message) is { } shape
                ? log!.Judge(shape, message)
                : null;
        }

        if (!plan.AreNumbers)
        {
            return OfText(item.Text);
        }

        // There is no change across absent rows.
        last =
            (lastTime, item.Time) is ({ } before, { } now) && TimeAxis.Absent(cadence, before, now) > 0
                ? double.NaN
                : last;
        lastTime = item.Time;
        double value = Transformed(item.Number ?? double.NaN);
        return values is not null ? values.Judge(value, item.Time)
            : double.IsNaN(value) ? OfSymbol(null)
            : plan.Discretizer?.Thresholds is { } thresholds
                ? OfSymbol(alphabet!.Texts[Discretizer.SymbolOf(thresholds, value)])
            : OfSymbol(Discretizer.Rounded(value));
    }

    private static void RequireWatchable(Model baseline)
    {
        string? fault = baseline switch
        {
            { AsCases: true } => "is of whole cases, which a stream mixes. Check them with Find-BctAnomaly -ByCase",
            { Discretizer.BinWidth: not null } => "is of binned event times. Check them with Find-BctAnomaly",
            { Plan.Values: ValueKind.Templates } =>
                "is of a log, but holds no counts of its stretches. Fit it again from the log",
            _ => null,
        };
        if (fault is not null)
        {
            throw BctException.Argument("BadBaseline", $"The baseline {PlainText.Quote(baseline.Name)} {fault}.");
        }
    }

    private double Transformed(double value)
    {
        (double before, last) = (last, value);
        if (transform == Transform.None || double.IsNaN(value))
        {
            return value;
        }

        double change = double.IsNaN(before) ? before : transform.Apply(before, value);
        return double.IsNaN(before) || double.IsFinite(change)
            ? change
            : throw BctException.BadData(
                "TransformUndefined",
                $"{transform} is not defined from {SymbolText.Of(before)} to {SymbolText.Of(value)}."
            );
    }

    /// <summary>A line of characters or tokens holds several symbols. Its gravest alarm stands for it.</summary>
    private Alert? OfText(string? text)
    {
        if (text is null || Knows(text))
        {
            return OfSymbol(text);
        }

        Alert? mostSevere = null;
        foreach (string? symbol in splitter!.SymbolsIn(text))
        {
            mostSevere = OfSymbol(symbol) ?? mostSevere;
        }

        return mostSevere;
    }

    private Alert? OfSymbol(string? symbol)
    {
        if (symbol is null)
        {
            symbols!.Break();
            return null;
        }

        return symbols!.Judge(symbol);
    }
}
