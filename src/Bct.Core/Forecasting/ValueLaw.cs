using Bct.Autoregression;
using Bct.Leaves;

namespace Bct.Forecasting;

/// <summary>The law of a value that has a Student law on a linked scale.</summary>
internal readonly record struct ValueLaw(StudentLaw Linked, Link Link) : IRealLaw
{
    public double Location => Link.Undo(Linked.Location);

    public double Scale => Link.IsLog ? Linked.Scale * Math.Exp(-Link.LogSlope(Location)) : Linked.Scale;

    public double Mean => Link.Mean(Linked.Location, Linked.Scale);

    public double Cdf(double value) => Linked.Cdf(Link.Apply(value));

    public double LogDensity(double value) => Linked.LogDensity(Link.Apply(value)) + Link.LogSlope(value);
}
