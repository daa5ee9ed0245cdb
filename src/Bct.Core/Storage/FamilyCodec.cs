using Bct.Autoregression;
using Bct.Data;
using Bct.Leaves;

namespace Bct.Storage;

/// <summary>Alphabets, discretisers, priors and leaves in the saved format.</summary>
internal static class FamilyCodec
{
    // Up to this many symbols, a leaf has every count; above, just those that are not 0.
    private const int DenseSymbols = 4;

    /// <summary>The numbers are those of the saved format.</summary>
    private enum Kind
    {
        Symbols = 0,
        Regression = 1,
        RegressionOfSurprises = 2,
        SymbolsWithGiven = 3,
    }

    /// <summary>The end symbol and the new symbol are empty texts, which no other symbol is.</summary>
    public static void Write(this PackWriter writer, Alphabet alphabet) =>
        writer.List([.. alphabet.OwnTexts, .. Enumerable.Repeat("", alphabet.MarkCount)], writer.Text);

    public static Alphabet Alphabet(this PackReader reader)
    {
        string[] texts = reader.List(reader.Text);
        int marks = texts.TakeLast(2).Count(text => text.Length == 0);
        return Data.Alphabet.Of(texts[..^marks]).WithMarks(marks);
    }

    public static void Write(this PackWriter writer, Discretizer? discretizer)
    {
        writer.Flag(discretizer is not null);
        if (discretizer is not null)
        {
            writer.Count((int)discretizer.Transform);
            writer.Flag(discretizer.Thresholds is not null);
            writer.Numbers(discretizer.Thresholds);
            writer.Optional(discretizer.BinWidth);
        }
    }

    public static Discretizer? Discretizer(this PackReader reader)
    {
        if (!reader.Flag())
        {
            return null;
        }

        Transform transform = reader.Transform();
        bool hasThresholds = reader.Flag();
        double[] thresholds = reader.Thresholds();
        double? width = reader.Optional();
        PackReader.Require(width is null or > 0, "a bin width is not positive");
        return new Discretizer(transform, hasThresholds ? thresholds : null, width);
    }

    public static Transform Transform(this PackReader reader) =>
        (Transform)reader.Small((int)Data.Transform.PercentChange);

    public static void Write(this PackWriter writer, LeafFamily family)
    {
        Kind kind = family switch
        {
            RegressionFamily { OfSurprises: true } => Kind.RegressionOfSurprises,
            RegressionFamily => Kind.Regression,
            { Contexts.Given: [] } => Kind.Symbols,
            _ => Kind.SymbolsWithGiven,
        };
        writer.Count((int)kind);
        if (family is SymbolFamily symbols)
        {
            writer.Write(symbols.Alphabet);
            writer.Flag(symbols.Contexts.Padded);
            writer.Number(symbols.Concentration);
            if (symbols.Contexts.Given is [_, ..] columns)
            {
                writer.Write(columns);
            }
        }
        else if (family is RegressionFamily { Design: var design, Prior: var prior } regression)
        {
            writer.Numbers(regression.Thresholds);
            writer.Count(design.Order);
            writer.Flag(design.Intercept);
            Array.ForEach([design.Centre, design.Scale, prior.Tau, prior.Lambda, prior.Variance], writer.Number);
            writer.Numbers(prior.Mean);
        }
    }

    public static LeafFamily Family(this PackReader reader)
    {
        var kind = (Kind)reader.Small((int)Kind.SymbolsWithGiven);
        if (kind is Kind.Symbols or Kind.SymbolsWithGiven)
        {
            (Alphabet symbols, bool padded, double concentration) = (reader.Alphabet(), reader.Flag(), reader.Number());
            Covariate[] columns = kind == Kind.SymbolsWithGiven ? reader.Covariates() : [];
            return new SymbolFamily(new ContextAlphabet(symbols, padded) { Given = columns }, concentration);
        }

        double[] thresholds = reader.Thresholds();
        var design = new Design(
            reader.Small(ArOptions.HighestOrder),
            reader.Flag(),
            reader.Number(),
            reader.Positive()
        );
        var prior = new RegressionPrior(reader.Positive(), reader.Positive(), reader.Positive(), reader.Numbers());
        PackReader.Require(prior.Mean.Length == design.Regressors, "the prior does not fit the order");
        return new RegressionFamily(thresholds, design, design.Order, prior)
        {
            OfSurprises = kind == Kind.RegressionOfSurprises,
        };
    }

    public static void Write(this PackWriter writer, LeafFamily family, Leaf leaf)
    {
        if (leaf is RegressionLeaf regression)
        {
            writer.Count(leaf.Observations);
            Array.ForEach(regression.Node[1..], writer.Number);
        }
        else if (family.Width <= DenseSymbols)
        {
            Array.ForEach(((SymbolLeaf)leaf).Counts(), writer.Count);
        }
        else
        {
            writer.List(((SymbolLeaf)leaf).Row, entry =>
            {
                writer.Count(entry.Symbol);
                writer.Count(entry.Count);
            });
        }
    }

    public static Leaf Leaf(this PackReader reader, LeafFamily family)
    {
        if (family is RegressionFamily regression)
        {
            int columns = regression.Design.Columns;
            double[] node =
            [
                reader.Count(Limits.Observations),
                .. Enumerable.Range(0, Factor.Size(columns)).Select(_ => reader.Number()),
            ];
            PackReader.Require(
                Enumerable.Range(0, columns).All(i => Factor.Pivot(node.AsSpan(1), columns, i) >= 0),
                "a sum of squares is negative"
            );
            return new RegressionLeaf(regression, node);
        }

        SymbolCount[] row =
            family.Width <= DenseSymbols
                ?
                [
                    .. Enumerable
                        .Range(0, family.Width)
                        .Select(symbol => new SymbolCount(symbol, reader.Count(Limits.Observations)))
                        .Where(entry => entry.Count > 0),
                ]
                : reader.List(
                    () => new SymbolCount(reader.Small(family.Width - 1), reader.Count(Limits.Observations)),
                    bytesEach: 2
                );
        for (int i = 0; i < row.Length; i++)
        {
            PackReader.Require(
                row[i].Count > 0 && (i == 0 || row[i - 1].Symbol < row[i].Symbol),
                "a leaf's counts are out of order"
            );
        }

        return new SymbolLeaf((SymbolFamily)family, row);
    }

    public static double[] Thresholds(this PackReader reader)
    {
        double[] thresholds = reader.Numbers();
        PackReader.Require(
            thresholds.Zip(thresholds.Skip(1)).All(pair => pair.First < pair.Second),
            "thresholds are out of order"
        );
        return thresholds;
    }
}
