using System.Runtime.CompilerServices;

namespace Bct.Autoregression;

/// <summary>
/// Follows a series under a treatment with a Kalman filter, and turns each value into its innovation: what it was less
/// what was expected, over the spread of that. Values and innovations determine each other, so the evidences of
/// different treatments compare once <see cref="Take"/>'s Jacobian is added.
/// </summary>
internal sealed class KalmanFilter
{
    // The terms of a longer season are taken as independent, so that a step costs the same for any period.
    public const int MostJoint = 32;

    // The variance of a level that nothing is known of. A greater one would cost the filter its digits.
    private const double Unknown = 1e7;

    // After so many missing values the state is as vague as it will matter.
    private const int MostSkipped = 2000;

    // An innovation is an outlier beyond so many times the size of the recent ones that were not vague, once there are
    // a few.
    private const double OutlierSizes = 5;
    private const int FewestSizes = 8;
    private const int SizeMemory = 100;
    private const double Vague = 5;

    // Of a smooth season's variance. The little that is left lets each term differ by itself.
    private const double FirstHarmonic = 0.85;
    private const double SecondHarmonic = 0.12;

    private readonly int size;
    private readonly bool joint;
    private readonly double[] gain;

    public KalmanFilter(Treatment treatment)
    {
        Treatment = treatment;
        int terms = treatment.Period == 1 ? 0 : treatment.Period;
        joint = terms <= MostJoint;
        size = 2 + (joint ? terms : 1);
        gain = new double[size];
        State = new double[2 + terms];
        Covariance = new double[(size * size) + (joint ? 0 : terms)];
    }

    public Treatment Treatment { get; }

    /// <summary>The level, the slope and the seasonal terms, as expected for the next value.</summary>
    public double[] State { get; private init; }

    /// <summary>
    /// Their matrix, row by row; for a long season, that of its current term, and then the variance of each.
    /// </summary>
    public double[] Covariance { get; private init; }

    /// <summary>The place of the next value in its season; -1 before the first value.</summary>
    public int Phase { get; set; } = -1;

    /// <summary>The root mean square of the recent innovations.</summary>
    public double Size { get; set; }

    /// <summary>How many that mean rests on.</summary>
    public int SizeCount { get; set; }

    /// <summary>What is expected of the next value, on the linked scale.</summary>
    public double Centre => CentreOf(State, Phase);

    /// <summary>Of the next value about its centre, in units of the noise.</summary>
    public double Spread
    {
        get
        {
            int term = Term;
            double seasonal = size > 2 ? (2 * Covariance[term]) + Covariance[(term * size) + term] : 0;
            return Math.Sqrt(Covariance[0] + seasonal + 1 - Treatment.Level);
        }
    }

    /// <summary>The place in the matrix of the next value's seasonal term.</summary>
    private int Term => joint ? 2 + Phase : 2;

    public KalmanFilter Clone() =>
        new(Treatment)
        {
            State = [.. State],
            Covariance = [.. Covariance],
            Phase = Phase,
            Size = Size,
            SizeCount = SizeCount,
        };

    /// <summary>An innovation of the next value, cut down if it is an outlier.</summary>
    private double Held(double innovation) =>
        SizeCount < FewestSizes ? innovation : Math.Clamp(innovation, -OutlierSizes * Size, OutlierSizes * Size);

    /// <summary>Passes over missing values; given a negative number, starts afresh for a series of its own.</summary>
    public void Skip(long count)
    {
        if (count < 0 || Phase < 0)
        {
            Phase = -1;
            return;
        }

        for (int step = 0; step < Math.Min(count, MostSkipped); step++)
        {
            Advance();
        }

        Phase = (int)((Phase + Math.Max(count - MostSkipped, 0)) % Treatment.Period);
        LoadTerm();
    }

    /// <summary>
    /// Learns a value. Returns its innovation, and the log of the derivative of that with respect to the value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Innovation, double LogJacobian) Take(double value)
    {
        double linked = Treatment.Link.Apply(value);
        if (Phase < 0)
        {
            Start(linked);
        }

        double error = linked - Centre;
        double spread = Learn();
        double innovation = error / spread;
        double held = spread * spread < Unknown ? Held(innovation) : innovation;
        Correct(State, Phase, gain, held);

        // The rest of an outlier is a step of the level as far as the treatment expects steps, and never trend or
        // season.
        State[0] += Treatment.Level * gain[0] * (innovation - held);
        if (spread < Vague)
        {
            SizeCount = Math.Min(SizeCount + 1, SizeMemory);
            Size = Math.Sqrt((Size * Size) + (((innovation * innovation) - (Size * Size)) / SizeCount));
        }

        Advance();
        double logJacobian = Treatment.Link.LogSlope(value) - Math.Log(spread);
        if (held == innovation || held == 0)
        {
            return (innovation, logJacobian);
        }

        // An outlier counts by its logarithm, which gives the noise a long tail.
        double beyond = Math.Log(innovation / held);
        double factor = Math.Sqrt(1 + (2 * beyond));
        return (held * factor, logJacobian - beyond - Math.Log(factor));
    }

    /// <summary>
    /// How the next so many values follow from their innovations. It does not depend on what they are, for none is
    /// taken for an outlier.
    /// </summary>
    public Outlook Ahead(int steps)
    {
        KalmanFilter copy = Clone();
        var gains = new (double Spread, double[] Gain)[steps];
        for (int step = 0; step < steps; step++)
        {
            gains[step] = (copy.Learn(), [.. copy.gain]);
            copy.Advance();
        }

        return new Outlook(this, gains);
    }

    private static double CentreOf(double[] state, int phase) => state[0] + (state.Length > 2 ? state[2 + phase] : 0);

    /// <summary>
    /// The prior correlation of two seasonal terms. A smooth season is mostly its first two harmonics.
    /// </summary>
    private double Likeness(int apart)
    {
        double angle = 2 * Math.PI * apart / Treatment.Period;
        return apart == 0 ? 1
            : Treatment.IsSmooth ? (FirstHarmonic * Math.Cos(angle)) + (SecondHarmonic * Math.Cos(2 * angle))
            : 0;
    }

    private void Start(double linked)
    {
        Array.Clear(State);
        Array.Clear(Covariance);
        State[0] = linked;
        Phase = 0;
        SizeCount = 0;
        Covariance[0] = Unknown;
        Covariance[size + 1] = Treatment.Slope;
        for (int term = 2; term < size; term++)
        {
            for (int other = 2; other < size; other++)
            {
                Covariance[(term * size) + other] = Treatment.Season * Likeness(term - other);
            }
        }

        Covariance.AsSpan(size * size).Fill(Treatment.Season);
    }

    /// <summary>
    /// Narrows the covariance for a value, and leaves in the gain what an innovation of 1 adds to the state.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Learn()
    {
        double spread = Spread;
        Span<double> shares = gain;
        for (int i = 0, term = Term; i < shares.Length; i++)
        {
            shares[i] = (Covariance[i] + (size > 2 ? Covariance[(term * size) + i] : 0)) / spread;
        }

        for (int i = 0; i < shares.Length; i++)
        {
            Span<double> row = Covariance.AsSpan(i * size, shares.Length);
            double share = shares[i];
            for (int j = 0; j < shares.Length; j++)
            {
                row[j] -= share * shares[j];
            }
        }

        return spread;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Correct(double[] state, int phase, double[] shares, double innovation)
    {
        for (int i = 0; i < shares.Length; i++)
        {
            state[joint || i < 2 ? i : 2 + phase] += shares[i] * innovation;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Move(double[] state, int phase)
    {
        state[0] += state[1];
        state[1] *= Treatment.Damping;
        return phase + 1 == Treatment.Period ? 0 : phase + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance()
    {
        double[] matrix = Covariance;
        double damping = Treatment.Damping;
        for (int j = 0; j < size; j++)
        {
            matrix[j] += matrix[size + j];
            matrix[size + j] *= damping;
        }

        for (int row = 0; row < size * size; row += size)
        {
            matrix[row] += matrix[row + 1];
            matrix[row + 1] *= damping;
        }

        matrix[0] += Treatment.Level;
        matrix[size + 1] += Treatment.SlopeStep;
        if (!joint)
        {
            matrix[(size * size) + Phase] = matrix[(size * size) - 1] + Treatment.SeasonStep;
        }
        else if (size > 2)
        {
            matrix[(2 + Phase) * (size + 1)] += Treatment.SeasonStep;
        }

        Phase = Move(State, Phase);
        LoadTerm();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LoadTerm()
    {
        if (!joint)
        {
            Covariance[2] = Covariance[5] = Covariance[6] = Covariance[7] = 0;
            Covariance[8] = Covariance[9 + Phase];
        }
    }

    /// <summary>Turns paths of innovations into values, one path after another. One thread's tool.</summary>
    internal sealed class Outlook(KalmanFilter filter, (double Spread, double[] Gain)[] gains)
    {
        private readonly double[] state = new double[filter.State.Length];
        private int phase;
        private int step;

        public Link Link => filter.Treatment.Link;

        public void Restart()
        {
            filter.State.CopyTo(state, 0);
            phase = filter.Phase;
            step = 0;
        }

        /// <summary>
        /// The centre and spread of the next value on the linked scale; it then comes with this innovation.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (double Centre, double Spread) Step(double innovation)
        {
            double centre = CentreOf(state, phase);
            (double spread, double[] shares) = gains[step++];
            filter.Correct(state, phase, shares, innovation);
            phase = filter.Move(state, phase);
            return (centre, spread);
        }
    }
}
