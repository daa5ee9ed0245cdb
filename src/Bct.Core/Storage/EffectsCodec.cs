using Bct.Autoregression;
using Bct.Data;

namespace Bct.Storage;

/// <summary>The effect of a series' given columns in the saved format.</summary>
internal static class EffectsCodec
{
    public static void Write(PackWriter writer, Effects effects)
    {
        writer.List(effects.Regressors, one =>
        {
            writer.Text(one.Name);
            writer.List(one.Levels, writer.Text);
            writer.Numbers(one.Range is var (least, most) ? [least, most] : []);
        });
        writer.List(effects.Terms, term =>
        {
            writer.List([.. new[] { term.Basis, term.Regime }.OfType<Basis>()], basis => Write(writer, basis));
            writer.Number(term.Carry);
            writer.Flag(term.IsDelayed);
        });
        writer.Numbers(effects.Coefficients);
        writer.List(effects.Covariance, row => writer.Numbers(row));
        writer.Numbers(effects.Means);
        writer.Numbers(effects.LogBayesFactors);
        writer.Count(effects.Observations);
        writer.Flag(effects.HasFloor);
        writer.Numbers(effects.Memory);
        writer.Numbers(effects.Recent);
        writer.Write(effects.Future);
    }

    public static Effects Read(PackReader reader)
    {
        Regressor[] columns = reader.List(() =>
            new Regressor(
                reader.Text(),
                reader.List(reader.Text),
                reader.Numbers() is [var least, var most] ? (least, most) : null
            )
        );
        var effects = new Effects(
            columns,
            reader.List(() => ReadTerm(reader, columns)),
            reader.Numbers(),
            reader.List(reader.Numbers),
            reader.Numbers()
        )
        {
            LogBayesFactors = reader.Numbers(),
            Observations = reader.Count(),
            HasFloor = reader.Flag(),
            Memory = reader.Numbers(),
            Recent = reader.Numbers(),
            Future = reader.Values(),
        };
        double[][] byTerm = [effects.Coefficients, effects.Means, effects.Memory, .. effects.Covariance];
        PackReader.Require(
            byTerm.All(list => list.Length == effects.Terms.Length)
                && effects.Covariance.Length == effects.Terms.Length
                && effects.LogBayesFactors.Length == columns.Length
                && (effects.Future is [] || GivenValues.NamesOf(effects.Future).SequenceEqual(effects.Names)),
            "its effects do not fit its given columns"
        );
        return effects;
    }

    private static void Write(PackWriter writer, Basis basis)
    {
        writer.Count(basis.Column);
        writer.Count((int)basis.Kind);
        writer.Number(basis.Knot);
        writer.Text(basis.Level);
    }

    private static Term ReadTerm(PackReader reader, Regressor[] columns)
    {
        Basis[] bases = reader.List(() =>
            new Basis(
                reader.Small(columns.Length - 1),
                (BasisKind)reader.Small((int)BasisKind.Level),
                reader.Number(),
                reader.Text()
            )
        );
        PackReader.Require(
            bases.Length is 1 or 2
                && bases.All(basis => basis.Kind == BasisKind.Level || columns[basis.Column].Range is not null),
            "a term does not fit its column"
        );
        return new Term(bases[0], bases.Length > 1 ? bases[1] : null, reader.Number(), reader.Flag());
    }
}
