using Bct.Data;
using Bct.Inference;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// The scored symbols of a sequence. Each segment has its own tree, with contexts that read across its start.
/// </summary>
internal sealed class SymbolSegments(Sequence sequence, TrieInput input, ModelOptions options, Work work)
    : ISegmentedData
{
    private readonly int[] positions = input.Positions();
    private readonly Model prior = Model.Empty("prior", options);

    public string Name => sequence.Name;

    public int Points => positions.Length;

    public IReversiblePredictor NewPredictor() => new CountPredictor(prior, input, positions, work.Quiet);

    public SegmentEvidence ManyPasses(Work work) =>
        LanePass.Suits(prior.Concentration)
        && NodeVisits.Of(input, positions, prior.Posterior.Prior, work) is { } visits
            ? new LaneEvidence(this, () => new LanePass(visits, input.Symbols, prior.Concentration), work)
            : new SegmentEvidence(this, work);

    public long[] IndicesOf(IEnumerable<int> points)
    {
        var origins = new OriginCursor(sequence.Runs, input.Padded);
        return [.. points.Select(point => origins.At(positions[point]))];
    }

    public Segment Describe(int start, int end)
    {
        long[] ends = IndicesOf([start, end - 1]);
        long first = start == 0 ? sequence.Runs[0].Origin : ends[0];
        var model = Model.Of($"{sequence.Name} {first}..{ends[1]}", input.Slice(start, end), options, work);
        return new Segment(first, ends[1], model.GetMapTrees(1, work).First());
    }
}
