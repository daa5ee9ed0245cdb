using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Autoregression;

/// <summary>
/// The exact posterior over all context trees with an autoregression at each leaf, given a real-valued series.
/// </summary>
public sealed class ArModel : TreeModel
{
    internal const int RecentKept = 40;

    /// <summary>Beyond this, a sum of squares could overflow.</summary>
    internal const double LargestValue = 1e100;

    /// <param name="candidates">Null when it is its own only candidate.</param>
    internal ArModel(string name, TreePosterior posterior, int openRun, int skipped, ArCandidate[]? candidates)
        : base(posterior, openRun)
    {
        candidates ??= ArCandidate.Ranked([new ArCandidate(Order, Family.Thresholds, LogEvidence)]);
        Array.ForEach(candidates, candidate => candidate.Name = name);
        Name = name;
        Skipped = skipped;
        Candidates = new CandidateList(candidates);
    }

    public override string Name { get; }

    public int Order => Family.Design.Order;

    public override int Depth => Posterior.Trie.MaxDepth;

    /// <summary>The prior probability that a context is a leaf.</summary>
    public double Beta => Posterior.Prior.Beta;

    public bool HasIntercept => Family.Design.Intercept;

    /// <summary>How the series was made from the original values. New values are treated the same.</summary>
    public Transform Transform { get; internal set; }

    /// <summary>
    /// The most probable treatment of level, trend and season, in words. The regimes are of what it leaves.
    /// </summary>
    public string Treatment => Filter?.Treatment.ToString() ?? "levels";

    /// <summary>The period of that treatment's season, in steps; 1 for none.</summary>
    public int Season => Filter?.Treatment.Period ?? 1;

    /// <summary>How many values were scored.</summary>
    public long Observations => Posterior.Observations;

    /// <summary>The log density of the scored values, averaged over all trees and parameters.</summary>
    public double LogEvidence => Posterior.LogEvidence + LogJacobian;

    public ValueList<double> Threshold => new(Family.Thresholds);

    /// <summary>The orders and thresholds that were tried when it was fitted, best first.</summary>
    public ValueList<ArCandidate> Candidates { get; }

    /// <summary>What each given column adds to the series. All else is of what they leave.</summary>
    public ValueList<GivenColumn> Given => new(Effects?.Columns ?? []);

    /// <summary>Null with no given columns, and for a rival.</summary>
    internal Effects? Effects { get; set; }

    internal RegressionLeaves Leaves => (RegressionLeaves)Posterior.Leaves;

    internal RegressionFamily Family => Leaves.Family;

    /// <summary>How many values at the start of a run only give context.</summary>
    internal int Skipped { get; }

    /// <summary>
    /// The models of the runners-up among the treatments and candidates. They are updated along with this one.
    /// </summary>
    internal ArModel[] Rivals { get; set; } = [];

    /// <summary>What is added to its log evidence to weigh it against those.</summary>
    internal double LogPrior { get; set; }

    /// <summary>The state of its treatment, if it has one. All that the regimes see are then its innovations.</summary>
    internal KalmanFilter? Filter { get; set; }

    internal Link Link => Filter?.Treatment.Link ?? default;

    internal double LogJacobian { get; set; }

    internal ForecastBounds Bounds { get; set; } = ForecastBounds.None;

    /// <summary>
    /// The last values of the open run, as the regimes see them: at least as many as the order, if it has so many.
    /// </summary>
    internal double[] Recent { get; set; } = [];

    /// <summary>The last values whatever the run, with a stand-in for each gap.</summary>
    internal double[] Trail { get; set; } = [];

    /// <summary>Of the model that has the rivals; they have none of their own.</summary>
    internal SeriesEnd Ending { get; set; } = SeriesEnd.None;

    /// <summary>Likewise. A model of format 1 has none, and gets none by updates.</summary>
    internal History History { get; set; } = History.None;

    /// <summary>
    /// The periods that the user gave, which are 1 alone for no season; none if they were left to be found.
    /// </summary>
    internal int[] StatedSeasons { get; set; } = [];

    /// <summary>The values that a forecast follows on from.</summary>
    internal double[] Lags => IsBridged ? Trail : Recent;

    /// <summary>A text that ends in their bins, and how many of those are known, up to the depth.</summary>
    internal (Codes Text, int Known) Context =>
        IsBridged
            ? (LastBins(Depth), Math.Min(Trail.Length, Depth))
            : (Posterior.Trie.Text, Math.Min(OpenLength, Depth));

    /// <summary>
    /// Whether the user stated it in full, or it is of the first release. It is then the paper's model.
    /// </summary>
    internal bool IsStated => Bounds == ForecastBounds.None;

    internal bool CanForecast => Lags.Length >= Order;

    private bool IsBridged => Recent.Length < Math.Max(Order, 1);

    public static ArModel Fit(Series series, ArOptions? options = null, Work? work = null)
    {
        (options, work) = (options ?? new ArOptions(), work ?? Work.None);
        Effects? effects = null;
        if (series.Given.Length > 0)
        {
            (series, effects) = EffectsFit
                .Of(series, options.Checked().Seasons, work)
                .Take(series, series.Name, continues: false, work);
        }

        ArModel model = new ArSearch(series, options, work).Fit();
        model.Effects = effects;
        return model;
    }

    /// <summary>
    /// Adds values, keeping the treatment, order, thresholds and prior. They continue the last run unless told
    /// otherwise, and dated rows that it has learnt already are skipped. If it is refused or cancelled, the model stays
    /// as it was. Nothing may read the model meanwhile.
    /// </summary>
    public void Update(Series series, bool newRun = false, Work? work = null)
    {
        lock (Gate)
        {
            work ??= Work.None;
            SeriesEnd before = EndingSeenFrom(series);
            ReviewMissing(series.Before(Transform), work);
            if (
                NewRows.Of(series.Before(Transform), Name, Plan, newRun ? null : before.LastTime, before.Cadence, work)
                is not { } rows
            )
            {
                // Its future is the model's only if its last value is.
                bool endsHere = series.Times!.Ticks[series.Rows().Last()] == before.LastTime;
                Effects = endsHere ? Effects?.WithFutureOf(series, Name, work) : Effects;
                return;
            }

            (rows, Effects? effects) = LessEffects(rows, continues: !newRun, work);
            if (Continuation(rows, Transform, newRun) is not { } next)
            {
                Ending = before.After(rows, newRun);
                KeepClock(rows.Plan);
                return;
            }

            int[] skips = Spacing.Of(next, newRun ? null : before.Cadence);
            skips[0] = newRun ? Spacing.Afresh : (int)Math.Min(before.StepsBefore(next), int.MaxValue);
            Add(next, skips, newRun, work);
            History = History.Values.Length > 0 ? History.Then(next.Values, skips) : History;
            Effects = effects;
            LastValue = next.LastOriginal;
            Ending = before.Then(next, newRun);
            KeepClock(rows.Plan);
        }
    }

    public override void EndRun()
    {
        base.EndRun();
        Recent = [];
        Effects = Effects?.Skipping(1);
        Ending = Ending.AfterGap();
        Array.ForEach(Rivals, rival => rival.EndRun());
    }

    /// <summary>Refuses values whose squares could overflow a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void RequireInRange(Series series)
    {
        foreach (double value in series.Values)
        {
            if (!(Math.Abs(value) < LargestValue))
            {
                throw BctException.BadData(
                    "OutOfRange",
                    $"{PlainText.Quote(series.Name)} has the value {SymbolText.Of(value)}, "
                        + "which is too large to square. Rescale the series, or list the value in -Missing."
                );
            }
        }
    }

    /// <summary>A series less the effect of this model's given columns, and that effect afterwards.</summary>
    internal (Series Left, Effects? After) LessEffects(Series series, bool continues, Work work)
    {
        if (Effects is null && series.Given.Length > 0)
        {
            work.Warn(GivenValues.Unused(Name, series.Name));
        }

        return Effects is null ? (series, null) : Effects.Take(series.Before(Transform), Name, continues, work);
    }

    /// <summary>Its end on the clock of a later series, which may be written in another zone.</summary>
    internal SeriesEnd EndingSeenFrom(Series series) =>
        series.Plan.Clock?.Offset - Plan.Clock?.Offset is { } ahead && series.Times is { } times
            ? Ending.Shifted(ahead, times.Ticks[^1])
            : Ending;

    /// <summary>Adds values that are already transformed, and leaves <see cref="Ending"/> alone.</summary>
    /// <param name="skips">What comes before each; see <see cref="Spacing"/>.</param>
    internal void Add(Series series, int[] skips, bool newRun, Work work)
    {
        RequireInRange(series);
        Extend(series, skips, newRun, work);

        // Past this point there is no going back, so the rest cannot be cancelled.
        foreach (ArModel rival in Rivals)
        {
            rival.Extend(series, skips, newRun, Work.None);
        }
    }

    /// <summary>Moves the treatments past steps with no value; see <see cref="Spacing"/>.</summary>
    internal void Pass(int steps)
    {
        for (int i = 0; steps != 0 && i <= Rivals.Length; i++)
        {
            (i == 0 ? this : Rivals[i - 1]).Filter?.Skip(steps);
        }
    }

    /// <summary>This model and those of its rivals that can forecast, with their posterior probabilities.</summary>
    internal (ArModel Model, double Weight)[] Contenders()
    {
        if (Rivals.Length == 0)
        {
            return [(this, 1)];
        }

        // A rival with too few values since a gap steps aside if this model has enough.
        ArModel[] able =
        [
            this,
            .. Rivals.Where(rival => IsBridged || Filter is not null ? rival.CanForecast : !rival.IsBridged),
        ];
        double total = LogMath.Sum(Array.ConvertAll(able, model => model.LogPrior + model.LogEvidence));
        return Array.ConvertAll(able, model => (model, Math.Exp(model.LogPrior + model.LogEvidence - total)));
    }

    /// <summary>The bins of up to so many of those values.</summary>
    internal Codes LastBins(int most) =>
        IsBridged
            ? Discretizer.SymbolsOf(Family.Thresholds, Trail.AsSpan(Math.Max(Trail.Length - most, 0)))
            : OpenPast(most);

    /// <summary>
    /// Adds the end of some values to the trail. A gap stands as the value before it again, or as no innovation.
    /// </summary>
    internal void Trace(Series series, bool afterGap)
    {
        int kept = Math.Max(Order, Math.Min(Depth, RecentKept));
        List<double> trail = [.. Trail];
        for (int i = Math.Max(series.Runs.Length - kept, 0); i < series.Runs.Length; i++)
        {
            Run run = series.Runs[i];
            if ((i > 0 || afterGap) && trail.Count > 0)
            {
                trail.Add(Filter is null ? trail[^1] : 0);
            }

            trail.AddRange(series.Values.AsSpan(Math.Max(run.Start, run.End - kept)..run.End));
        }

        Trail = [.. trail.Skip(trail.Count - kept)];
    }

    private void Extend(Series series, int[] skips, bool newRun, Work work)
    {
        bool continues = series.Runs[0].Origin == 0 && !newRun;
        bool afterGap = !continues || Recent.Length == 0;
        Innovations? innovations = Filter is null
            ? null
            : Innovations.Of(series, Filter.Clone(), skips, Skipped, work, continues ? OpenLength : 0);
        series = innovations?.Series ?? series;

        double[] values = [.. Recent, .. series.Values];
        int before = Recent.Length;
        FactorTable table = Leaves.Table;
        Codes bins = Discretizer.SymbolsOf(Family.Thresholds, series.Values);
        var addition = new Addition(bins, series.Runs, newRun, series.EndsInGap, Skipped);
        Append(addition, work, (node, item) => table.Add(node, values, before + item));

        int open = series.EndsInGap ? 0 : series.Runs[^1].Length + (series.RunCount == 1 && continues ? before : 0);
        Recent = values[^Math.Min(open, Math.Max(Order, RecentKept))..];
        Filter = innovations?.Filter;
        LogJacobian += innovations?.LogJacobian ?? 0;
        Bounds = Bounds.With(series.Values);
        Trace(series, afterGap);
    }

    /// <summary>Hundreds of candidates would flood a table cell.</summary>
    private sealed class CandidateList(ArCandidate[] candidates) : ValueList<ArCandidate>(candidates)
    {
        private const int Shown = 3;

        public override string ToString() =>
            string.Join(", ", this.Take(Shown)) + (Count > Shown ? $" and {Count - Shown} more" : "");
    }
}
