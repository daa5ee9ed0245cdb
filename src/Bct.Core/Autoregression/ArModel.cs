using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Autoregression;

/// <summary>The exact posterior over all context trees with an autoregression at each leaf, given a real-valued series.</summary>
public sealed class ArModel : TreeModel
{
    internal const int RecentShown = 40;

    private const double LargestValue = 1e100;

    /// <param name="candidates">Null when it is its own only candidate.</param>
    internal ArModel(string name, TreePosterior posterior, int openRun, int skipped, ArCandidate[]? candidates)
        : base(posterior, openRun)
    {
        candidates ??= ArCandidate.Ranked([new ArCandidate(Order, Family.Thresholds, LogEvidence)]);
        Array.ForEach(candidates, candidate => candidate.Name = name);
        (Name, Skipped, Candidates) = (name, skipped, new CandidateList(candidates));
    }

    public override string Name { get; }

    public int Order => Family.Design.Order;

    public override int Depth => Posterior.Trie.MaxDepth;

    /// <summary>The prior probability that a context is a leaf.</summary>
    public double Beta => Posterior.Prior.Beta;

    public bool HasIntercept => Family.Design.Intercept;

    /// <summary>How the series was made from the original values. New values are treated the same.</summary>
    public Transform Transform { get; internal init; }

    /// <summary>How many values were scored.</summary>
    public long Observations => Posterior.Observations;

    /// <summary>The log density of the scored values, averaged over all trees and parameters.</summary>
    public double LogEvidence => Posterior.LogEvidence;

    public ValueList<double> Threshold => new(Family.Thresholds);

    /// <summary>The orders and thresholds that were tried when it was fitted, best first.</summary>
    public ValueList<ArCandidate> Candidates { get; }

    internal RegressionLeaves Leaves => (RegressionLeaves)Posterior.Leaves;

    internal RegressionFamily Family => Leaves.Family;

    /// <summary>How many values at the start of a run only give context.</summary>
    internal int Skipped { get; }

    /// <summary>The models of the runners-up among the candidates. They are updated along with this one.</summary>
    internal ArModel[] Rivals { get; init; } = [];

    /// <summary>The last values of the open run: as many as the order, and enough to show before a forecast.</summary>
    internal double[] Recent { get; set; } = [];

    public static ArModel Fit(Series series, ArOptions? options = null, Work? work = null) => new ArFitter(series, options ?? new ArOptions(), work ?? Work.None).Fit();

    /// <summary>
    /// Adds values, keeping the order, thresholds and prior. They continue the last run unless told otherwise. If it is
    /// cancelled, the model stays as it was. Nothing may read the model meanwhile.
    /// </summary>
    public void Update(Series series, bool newRun = false, Work? work = null)
    {
        lock (Gate)
        {
            if (Continuation(series, Transform, newRun) is { } next)
            {
                Add(next, newRun, work ?? Work.None);
                LastValue = next.LastOriginal;
            }
        }
    }

    public override void EndRun()
    {
        base.EndRun();
        Recent = [];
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
                throw BctException.BadData("OutOfRange", $"{PlainText.Quote(series.Name)} has the value {SymbolText.Of(value)}, which is too large to square. Rescale the series, or list the value in -Missing.");
            }
        }
    }

    /// <summary>Adds values that are already transformed.</summary>
    internal void Add(Series series, bool newRun, Work work)
    {
        RequireInRange(series);
        Extend(series, newRun, work);

        // Past this point there is no going back, so the rest cannot be cancelled.
        foreach (ArModel rival in Rivals)
        {
            rival.Extend(series, newRun, Work.None);
        }
    }

    /// <summary>This model and those of its rivals that have enough recent values to forecast, with their posterior probabilities.</summary>
    internal (ArModel Model, double Weight)[] Contenders()
    {
        if (Rivals.Length == 0)
        {
            return [(this, 1)];
        }

        ArModel[] able = [this, .. Rivals.Where(rival => rival.Recent.Length >= rival.Order)];
        double total = LogMath.Sum(Array.ConvertAll(able, model => model.LogEvidence));
        return Array.ConvertAll(able, model => (model, Math.Exp(model.LogEvidence - total)));
    }

    private void Extend(Series series, bool newRun, Work work)
    {
        double[] values = [.. Recent, .. series.Values];
        (int before, FactorTable table) = (Recent.Length, Leaves.Table);
        Append(Discretizer.SymbolsOf(Family.Thresholds, series.Values), series.Runs, newRun, series.EndsInGap, Skipped, work, (node, item) => table.Add(node, values, before + item));
        int open = series.EndsInGap ? 0 : series.Runs[^1].Length + (series.RunCount == 1 && series.Runs[0].Origin == 0 && !newRun ? before : 0);
        Recent = values[^Math.Min(open, Math.Max(Order, RecentShown))..];
    }

    /// <summary>Hundreds of candidates would flood a table cell.</summary>
    private sealed class CandidateList(ArCandidate[] candidates) : ValueList<ArCandidate>(candidates)
    {
        public override string ToString() => string.Join(", ", this.Take(3)) + (Count > 3 ? $" and {Count - 3} more" : "");
    }
}
