using Bct.Autoregression;
using Bct.Data;

namespace Bct.Forecasting;

/// <summary>What values a series can take, as far as its past shows.</summary>
/// <param name="TouchesZero">Whether it has never been negative, and is of counts or often 0.</param>
/// <param name="Floor">0 if it touches zero or is modelled by its logarithms; else none.</param>
internal readonly record struct Support(bool TouchesZero, bool AreWhole, double Floor)
{
    // A series that is 0 so often has a floor there.
    private const double OftenZero = 0.05;

    // Below this, rounding an interval's ends changes what it covers.
    private const double SmallCount = 10;

    public static Support Any { get; } = new(false, false, double.NegativeInfinity);

    /// <summary>The interval of a small count ends on whole numbers, or it would hold none but 0.</summary>
    public Band Widened(Band band) =>
        AreWhole && band.Upper < SmallCount
            ? band with
            {
                Lower = Math.Round(Math.Max(band.Lower, 0)),
                Upper = Math.Ceiling(band.Upper),
            }
            : band;

    /// <summary>Of its values in their original units. A model that was stated in full may give any.</summary>
    public static Support Of(ArModel model)
    {
        double[] values = model.Transform == Transform.None ? model.History.Values : model.Ending.Values;
        if (model.IsStated || values.Length == 0 || values.Min() < 0)
        {
            return Any;
        }

        bool areWhole = Array.TrueForAll(values, double.IsInteger);
        bool touchesZero = areWhole || values.Count(value => value == 0) >= OftenZero * values.Length;
        return new Support(touchesZero, areWhole, touchesZero || model.Link.IsLog ? 0 : double.NegativeInfinity);
    }
}
