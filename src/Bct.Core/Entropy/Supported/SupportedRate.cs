using System.Runtime.CompilerServices;
using Bct.Inference;

namespace Bct.Entropy;

/// <summary>
/// The entropy rate as the mean surprise of the data's own points under the unknown laws of their supported leaves, in
/// nats. That has the mean of the leaves' entropy over the data's pasts, and leans less on the prior. No chain is
/// solved, so no context that the data lacks has any weight.
/// </summary>
internal sealed class SupportedRate
{
    private const int Components = DirichletMixture.Components;

    // A node that the tree reaches less often than this adds nothing that five digits show.
    private const double Negligible = 1e-8;

    private readonly Model model;
    private readonly SupportedPosterior posterior;
    private readonly Work work;
    private readonly RowSums means;
    private readonly RowSums variances;
    private readonly MeanVariance?[] ofRow;

    public SupportedRate(Model model, Work work)
    {
        this.model = model;
        this.work = work;
        posterior = model.Supported(work);
        Surprises = new LeafSurprises(posterior);
        ofRow = new MeanVariance?[posterior.Tree.Rows.Count];
        means = new RowSums(posterior.Mixture, DirichletMixture.MeanTerm);
        variances = new RowSums(posterior.Mixture, DirichletMixture.VarianceTerm);
    }

    public LeafSurprises Surprises { get; }

    /// <summary>Its variance is that of the trees and laws, and that of one sample's mean about the rate.</summary>
    public MeanVariance Rate() =>
        OfLeaf(0).Or(OfSplitRoot(), posterior.Splits[0]).Widened(SamplingVariance(lessRoot: false));

    /// <summary>The entropy of one symbol less the rate, which is 0 for certain if the root is a leaf.</summary>
    public MeanVariance Storage()
    {
        MeanVariance blind = OfLeaf(0);
        MeanVariance rate = OfSplitRoot();
        var saved = new MeanVariance(blind.Mean - rate.Mean, blind.Variance + rate.Variance);
        return default(MeanVariance).Or(saved, posterior.Splits[0]).Widened(SamplingVariance(lessRoot: true));
    }

    private double SamplingVariance(bool lessRoot)
    {
        double inflation = BlockWalk.Inflation(
            model,
            (text, position) => Surprises.At(text, position) - (lessRoot ? Surprises.In(0, text[position]) : 0),
            work
        );
        return inflation * Surprises.Overall(lessRoot).Variance / model.Observations;
    }

    /// <summary>The mean surprise given that the root is split, summed from the leaves up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MeanVariance OfSplitRoot()
    {
        SupportedTree tree = posterior.Tree;
        List<(int Node, int Parent, double Reach)> reached = [(0, -1, 1)];
        for (int i = 0; i < reached.Count; i++)
        {
            (int node, _, double reach) = reached[i];
            reach *= posterior.Splits[node];
            for (int child = tree[node].FirstChild; reach > Negligible && child < tree[node].EndChild; child++)
            {
                reached.Add((child, i, reach));
            }
        }

        var below = new MeanVariance[reached.Count];
        for (int i = reached.Count - 1; i > 0; i--)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (int node, int parent, double reach) = reached[i];
            double split = posterior.Splits[node];
            MeanVariance own = OfLeaf(node).Or(below[i], reach * split > Negligible ? split : 0);
            below[parent] = below[parent]
                .Plus(own.Times((double)tree[node].Points / tree[reached[parent].Node].Points));
        }

        return reached.Count > 1 ? below[0] : OfLeaf(0);
    }

    /// <summary>The mean surprise of a node's points, if it is a leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MeanVariance OfLeaf(int node)
    {
        int row = posterior.Tree[node].Row;
        if (ofRow[row] is { } known)
        {
            return known;
        }

        DirichletMixture mixture = posterior.Mixture;
        long points = posterior.Tree[node].Points;
        Span<double> shares = stackalloc double[Components];
        Span<double> mean = stackalloc double[Components];
        Span<double> variance = stackalloc double[Components];
        Span<MeanVariance> parts = stackalloc MeanVariance[Components];
        posterior.Shares(row, shares);
        means.Of(posterior.Tree.Rows[row], mean);
        variances.Of(posterior.Tree.Rows[row], variance);
        for (int k = 0; k < Components; k++)
        {
            parts[k] = new MeanVariance(-mean[k], Math.Max(0, variance[k]))
                .Times(1.0 / points)
                .Plus(mixture.Optimism.Times(mixture.HasSharedCentre(k) ? mixture.Borrowed(k, points) : 0));
        }

        ofRow[row] = MeanVariance.Mixed(parts, shares);
        return ofRow[row]!.Value;
    }
}
