using Bct.Autoregression;
using Bct.Leaves;

namespace Bct.Forecasting;

/// <summary>The law of a value that has a Student law on a linked scale.</summary>
/// <param name="Shift">What is then added to it.</param>
internal readonly record struct ValueLaw(StudentLaw Linked, Link Link, double Shift = 0) : IRealLaw
{
    public double Location => Link.Undo(Linked.Location) + Shift;

    public double Scale => Link.IsLog ? Linked.Scale * Math.Exp(-Link.LogSlope(Location - Shift)) : Linked.Scale;

    public double Mean => Link.Mean(Linked.Location, Linked.Scale) + Shift;

    /// <summary>By as much as takes one mean to another: in proportion, if it is of logarithms.</summary>
    public ValueLaw Moved(double from, double to) =>
        Link.IsLog
            ? this with
            {
                Linked = Linked with { Location = Linked.Location + Link.Held(to) - Link.Held(from) },
            }
            : this with
            {
                Shift = to - from,
            };

    public double Cdf(double value) => Linked.Cdf(Link.Apply(value - Shift));

    public double LogDensity(double value) =>
        Linked.LogDensity(Link.Apply(value - Shift)) + Link.LogSlope(value - Shift);
}
