using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bct.Checks;

/// <summary>The evidence of stretches of symbols, eight passes at a time.</summary>
internal sealed class LaneEvidence(ISegmentedData data, Func<LanePass> newPass, Work work) : SegmentEvidence(data, work)
{
    // Windows overlap by half, and by one more point if their length is odd, so every third lies apart.
    private const int Phases = 3;

    private readonly ConcurrentStack<LanePass> idle = new();

    public override int Width => Lanes.Count;

    public override double[][] From(int[] starts, int[] boundaries, bool backwards)
    {
        int[] times = Times(starts, backwards);
        int[] ends = Times(boundaries, backwards);
        Array.Sort(ends);
        int Beyond(int time) => ends.Length - (Array.BinarySearch(ends, time) is var at && at < 0 ? ~at : at + 1);
        double[][] evidences = Array.ConvertAll(times, time => new double[Beyond(time)]);
        ends = ends[^Beyond(times.Min())..];
        if (ends.Length == 0)
        {
            return evidences;
        }

        Vector512<double> phase = Lanes.Of(lane => times[Math.Min(lane, times.Length - 1)]);
        LanePass pass = Rent();
        pass.Run(Math.Abs(times.Min()), Math.Abs(ends[^1]), phase, Vector512.Create(LanePass.Never), Step);
        Gather(pass, times, phase, ends, evidences);
        idle.Push(pass);
        return evidences;
    }

    public override (double[] Before, double[] After) Splits(int start, int end) =>
        Splits([new Lane(start, LanePass.Never, end - start, [(start, end)])], start, end).Single();

    public override (int Place, double Gain)[] BestSplits(IReadOnlyList<Windows> scales, Work progress)
    {
        Lane[][] batches = [.. scales.SelectMany(LanesOf).Chunk(Lanes.Count)];
        var found = new ConcurrentDictionary<(int, int), (int, double)>();
        Cores.For(batches.Length, batch =>
        {
            progress.Report(Scanning, batch, batches.Length);
            foreach (
                (var window, var split) in batches[batch]
                    .SelectMany(lane => lane.Windows)
                    .Zip(Splits(batches[batch], 0, Points))
            )
            {
                found[window] = Best(window.Start, split.Before, split.After);
            }
        });
        return [.. scales.SelectMany(scale => scale.All).Select(window => found[window])];
    }

    /// <summary>A boundary as the time of the first point beyond it.</summary>
    private static int[] Times(int[] boundaries, bool backwards) =>
        Array.ConvertAll(boundaries, boundary => backwards ? -boundary : boundary);

    private static IEnumerable<Lane> LanesOf(Windows scale) =>
        Enumerable
            .Range(0, Math.Min(Phases, scale.All.Length))
            .Select(phase => new Lane(
                phase * scale.Stride,
                Phases * scale.Stride,
                scale.Length,
                [.. scale.All.Where((_, i) => i % Phases == phase)]
            ));

    private LanePass Rent() => idle.TryPop(out LanePass? spare) ? spare : newPass();

    /// <summary>For each window of each lane, what <see cref="Splits(int, int)"/> gives.</summary>
    private IEnumerable<(double[] Before, double[] After)> Splits(Lane[] lanes, int from, int to)
    {
        Lane At(int lane) => lanes[Math.Min(lane, lanes.Length - 1)];
        Vector512<double> period = Lanes.Of(lane => At(lane).Period);
        LanePass forwards = Rent();
        LanePass backwards = Rent();
        forwards.Run(from, to, Lanes.Of(lane => At(lane).Phase), period, Step);
        backwards.Run(to, from, Lanes.Of(lane => -At(lane).Phase - At(lane).Length), period, Step);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            foreach ((int start, int end) in lanes[lane].Windows)
            {
                yield return (Sums(forwards, lane, start, end), Sums(backwards, lane, end, start));
            }
        }

        idle.Push(forwards);
        idle.Push(backwards);
    }

    /// <summary>The log evidence from one boundary to each up to another, in the order of the boundaries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Sums(LanePass pass, int lane, int from, int to)
    {
        double[] sums = new double[Math.Abs(to - from) + 1];
        int low = Math.Min(from, to);
        int shortest = ChangePointSearch.Shortest;
        double log = 0;
        sums[from - low] = double.NegativeInfinity;
        for (int at = from; at != to; )
        {
            int point = at < to ? at++ : --at;
            log += Math.Log(
                Unsafe.Add(
                    ref Unsafe.As<Vector512<double>, double>(ref Unsafe.AsRef(in pass.Probabilities(point))),
                    lane
                )
            );
            sums[at - low] = Math.Abs(at - from) < shortest ? double.NegativeInfinity : log;
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(LanePass pass, int[] starts, Vector512<double> phase, int[] ends, double[][] evidences)
    {
        Span<double> logs = stackalloc double[Lanes.Count];
        Span<double> products = stackalloc double[Lanes.Count];
        int shortest = ChangePointSearch.Shortest;
        int time = starts.Min();
        for (int i = 0; i < ends.Length; )
        {
            Vector512<double> product = Vector512<double>.One;
            for (; time < ends[i] && !Vector512.LessThanAny(product, Vector512.Create(LogMath.Tiny)); time++)
            {
                Vector512<double> early = Vector512.LessThan(Vector512.Create((double)time), phase);
                product *= Vector512.ConditionalSelect(
                    early,
                    Vector512<double>.One,
                    pass.Probabilities(time < 0 ? ~time : time)
                );
            }

            product.CopyTo(products);
            bool arrived = time == ends[i];
            for (int lane = 0; lane < starts.Length; lane++)
            {
                logs[lane] += Math.Log(products[lane]);
                if (arrived && time > starts[lane])
                {
                    evidences[lane][^(ends.Length - i)] =
                        time - starts[lane] < shortest ? double.NegativeInfinity : logs[lane];
                }
            }

            i += arrived ? 1 : 0;
        }
    }

    /// <summary>Windows of one length, a period apart, that one lane passes over in turn.</summary>
    private sealed record Lane(int Phase, double Period, int Length, (int Start, int End)[] Windows);
}
