using Bct.Data;

namespace Bct.Autoregression;

internal enum BasisKind
{
    /// <summary>The column's number.</summary>
    Line,

    /// <summary>How far it is above a knot, so that the slope may change there.</summary>
    Hinge,

    /// <summary>1 above a knot.</summary>
    Step,

    /// <summary>1 where the column has one value.</summary>
    Level,
}

/// <summary>A function of one given column.</summary>
internal readonly record struct Basis(int Column, BasisKind Kind, double Knot = 0, string Level = "")
{
    public void Multiply(Span<double> values, RegressorRows rows)
    {
        double[] numbers = rows.Numbers[Column];
        GivenValues column = rows.Columns[Column];
        int level = Kind == BasisKind.Level ? Array.IndexOf(column.Texts, Level) : -1;
        for (int row = 0; row < values.Length; row++)
        {
            values[row] *= Kind switch
            {
                BasisKind.Line => numbers[row],
                BasisKind.Hinge => Math.Max(numbers[row] - Knot, 0),
                BasisKind.Step => numbers[row] > Knot ? 1 : 0,
                _ => column.Codes[row] == level ? 1 : 0,
            };
        }
    }

    public string Text(string name) =>
        Kind switch
        {
            BasisKind.Line => name,
            BasisKind.Hinge => $"max({name} {(Knot < 0 ? '+' : '-')} {SymbolText.Of(Math.Abs(Knot))}, 0)",
            BasisKind.Step => $"[{name}>{SymbolText.Of(Knot)}]",
            _ => $"[{Covariate.Label(name, Level)}]",
        };
}

/// <summary>One regressor of a series: a function of a column, perhaps only in a regime that another sets.</summary>
/// <param name="Carry">The share of its last value that it keeps at each step.</param>
/// <param name="IsDelayed">Whether it is that of the row before.</param>
internal sealed record Term(Basis Basis, Basis? Regime = null, double Carry = 0, bool IsDelayed = false)
{
    /// <summary>Whether it is the first thing that anyone would try for its column.</summary>
    public bool IsPlain => Basis.Kind is BasisKind.Line or BasisKind.Level && this == new Term(Basis);

    public bool Uses(int column) => Basis.Column == column || Regime?.Column == column;

    /// <summary>Its value in each row.</summary>
    /// <param name="memory">What it remembers of the rows before, or null to start at rest; and then of these.</param>
    public double[] Values(RegressorRows rows, ref double? memory)
    {
        double[] values = new double[rows.Count];
        Array.Fill(values, 1);
        Basis.Multiply(values, rows);
        Regime?.Multiply(values, rows);
        double last = memory ?? values.FirstOrDefault();
        foreach (ref double value in values.AsSpan())
        {
            double now = (Carry * last) + ((1 - Carry) * value);
            (value, last) = (IsDelayed ? last : now, now);
        }

        memory = last;
        return values;
    }

    public string Text(Regressor[] regressors)
    {
        string text = string.Join(
            ' ',
            new[] { Regime, Basis }.OfType<Basis>().Select(one => one.Text(regressors[one.Column].Name))
        );
        return IsDelayed ? $"previous({text})"
            : Carry > 0 ? $"smooth({text}, {SymbolText.Of(Carry)})"
            : text;
    }
}
