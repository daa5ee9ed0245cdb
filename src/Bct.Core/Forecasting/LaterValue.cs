using Bct.Autoregression;
using Bct.Leaves;

namespace Bct.Forecasting;

/// <summary>What a model says of one value ahead.</summary>
internal interface IValueForecast
{
    double Mean { get; }

    double LogDensity(double value);

    /// <summary>Whether a value lies in the central interval.</summary>
    bool Covers(double value, double tail);

    Band Band(double tail);
}

/// <summary>
/// The law of a value some steps ahead, from simulated paths: the mixture of the laws that their last steps had.
/// </summary>
internal sealed class LaterValue : IValueForecast
{
    // Student's law with so many degrees of freedom is the normal one.
    private const double NormalFreedom = 1e9;

    private readonly PathStep[] ends;
    private readonly Link link;

    public LaterValue(ArModel model, ForecastOptions options, long seed, Work work)
    {
        var draws = new PathDraws(model, options.Method, options.Steps, seed, work);
        link = model.Link;
        ends = new PathStep[options.Count];
        for (int draw = 0; draw < ends.Length; draw++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            ends[draw] = End(draws.Draw(draw), options.Steps);
        }

        Mean = Band(Quantiles.Tail(options.Level)).Mean;
    }

    public double Mean { get; }

    public double[] Values => Array.ConvertAll(ends, end => end.Value);

    public double[] Expected => Array.ConvertAll(ends, end => end.Expected);

    public static PathStep End(ArPath path, int steps)
    {
        for (int step = 1; step < steps; step++)
        {
            path.Step();
        }

        return path.Step();
    }

    public double LogDensity(double value)
    {
        double Of(PathStep end) =>
            new ValueLaw(new StudentLaw(NormalFreedom, end.Centre, end.Spread), end.Link).LogDensity(value);
        return LogMath.Sum([.. ends.Select(Of).Where(log => !double.IsNaN(log))]) - Math.Log(ends.Length);
    }

    public bool Covers(double value, double tail) => Band(tail).Covers(value);

    public Band Band(double tail) => Forecasting.Band.Of(Expected, Values, tail).Tempered(link).Sensible();
}
