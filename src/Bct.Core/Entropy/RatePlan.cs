using Bct.Inference;
using MathNet.Numerics.Statistics;

namespace Bct.Entropy;

/// <summary>
/// How the rates of a model are drawn, and what one draw costs. It is chosen from a few trial draws of a fixed seed
/// and from counted effort, so it depends on neither the machine nor the user's seed.
/// </summary>
/// <param name="Steps">The length of each path, if paths are simulated.</param>
internal sealed record RatePlan(EntropyApproximation Approximation, double Effort, int Steps = 0)
{
    /// <summary>The share of the draws' variance that may be the noise of their paths.</summary>
    public const double MostNoise = 0.35;

    // The effort of a call, and how many draws it makes before effort may lower their number, and at the least.
    private const double Budget = 6e9;
    private const double HardBudget = 3 * Budget;
    private const int Enough = 1000;
    private const int Fewest = 200;

    // Few trials show the effort of a draw. It takes more to show the spread of the rates.
    private const long TrialSeed = 0x5EED;
    private const int ExactTrials = 8;
    private const int Trials = 32;

    // Noise is brought this low where the budget allows.
    private const double LittleNoise = 0.05;

    // A path must be as long as a good share of the data to be precise enough, which costs about this for each point.
    private const double PathEffortPerPoint = 50;

    // The first trial paths have a step for so many points. Any path fills its batches, and fits in memory.
    private const double PointsPerStep = 32;
    private const int FewestSteps = 1 << 12;
    private const int MostSteps = 1 << 23;

    // Pruning changes each unseen context's entropy by less than ln m, and as often down as up.
    private const double MostPruned = 0.25;

    // Where unseen contexts add less than this to a draw's size, nothing is left to prune.
    private const double NothingToPrune = 1.01;

    // Solved rates have no noise, so they are chosen at up to so many times the effort of paths.
    private const double WorthOfSolving = 2;

    // Trials can put the share of noise at 1 or more, which no length would seem to cure.
    private const double MostMeasuredNoise = 0.8;

    // Paths that must grow by less than this factor are not tried again.
    private const int RetriedGrowth = 2;

    /// <summary>How many draws to make when no number is given.</summary>
    public int Count
    {
        get
        {
            double affordable = Math.Max(Budget / Effort, Math.Clamp(HardBudget / Effort, Fewest, Enough));
            return (int)Math.Min(affordable / 100, EntropyOptions.DefaultCount / 100) * 100;
        }
    }

    /// <param name="count">The number of draws, if it is given.</param>
    public static RatePlan For(Model model, bool fromPrior, int? count, Work work)
    {
        double allowed = Budget / Math.Min(count ?? Enough, Enough);
        var size = DrawSize.Of(model, fromPrior, work);
        if (
            size.Whole * SolvingSampler.ParameterEffort <= allowed
            && Exact(model, fromPrior, allowed, work) is { } exact
        )
        {
            return exact;
        }

        // Long data needs long paths, and so is cheaper to solve.
        double pathEffort = fromPrior ? 0 : PathEffortPerPoint * model.Observations;
        bool solvable = pathEffort > allowed && size.Seen * SolvingSampler.ParameterEffort <= pathEffort;
        RatePlan? pruned = solvable ? Pruned(model, size, work) : null;
        if (pruned?.Effort <= allowed)
        {
            return pruned;
        }

        RatePlan simulated = Simulated(model, fromPrior, allowed, work);
        return pruned?.Effort <= WorthOfSolving * simulated.Effort ? pruned : simulated;
    }

    /// <summary>The share of the variance of some draws that is the noise of their paths.</summary>
    public static double NoiseShare(DrawnRate[] rates)
    {
        double variance = rates.Select(rate => rate.Rate).Variance();
        return variance > 0 ? rates.Average(rate => rate.Noise) / variance : 0;
    }

    public RateSampler Sampler(Model model, bool fromPrior, long seed, Work work) =>
        Approximation == EntropyApproximation.Paths
            ? new PathSampler(model, fromPrior, Steps, seed, work)
            : new SolvingSampler(model, fromPrior, Approximation == EntropyApproximation.Pruned, seed, work);

    private static RatePlan? Exact(Model model, bool fromPrior, double allowed, Work work)
    {
        var sampler = new SolvingSampler(model, fromPrior, pruned: false, TrialSeed, work);
        double left = ExactTrials * allowed;
        for (int index = 0; index < ExactTrials && left >= 0; index++)
        {
            left -= sampler.TryDraw(index, left)?.Effort ?? double.PositiveInfinity;
        }

        return left >= 0 ? new RatePlan(EntropyApproximation.None, allowed - (left / ExactTrials)) : null;
    }

    /// <summary>Null if unseen contexts hold enough mass for their subtrees to matter.</summary>
    private static RatePlan? Pruned(Model model, DrawSize size, Work work)
    {
        bool whole = size.Whole <= NothingToPrune * size.Seen;
        var plan = new RatePlan(whole ? EntropyApproximation.None : EntropyApproximation.Pruned, 0);
        DrawnRate[] trials = plan.Try(model, fromPrior: false, whole ? ExactTrials : Trials, work);
        double changed = trials.Select(trial => trial.UnseenMass).Median() * Math.Exp(model.Posterior.Prior.LogSplit);
        double deviation = trials.Select(trial => trial.Rate).StandardDeviation();
        bool harmless = whole || changed * Math.Log(model.Alphabet.Count) <= MostPruned * deviation;
        return harmless ? plan with { Effort = trials.Average(trial => trial.Effort) } : null;
    }

    /// <summary>Paths long enough that their noise is a small part of the draws' spread.</summary>
    public static RatePlan Simulated(Model model, bool fromPrior, double allowed, Work work)
    {
        var plan = new RatePlan(EntropyApproximation.Paths, 0, FirstSteps(model, fromPrior));
        while (true)
        {
            DrawnRate[] trials = plan.Try(model, fromPrior, Trials, work);
            double effort = trials.Average(trial => trial.Effort);
            double noise = Math.Min(NoiseShare(trials), MostMeasuredNoise);

            // Noise falls in proportion to the length, and the posterior's own variance stays.
            double Longer(double share) => noise / (1 - noise) / (share / (1 - share));
            double needed = Math.Min(Longer(MostNoise), HardBudget / Fewest / effort);
            double factor = Math.Max(needed, Math.Min(Longer(LittleNoise), allowed / effort));
            int steps = WholeBatches(plan.Steps * Math.Max(factor, 1));
            RatePlan longer = plan with { Steps = steps, Effort = effort * steps / plan.Steps };
            if (needed < RetriedGrowth || steps < RetriedGrowth * plan.Steps)
            {
                return longer;
            }

            plan = longer;
        }
    }

    private static int FirstSteps(Model model, bool fromPrior) =>
        WholeBatches(fromPrior ? 0 : model.Observations / PointsPerStep);

    private static int WholeBatches(double steps) =>
        (int)Math.Clamp(steps, FewestSteps, MostSteps) / PathSampler.Batches * PathSampler.Batches;

    private DrawnRate[] Try(Model model, bool fromPrior, int count, Work work) =>
        RateSampler.DrawAll(() => Sampler(model, fromPrior, TrialSeed, work), count, work);
}
