using System.Runtime.InteropServices;
using Bct.Data;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>
/// Judges symbols one by one, by Page's cumulative sums of log likelihood ratios against the baseline: for each rate of
/// fault, and for the habits of the last window of symbols. After a lasting change, a model of the symbols since then
/// takes the baseline's place.
/// </summary>
internal sealed class SymbolDetector
{
    private const int Unlikely = 1;
    private const int New = 2;

    // The habits of the window start from the baseline's law, with the weight of so many symbols.
    private const double HabitStrength = 2;

    private readonly Model baseline;
    private readonly WatchOptions options;
    private readonly Work work;
    private readonly Incident incident;
    private readonly NewKinds kinds;
    private readonly double threshold;

    // The last is of the habits.
    private readonly double[] sums = new double[BaselineLaw.FaultRates.Length + 1];
    private readonly Queue<string> memory = new();
    private readonly Queue<(int Before, int Symbol)> window = new();
    private readonly Dictionary<(int Before, int Symbol), int> pairs = [];
    private Model model;
    private BaselineLaw law;
    private Codes text = new();
    private long changedAt = -1;
    private long nextFit = long.MaxValue;

    // Real streams come in bursts. Each that passes doubles what the habits must show, until it is forgotten.
    private double leniency = 1;
    private long lastBurst;
    private bool isBurst;

    public SymbolDetector(Model baseline, WatchOptions options, Work work)
    {
        (this.baseline, this.options, this.work, model) = (baseline, options, work, baseline);

        // The habits take a window to show a change, and must not then tell it again.
        incident = new Incident(options, quiet: options.Window);
        kinds = new NewKinds(incident, options);
        law = new BaselineLaw(baseline, work);
        threshold = RatioScan.Threshold(sums.Length, options.Per, options.Alpha);
    }

    /// <summary>No context reaches across this point.</summary>
    public void Break() => text = text.Length == 0 ? text : new Codes();

    public Alert? Judge(string symbol)
    {
        Learn();
        int code = baseline.Alphabet.CodeOf(symbol);
        symbol = code >= 0 ? baseline.Alphabet.Texts[code] : symbol;
        bool isNew = code < 0 && kinds.IsNew(symbol);
        memory.Enqueue(symbol);
        if (memory.Count > Incident.Memory)
        {
            memory.Dequeue();
        }

        code = model == baseline ? code : model.Alphabet.CodeOf(symbol);
        if (code >= 0)
        {
            return Weigh(code);
        }

        Break();
        return isNew && options.NewSymbol is null or NewSymbolRule.Fail
            ? incident.Raises(New)
                ? new Alert(double.PositiveInfinity, $"{PlainText.Quote(symbol)} never occurs in the baseline.")
                : null
            : WeighNewSymbol(symbol);
    }

    private void Learn()
    {
        if (incident.Advance())
        {
            if (incident.IsLasting)
            {
                kinds.Accept();
                (changedAt, nextFit) = (incident.Start, 0);
            }
            else if (isBurst && !options.Fixed)
            {
                (leniency, lastBurst) = (2 * leniency, incident.Count);
            }

            incident.Close();
            Array.Clear(sums);
            isBurst = false;
        }

        leniency = incident.Count - lastBurst > Incident.Memory ? 1 : leniency;
        if (incident.Count >= nextFit && !incident.IsOpen)
        {
            Refit();
        }
    }

    /// <summary>It is fitted again each time that its data has doubled, until the memory is full.</summary>
    private void Refit()
    {
        string[] symbols = [.. memory.TakeLast((int)Math.Min(incident.Count - changedAt, Incident.Memory))];
        var alphabet = Alphabet.Sorted(symbols.Union(baseline.Alphabet.Texts));
        var sequence = new Sequence(baseline.Name, alphabet, Codes.Of(symbols.Select(alphabet.CodeOf)));
        int depth = Math.Min(Math.Min(baseline.Depth, ModelOptions.DefaultDepth), symbols.Length / 2);
        model = Model.Fit(sequence, new ModelOptions { Depth = depth, Tune = true }, work.Quiet);
        law = new BaselineLaw(model, work);
        text = Codes.Of(symbols.TakeLast(depth).Select(alphabet.CodeOf));
        window.Clear();
        pairs.Clear();
        nextFit = symbols.Length < Incident.Memory ? incident.Count + symbols.Length : long.MaxValue;
    }

    private Alert? Weigh(int symbol)
    {
        if (text.Length >= Incident.Memory + model.Depth)
        {
            text = Codes.Of(text.ToArray(Incident.Memory, model.Depth));
        }

        int known = Math.Min(text.Length, model.Depth);
        int before = text.Length > 0 ? text[text.Length - 1] : -1;
        text.Add(symbol);
        double probability = law.Probability(text, text.Length - 1, known);
        bool isUnlikely = false;
        for (int fault = 0; fault < sums.Length - 1; fault++)
        {
            isUnlikely |= Passes(fault, law.LogRatio(symbol, probability, BaselineLaw.FaultRates[fault]), threshold);
        }

        double score = sums.Max();
        bool isHabit = Passes(
            sums.Length - 1,
            Math.Log(Habit(before, symbol, probability) / probability),
            leniency * threshold
        );
        isBurst |= isHabit;
        if (!((isUnlikely || isHabit) && incident.Raises(Unlikely)))
        {
            return null;
        }

        string Quoted(int code) => PlainText.Quote(model.Alphabet.Texts[code]);
        string after = before < 0 ? "At the start" : $"After {Quoted(before)}";
        string chance = PlainText.Number(probability, 2);
        return new Alert(
            Math.Max(score, sums[^1]),
            isUnlikely
                ? $"{after} came {Quoted(symbol)}, which had probability {chance}."
                : $"{after}, {Quoted(symbol)} keeps coming, though it has probability {chance}."
        );
    }

    /// <summary>
    /// Under Judge, a symbol that the model lacks is as unlikely as the baseline's own new ones were.
    /// </summary>
    private Alert? WeighNewSymbol(string symbol)
    {
        if (options.NewSymbol == NewSymbolRule.Ignore)
        {
            return null;
        }

        bool isUnlikely = false;
        for (int fault = 0; fault < sums.Length - 1; fault++)
        {
            double rate = BaselineLaw.FaultRates[fault];
            isUnlikely |= Passes(fault, Math.Log(1 - rate + (rate / 2 / law.NewRate)), threshold);
        }

        return isUnlikely && incident.Raises(Unlikely)
            ? new Alert(sums.Max(), $"Symbols that the baseline lacks keep coming, such as {PlainText.Quote(symbol)}.")
            : null;
    }

    /// <summary>
    /// A sum fades over a window, and starts no higher than its limit, so that it comes back soon after a fault. Both
    /// only lower it, so the bound on false alarms holds.
    /// </summary>
    private bool Passes(int alternative, double logRatio, double limit)
    {
        ref double sum = ref sums[alternative];
        sum = Math.Max((Math.Min(sum, limit) * (1 - (1.0 / options.Window))) + logRatio, 0);
        return sum > limit;
    }

    /// <summary>
    /// The symbol's probability by what followed the one before it in the window, which it then joins.
    /// </summary>
    private double Habit(int before, int symbol, double probability)
    {
        // The total after a symbol is kept as that of a pair with -1.
        int Count(int first, int second, int change)
        {
            int now = CollectionsMarshal.GetValueRefOrAddDefault(pairs, (first, second), out _) += change;
            if (now == 0)
            {
                pairs.Remove((first, second));
            }

            return now;
        }

        double habit =
            (Count(before, symbol, 1) - 1 + (HabitStrength * probability)) / (Count(before, -1, 1) - 1 + HabitStrength);
        window.Enqueue((before, symbol));
        if (window.Count > options.Window && window.Dequeue() is var (first, second))
        {
            Count(first, second, -1);
            Count(first, -1, -1);
        }

        return habit;
    }
}
