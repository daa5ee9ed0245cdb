using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;

namespace Bct.Reports;

/// <summary>One HTML page, with a section for each model, that needs no network and runs no script.</summary>
public sealed class Report(Work? work = null)
{
    private readonly Work work = work ?? Work.None;
    private readonly Page page = new();

    /// <summary>
    /// Adds the findings of a model. With its data, they are checked on a part held out; with a check, its verdict
    /// comes first.
    /// </summary>
    public void Add(TreeModel model, Sequence? data = null, CheckResult? check = null)
    {
        if (model is ConditionalModel conditional)
        {
            GivenSection.Add(page, conditional, check, work);
        }
        else if (model is Model symbols)
        {
            new SymbolSection(page, symbols, data, work).Add(check);
        }
        else
        {
            new SeriesSection(page, (ArModel)model, work).Add(check);
        }
    }

    /// <summary>
    /// Adds the findings of a series' model, and draws the series with its changes and anomalies. With a baseline, its
    /// verdict comes first.
    /// </summary>
    public void AddSeries(
        ArModel model,
        Series series,
        ArModel? baseline = null,
        double alpha = CheckOptions.DefaultAlpha,
        double tolerance = 0
    )
    {
        CheckResult? check = baseline is null ? null : SeriesCheck.Run(series, baseline, alpha, tolerance, work);
        new SeriesSection(page, model, work).Add(check, series, baseline, alpha);
    }

    public void Write(Stream stream) => page.Write(stream);
}
