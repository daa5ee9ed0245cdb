using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Storage;

/// <summary>Given columns in the saved format, and a model that has them, which is saved as its data.</summary>
internal static class GivenCodec
{
    public static void Write(this PackWriter writer, GivenValues[] columns) => writer.List(columns, column =>
        {
            // The groups of one file share their texts, and each saves only its own.
            var own = GivenValues.Of(column.Name, column.All);
            writer.Text(own.Name);
            writer.List(own.Texts[1..], writer.Text);
            writer.Codes(own.Codes, own.Texts.Length);
        });

    public static GivenValues[] Values(this PackReader reader) =>
        reader.List(() =>
        {
            string name = reader.Text();
            string[] texts = ["", .. reader.List(reader.Text)];
            return new GivenValues(name, texts, reader.Codes(texts.Length));
        });

    public static void Write(this PackWriter writer, Covariate[] columns) => writer.List(columns, column =>
        {
            writer.Text(column.Name);
            writer.List(column.Values, writer.Text);
            writer.Flag(column.Thresholds is not null);
            writer.Numbers(column.Thresholds);
        });

    public static Covariate[] Covariates(this PackReader reader) =>
        reader.List(() =>
        {
            (string name, string[] values, bool isBinned) = (reader.Text(), reader.List(reader.Text), reader.Flag());
            double[] thresholds = reader.Thresholds();
            PackReader.Require(values.Distinct().Count() == values.Length, "a given value is repeated");
            return new Covariate(name, values, isBinned ? thresholds : null);
        });

    /// <summary>What follows the name and the family.</summary>
    public static void Write(PackWriter writer, ConditionalModel model)
    {
        Sequence data = model.Data;
        writer.Count(model.Depth);
        writer.Optional(model.Options.Beta);
        writer.Count(model.Period);
        writer.Flag(model.TunedBeta);
        writer.Flag(model.TunedConcentration);

        // The ids of cases may name people, and the model has no use for them.
        DataCodec.Write(
            writer,
            new Sequence(model.Name, data.Alphabet, data.Codes, data.Runs, data.MissingCount)
            {
                CaseIds = data.CaseIds?.Select(_ => "").ToArray(),
                Given = data.Given,
                Plan = model.Plan,
                LastValue = data.LastValue,
                EndsInGap = data.EndsInGap,
            }
        );
    }

    public static ConditionalModel Read(PackReader reader, SymbolFamily family, Work work)
    {
        var options = new ModelOptions
        {
            Depth = reader.Small(GivenQuestions.DeepestPast),
            Beta = reader.Optional(),
            Period = reader.Small(Limits.Season),
            Concentration = family.Concentration,
            Alphabet = family.Alphabet,
            PadStart = family.Contexts.Padded,
        };
        (bool tunedBeta, bool tunedConcentration) = (reader.Flag(), reader.Flag());
        Sequence data = DataCodec.ReadSequence(reader);
        Covariate[] columns = family.Contexts.Given;
        int[] starts = [0, .. data.Runs.Select(run => run.End)];
        PackReader.Require(
            data.Runs.Select((run, i) => run.Length > 0 && run.Start == starts[i]).All(fits => fits)
                && starts[^1] == data.Codes.Length,
            "its runs do not fit its symbols"
        );
        PackReader.Require(
            columns.Length == data.Given.Length + (options.Period > 1 ? 1 : 0)
                && columns.Length <= GivenValues.MostColumns
                && data.Given.All(column => column.Codes.Length == data.Codes.Length),
            "its given columns do not fit its symbols"
        );
        var model = ConditionalModel.Of(
            data,
            options,
            work.Quiet,
            Array.ConvertAll(columns, column => column.Thresholds)
        );
        (model.TunedBeta, model.TunedConcentration) = (tunedBeta, tunedConcentration);
        return model;
    }
}
