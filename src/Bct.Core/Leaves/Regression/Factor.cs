using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>
/// The sums of squares and products of some rows, held as R' D R with R unit upper triangular, and updated by
/// Gentleman's (1973) rotations. Unlike the sums themselves, this keeps its digits for data far from zero. Row i is
/// stored as D[i] and then R[i, i + 1 ...]. With the response as the last column, the last number is the residual sum
/// of squares.
/// </summary>
internal static class Factor
{
    // A pivot under this share of its sum has lost three digits.
    private const double LeastKept = 1e-3;

    public static int Size(int columns) => columns * (columns + 1) / 2;

    /// <summary>Adds a row with a weight. The row is used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> factor, Span<double> row, double weight)
    {
        for (int i = 0, start = 0; i < row.Length && weight != 0; start += row.Length - i++)
        {
            double value = row[i];
            double old = factor[start];
            double pulled = weight * value;
            double sum = old + (pulled * value);
            if (value == 0 || sum == 0)
            {
                continue;
            }

            factor[start] = sum;
            if (i + 1 < row.Length)
            {
                double inverse = 1 / sum;
                double kept = old * inverse;
                double taken = pulled * inverse;
                weight *= kept;
                Span<double> rest = row[(i + 1)..];
                Span<double> entries = factor.Slice(start + 1, rest.Length);
                for (int j = 0; j < rest.Length; j++)
                {
                    (rest[j], entries[j]) = (rest[j] - (value * entries[j]), (kept * entries[j]) + (taken * rest[j]));
                }
            }
        }
    }

    /// <summary>Adds a row to plain sums of products, laid out as a factor is. It takes no division.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProducts(Span<double> sums, ReadOnlySpan<double> row)
    {
        for (int i = 0, at = 0; i < row.Length; i++)
        {
            double value = row[i];
            for (int j = i; j < row.Length; j++)
            {
                sums[at++] += value * row[j];
            }
        }
    }

    /// <summary>
    /// Turns plain sums into their factor; or spoils them and says no, if cancellation would cost more than three
    /// digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFromProducts(Span<double> sums, int columns)
    {
        for (int i = 0, start = 0; i < columns; start += columns - i++)
        {
            double whole = sums[start];
            for (int k = 0, above = 0; k < i; above += columns - k++)
            {
                double pulled = sums[above] * sums[above + i - k];
                for (int j = i; j < columns; j++)
                {
                    sums[start + j - i] -= pulled * sums[above + j - k];
                }
            }

            if (!(sums[start] > LeastKept * whole))
            {
                return false;
            }

            for (int j = 1; j < columns - i; j++)
            {
                sums[start + j] /= sums[start];
            }
        }

        return true;
    }

    /// <summary>Adds all the rows that another factor holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Merge(Span<double> factor, ReadOnlySpan<double> other, int columns)
    {
        Span<double> row = stackalloc double[columns];
        for (int i = 0, start = 0; i < columns; start += columns - i++)
        {
            other.Slice(start, columns - i).CopyTo(row[i..]);
            row[i] = 1;
            Add(factor[start..], row[i..], other[start]);
        }
    }

    /// <summary>The factor of the first <paramref name="kept"/> columns and the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Narrow(ReadOnlySpan<double> factor, int columns, int kept, Span<double> narrowed)
    {
        double residual = factor[^1];
        for (int i = 0, start = 0, to = 0; i < columns - 1; start += columns - i++)
        {
            double response = factor[start + columns - i - 1];
            if (i >= kept)
            {
                residual += factor[start] * response * response;
                continue;
            }

            for (int j = 0; j < kept - i; j++)
            {
                narrowed[to++] = factor[start + j];
            }

            narrowed[to++] = response;
        }

        narrowed[^1] = residual;
    }

    /// <summary>
    /// The coefficients that solve R b = its last column plus <paramref name="solution"/>'s own values.
    /// </summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> solution)
    {
        for (int count = solution.Length, i = count - 1, start = factor.Length - 3; i >= 0; start -= count + 1 - --i)
        {
            solution[i] += factor[start + count - i];
            for (int j = i + 1; j < count; j++)
            {
                solution[i] -= factor[start + j - i] * solution[j];
            }
        }
    }

    /// <summary>For regressors x: the fitted value, and x' S^-1 x. They are used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Fitted, double Leverage) Apply(ReadOnlySpan<double> factor, Span<double> regressors)
    {
        double fitted = 0;
        double leverage = 0;
        for (int count = regressors.Length, i = 0, start = 0; i < count; start += count + 1 - i++)
        {
            double value = regressors[i];
            fitted += value * factor[start + count - i];
            leverage += value * value / factor[start];
            for (int j = i + 1; j < count; j++)
            {
                regressors[j] -= value * factor[start + j - i];
            }
        }

        return (fitted, leverage);
    }

    /// <summary>D[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Pivot(ReadOnlySpan<double> factor, int columns, int i) =>
        factor[Size(columns) - Size(columns - i)];
}
