using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Shards;

/// <summary>Joins models of separate runs into the model of them all.</summary>
public static class ModelMerger
{
    /// <summary>
    /// The models must have the same settings; their alphabets may differ. What was tuned is tuned again. The last
    /// one's last run stays open.
    /// </summary>
    public static TreeModel Merge(IReadOnlyList<TreeModel> models, string? name = null, Work? work = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(models.Count);
        name ??= models.DistinctBy(model => model.Name).Count() == 1 ? models[0].Name : "merged";
        RequireSame(models, "kind", model => model is Model ? "symbols" : "real values");
        RequireSame(models, "-Depth", model => model.Depth);
        string[] columns = [.. models.Select(model => model.Plan.Column).OfType<string>().Distinct()];
        if (columns.Length > 1)
        {
            work?.Warn(
                $"The models were read from different columns: {PlainText.Some(columns)}. The merged one reads later "
                    + $"tables by {PlainText.Quote(columns[0])}; import them yourself to take another."
            );
        }

        return models[0] is Model
            ? Merge([.. models.Cast<Model>()], name, work ?? Work.None)
            : Merge([.. models.Cast<ArModel>()], name, work ?? Work.None);
    }

    internal static Model Merge(Model[] models, string name, Work work)
    {
        RequireSame(models, "-AsCases", model => model.AsCases);
        Alphabet alphabet = Pooling.Union([.. models.Select(model => model.Alphabet)]);

        // A log's model in an older file has the papers' prior by default, so beside a tuned one it states nothing.
        Model[] stating = models.Any(model => model.Tuned)
            ? Array.FindAll(models, model => model is not { HasDefaultPrior: true, Plan.Values: ValueKind.Templates })
            : models;
        RequireSame(stating, "-Tune", WhatWasTuned);
        if (!stating[0].TunedBeta)
        {
            RequireSameBeta(stating, alphabet.Count);
        }

        RequireSame(stating, "-Concentration", model => model.Recipe.Concentration);
        RequireSame(models, "-PadStart", model => model.PadStart);
        RequireSame(models, "-Period", model => model.Options.Period);
        GivenValues.RequireAlike([
            .. models.Select(model => (model.Name, (model as ConditionalModel)?.Data.Given ?? [])),
        ]);
        ModelOptions options = stating[0].Recipe with { Alphabet = alphabet };
        return models[0] is ConditionalModel
            ? ConditionalModel.Of(
                Pooling.Of(name, [.. models.Select(model => ((ConditionalModel)model).Data)]),
                options,
                work
            )
            : ModelJoin.Of(models, name, options, work);
    }

    private static ArModel Merge(ArModel[] models, string name, Work work)
    {
        if (Array.Find(models, model => model.Effects is not null) is { } given)
        {
            throw GivenValues.Refusal("A merge of series", given.Name);
        }

        RegressionFamily family = models[0].Family;
        if (Array.Find(models, model => model.Filter is not null) is { } treated)
        {
            throw BctException.Argument(
                "SettingsMismatch",
                $"The model {PlainText.Quote(treated.Name)} follows a trend or season of its own "
                    + $"({treated.Treatment}), so it cannot be merged. "
                    + "Fit them all with the same -Order, -Threshold, -Tau and -Lambda."
            );
        }

        RequireSame(models, "-Order", model => model.Order);
        RequireSame(models, "-Threshold", model => model.Threshold.ToString());
        RequireSame(models, "-Transform", model => model.Transform);
        RequireSame(models, "-NoIntercept", model => !model.HasIntercept);
        RequireSameBeta(models, family.Contexts.Arity);
        RequireSame(models, "prior (the default follows each shard's own data, so give -Tau and -Lambda)", model =>
            $"tau {model.Family.Prior.Tau}, lambda {model.Family.Prior.Lambda}, variance "
            + $"{model.Family.Prior.Variance}, centre {model.Family.Design.Centre}, "
            + $"scale {model.Family.Design.Scale}"
        );
        RequireSame(models, "number of values that only give context", model => model.Skipped);

        if (Array.Exists(models, model => model.Rivals.Length > 0))
        {
            work.Warn(
                "The merged model keeps the shared order and thresholds alone, "
                    + "so its forecasts do not average over the runners-up that the parts had."
            );
        }

        int[] same = [.. Enumerable.Range(0, family.Contexts.Arity)];
        (ContextTrie trie, int openRun, var leaves) = ModelJoin.Tries(
            models,
            [.. models.Select(_ => same)],
            same.Length,
            work
        );
        var table = new FactorTable(family.Table, trie.NodeCount);
        foreach ((int part, int from, int to) in leaves)
        {
            table.Merge(to, models[part].Leaves.Table[from]);
        }

        table.SumUp(trie, work);
        var posterior = new TreePosterior(trie, new RegressionLeaves(family, table), models[0].Posterior.Prior, work);
        return new ArModel(name, posterior, openRun, models[0].Skipped, null)
        {
            Transform = models[0].Transform,
            Plan = ReadingPlan.Joined([.. models.Select(model => (model.Name, model.Plan))]),
            Recent = models[^1].Recent,
            Trail = models[^1].Trail,
            Ending = models[^1].Ending,
            StatedSeasons = models[0].StatedSeasons,
            History = models.Aggregate(History.None, (all, model) => all.Then(model.History)),
            LastValue = models[^1].LastValue,
            Bounds = new ForecastBounds(
                models.Min(model => model.Bounds.Lowest),
                models.Max(model => model.Bounds.Highest)
            ),
        };
    }

    private static string WhatWasTuned(Model model) =>
        (model.TunedBeta, model.TunedConcentration) switch
        {
            (true, true) => "a tuned prior",
            (true, false) => "a tuned Beta",
            (false, true) => "a tuned Concentration",
            _ => "no tuning",
        };

    /// <summary>The default β is that of the merged alphabet.</summary>
    private static void RequireSameBeta(IReadOnlyList<TreeModel> models, int symbols) =>
        RequireSame(models, "-Beta", model =>
            new TreePrior(symbols, model is Model one ? one.Options.Beta : model.Posterior.Prior.GivenBeta).Beta
        );

    private static void RequireSame<TModel>(IReadOnlyList<TModel> models, string setting, Func<TModel, object> value)
        where TModel : TreeModel
    {
        for (int i = 1; i < models.Count; i++)
        {
            if (!value(models[i]).Equals(value(models[0])))
            {
                throw BctException.Argument(
                    "SettingsMismatch",
                    $"The models differ in {setting}: the first, {PlainText.Quote(models[0].Name)}, has "
                        + $"{SymbolText.Of(value(models[0]))}, and number {i + 1}, "
                        + $"{PlainText.Quote(models[i].Name)}, has {SymbolText.Of(value(models[i]))}. "
                        + "Fit them all with the same parameters."
                );
            }
        }
    }
}
