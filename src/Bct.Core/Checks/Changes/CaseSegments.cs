using Bct.Data;
using Bct.Inference;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Whole cases as the points, so that a change falls between two of them. The contexts are those of the best tree of
/// all the cases, and in a segment each keeps its common law or has its own.
/// </summary>
internal sealed class CaseSegments : ISegmentedData
{
    // A change of process touches few contexts, and leaves the rare steps of those rare.
    private const double OwnLaw = 0.1;

    // In events: how near to the common law a context's own is expected to be.
    private const double LawStrength = 10;

    // As a share of the shorter of the stretches around it.
    private const double LongestPassage = 0.25;

    private readonly Sequence cases;
    private readonly TrieInput input;
    private readonly ModelOptions options;
    private readonly Work work;
    private readonly Choices choices = new();

    public CaseSegments(Sequence cases, TrieInput input, Model whole, Work work)
    {
        (this.cases, this.input, options, this.work) = (cases, input, whole.Options, work);
        int[] positions = input.Positions();
        List<(int Node, double Weight)> governing = [];
        int next = 0;
        foreach (Run run in cases.Runs)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            for (int known = 1; known <= run.Length; known++)
            {
                int position = positions[next++];
                whole.Posterior.Governing(input.Text, position, Math.Min(known, whole.Depth), governing);
                choices.Add(governing.MaxBy(one => one.Weight).Node, input.Text[position]);
            }

            choices.EndPoint();
        }
    }

    public string Name => cases.Name;

    public int Points => cases.RunCount;

    public IReversiblePredictor NewPredictor() => new DeparturePredictor(choices, OwnLaw, LawStrength);

    public double LogSegmentPrior => DeparturePredictor.LogSegmentPrior;

    public long[] IndicesOf(IEnumerable<int> points) => [.. points.Select(point => cases.Runs[point].Origin)];

    public Segment Describe(int start, int end)
    {
        (int first, int last) = (cases.Runs[start].Start, cases.Runs[end - 1].End);
        var model = Model.Of($"{Name} {first}..{last - 1}", input.Slice(first, last), options, work);
        return new Segment(first, last - 1, model.GetMapTrees(1, work).First())
        {
            Case = cases.CaseIds![start],
            Time = TimeOf(start),
            EndTime = TimeOf(end - 1),
        };
    }

    /// <summary>The step whose frequency changed most, as the check for drift finds it.</summary>
    public string? DescribeChange(Segment before, Segment after)
    {
        var baseline = Model.Fit(Slice(before), options, work.Quiet);
        var lenient = new CheckOptions { Baseline = baseline, NewSymbol = NewSymbolRule.Ignore };
        return DriftCheck.Judge(Slice(after), baseline, lenient, work.Quiet).Changes.FirstOrDefault()?.ToString();
    }

    /// <summary>
    /// The cases that are open when a process changes follow the old way in some steps and the new in others. They are
    /// few beside those before and after, which differ from each other as those around a passing fault do not.
    /// </summary>
    public bool IsPassage(Range before, Range after)
    {
        (int start, int from, int to, int end) = (
            before.Start.Value,
            before.End.Value,
            after.Start.Value,
            after.End.Value
        );
        if (to - from > LongestPassage * Math.Min(from - start, end - to))
        {
            return false;
        }

        IReversiblePredictor together = NewPredictor();
        together.Learn(start, from);
        return NewPredictor().Learn(to, end) + LogSegmentPrior > together.Learn(to, end);
    }

    private DateTime? TimeOf(int number) => cases.CaseTimes is { } times ? new DateTime(times[number]) : null;

    private Sequence Slice(Segment segment)
    {
        int start = (int)segment.Index;
        Run[] runs =
        [
            .. cases
                .Runs[Run.NumberAt(cases.Runs, start)..(Run.NumberAt(cases.Runs, (int)segment.EndIndex) + 1)]
                .Select(run => new Run(run.Start - start, run.Length, run.Start - start)),
        ];
        var codes = new Codes();
        codes.AddRange(cases.Codes, start, runs[^1].End);
        return new Sequence(Name, cases.Alphabet, codes, runs, 0)
        {
            CaseIds = [.. runs.Select((_, number) => Cases.Numbered(number))],
            EndsInGap = true,
        };
    }
}
