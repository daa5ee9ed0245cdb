using System.Runtime.CompilerServices;

namespace Bct.Checks;

/// <summary>What is measured of each value of a metric.</summary>
internal enum Signal
{
    Value,

    /// <summary>The value less its season's term, if there is a season.</summary>
    Adjusted,

    /// <summary>The value, adjusted if it can be, less the mean of the last few.</summary>
    Jump,

    /// <summary>The size of the change from the value before.</summary>
    Move,
    Surprise,
}

/// <summary>The mean of a signal over the last so many values.</summary>
internal readonly record struct MovingAverage(Signal Signal, int Width)
{
    /// <summary>Whether it is the level of one value alone.</summary>
    public bool IsSingleValue => Width == 1 && Signal is Signal.Value or Signal.Adjusted;
}

/// <summary>Turns a metric, value by value, into a few views that each show one kind of fault.</summary>
internal sealed class MovingAverages
{
    public const int SignalCount = 5;

    // A value so many times the sum of the others has cost a running sum three of its digits.
    private const double VastRatio = 1e3;

    private readonly MovingMean[] means;
    private readonly bool[] wasKnown;
    private readonly MovingMean recent;
    private readonly BinSurprise surprise;
    private readonly double move;
    private double last = double.NaN;
    private long step;

    /// <param name="usual">Of its normal values.</param>
    /// <param name="move">The mean size of its moves that are not 0.</param>
    public MovingAverages(MovingAverage[] views, Summary usual, double move)
    {
        Views = views;
        (Values, wasKnown) = (new double[views.Length], new bool[views.Length]);
        means = Array.ConvertAll(views, view => new MovingMean(view.Width));
        recent = new MovingMean(Recent);
        surprise = new BinSurprise(usual);
        this.move = Math.Max(move, Doubles.Floor);
    }

    public MovingAverage[] Views { get; }

    /// <summary>The width of the shorter means.</summary>
    public int Recent => Views[1].Width;

    /// <summary>Of each view, at the last value; NaN while too few have come.</summary>
    public double[] Values { get; }

    /// <summary>Of each signal, likewise.</summary>
    public double[] Signals { get; } = new double[SignalCount];

    /// <summary>Each signal over one value, an eighth of a window and half of one.</summary>
    public static MovingAverage[] For(int window)
    {
        int[] widths = [1, Math.Max(window / 8, 2), Math.Max(window / 2, 2)];

        // One move or surprise alone is too skewed for a normal law to say anything of it.
        return
        [
            .. from signal in Enum.GetValues<Signal>()
            from width in widths.Distinct()
            where width > 1 || signal < Signal.Move
            select new MovingAverage(signal, width),
        ];
    }

    /// <param name="adjusted">NaN if there is no season, or none at this step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Observation one, double adjusted, bool hasSeason, bool learns)
    {
        // Across a gap, a season or a trend makes any move. Only the means of the level go on, if it is short.
        if (!one.Follows || one.Step > step + 1)
        {
            for (int i = 0; i < means.Length; i++)
            {
                if (!one.Follows || Views[i].Signal != (hasSeason ? Signal.Adjusted : Signal.Value))
                {
                    means[i].Clear();
                }
            }

            recent.Clear();
            surprise.Break();
            last = double.NaN;
        }

        double plain = hasSeason ? adjusted : one.Value;
        Signals[(int)Signal.Value] = one.Value;
        Signals[(int)Signal.Adjusted] = adjusted;
        Signals[(int)Signal.Jump] = plain - recent.Mean;
        Signals[(int)Signal.Move] = Math.Abs(one.Value - last);
        Signals[(int)Signal.Surprise] = surprise.Of(one.Value, learns);
        recent.Add(plain);
        (last, step) = (one.Value, one.Step);
        for (int i = 0; i < Views.Length; i++)
        {
            // Sizes are skewed. Their logarithms and roots are near to normal. One more move is counted, so that a
            // metric that seldom moves is not judged by a lull.
            double mean = means[i].Add(Signals[(int)Views[i].Signal]);
            wasKnown[i] = !double.IsNaN(Values[i]);
            Values[i] = Views[i].Signal switch
            {
                Signal.Move => Math.Log(Math.Max(mean, 0) + (move / Views[i].Width)),
                Signal.Surprise => Math.Sqrt(Math.Max(mean, 0)),
                _ => mean,
            };
        }
    }

    /// <summary>Whether a view had a value the step before.</summary>
    public bool WasKnown(int view) => wasKnown[view];

    /// <summary>The mean of its signal at which a view has a value.</summary>
    public double SignalAt(int view, double value) =>
        Views[view].Signal switch
        {
            Signal.Move => Math.Max(Math.Exp(value) - (move / Views[view].Width), 0),
            Signal.Surprise => value * value,
            _ => value,
        };

    /// <summary>NaN is passed over.</summary>
    private sealed class MovingMean(int width)
    {
        private readonly double[] ring = new double[width];
        private double sum;
        private int count;
        private int next;

        public double Mean => count == width ? sum / width : double.NaN;

        public void Clear() => (sum, count, next) = (0, 0, 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Add(double value)
        {
            if (double.IsNaN(value))
            {
                return value;
            }

            double old = count == width ? ring[next] : 0;
            ring[next] = value;
            next = next + 1 == width ? 0 : next + 1;
            count = Math.Min(count + 1, width);
            sum += value - old;

            // What rounding left behind would otherwise stay for good.
            if (count == width && (next == 0 || Math.Abs(old) > VastRatio * Math.Abs(sum)))
            {
                sum = ring.Sum();
            }

            return Mean;
        }
    }
}
