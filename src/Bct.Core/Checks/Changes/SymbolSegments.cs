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
    // Passes over so many symbols take about three seconds. Counts are quicker if there are few cells beside the
    // points.
    private const int LongData = 200_000;
    private const long PointsPerCell = 20;

    // The short windows in which sharp changes are sought cannot learn contexts of more bits than this.
    private const double SharpBits = 6;

    private readonly int[] positions = input.Positions();
    private readonly Model prior = Model.Empty("prior", options);

    public string Name => sequence.Name;

    public int Points => positions.Length;

    public IReversiblePredictor NewPredictor() => new CountPredictor(prior, input, positions, work.Quiet);

    /// <summary>The model of all the points, if they may be weighed by their counts.</summary>
    public Model? Whole { get; init; }

    public SegmentEvidence ManyPasses(Work work)
    {
        if (
            Whole is not null
            && Points > LongData
            && new PrunedTrie(Whole) is var top
            && top.Cells * PointsPerCell < Points
        )
        {
            TrieInput shallow = input with
            {
                Depth = Math.Min(top.Depth, (int)Math.Ceiling(SharpBits / Math.Log2(input.Symbols))),
            };
            SegmentEvidence Part(int start, int end) =>
                new SymbolSegments(
                    sequence,
                    shallow.Slice(start, end).Alone(),
                    options with
                    {
                        Depth = shallow.Depth,
                    },
                    work.Quiet
                ).ManyPasses(work.Quiet);
            return new CountEvidence(this, top, top.CellsOf(input, positions, work), Part, work);
        }

        return
            LanePass.Suits(prior.Concentration)
            && NodeVisits.Of(input, positions, prior.Posterior.Prior, work) is { } visits
            ? new LaneEvidence(this, () => new LanePass(visits, input.Symbols, prior.Concentration), work)
            : new SegmentEvidence(this, work);
    }

    public ISegmentedData? Overruling(SegmentEvidence evidence, int[] edges, bool isFull) =>
        evidence is CountEvidence && new FullTreeCheck(this, input, options, work).Rejects(edges, isFull)
            ? new SymbolSegments(sequence, input, options, work)
            : null;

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
