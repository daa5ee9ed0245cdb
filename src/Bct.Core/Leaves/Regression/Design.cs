using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>
/// The columns of an autoregression: a constant if there is an intercept, the lags, and the value, each less the centre
/// and over the scale.
/// </summary>
internal sealed record Design(int Order, bool Intercept, double Centre, double Scale)
{
    private readonly double inverse = 1 / Scale;

    public int Regressors => Order + (Intercept ? 1 : 0);

    public int Columns => Regressors + 1;

    /// <summary>The regressors for what follows the values, as many as the row has room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FillPast(Span<double> row, ReadOnlySpan<double> past)
    {
        int first = Intercept ? 1 : 0;
        if (Intercept)
        {
            row[0] = 1;
        }

        for (int lag = 0; lag < Order; lag++)
        {
            row[first + lag] = (past[past.Length - 1 - lag] - Centre) * inverse;
        }
    }

    /// <summary>The whole row of the value at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(Span<double> row, ReadOnlySpan<double> values, int position)
    {
        FillPast(row, values[..position]);
        row[^1] = (values[position] - Centre) * inverse;
    }
}
