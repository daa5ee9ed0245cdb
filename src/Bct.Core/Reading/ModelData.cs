using System.Collections;
using Bct.Data;
using Bct.Inference;

namespace Bct.Reading;

/// <summary>
/// Reads new data for a fitted model: as numbers if the model's data was numbers, else as its symbols or cases.
/// </summary>
internal static class ModelData
{
    public static IEnumerable<object> ReadFile(TreeModel model, string path, Work work) =>
        model switch
        {
            Model { AsCases: true } or Model { Layout: not null } => ReadAlike((Model)model, path, work),
            Model { Discretizer: null } symbols => DataFile.ReadSequences(path, Options(symbols), work),
            Model symbols => DataFile
                .ReadNumbersOrSymbols(path, Options(symbols), work)
                .Select(data => Reviewed(symbols, data, work)),
            _ => DataFile.ReadSeries(path, null, work),
        };

    /// <param name="areEvents">Whether a lone string is one symbol, and not its characters.</param>
    public static object ReadValues(TreeModel model, IList values, string name, bool areEvents, Work work) =>
        model switch
        {
            Model symbols when symbols.Discretizer is null || (values is [string text] && text.Length > 20) =>
                DataValues.ToSequence(
                    values,
                    name,
                    Options(symbols) with
                    {
                        WholeStrings = areEvents,
                        BinWidth = null,
                    },
                    work
                ),
            Model symbols => Reviewed(symbols, DataValues.ToSeries(values, name, Options(symbols), work), work),
            _ => DataValues.ToSeries(values, name, null, work),
        };

    private static ReadOptions Options(Model model) =>
        new() { Expected = model.Alphabet, BinWidth = model.Discretizer?.BinWidth };

    /// <summary>An exported file says how it is read. Any other is read as the model's own cases or log were.</summary>
    private static IReadOnlyList<Sequence> ReadAlike(Model model, string path, Work work)
    {
        if (SourceFile.Read(path, work.Quiet, ExportedSequences.Marks))
        {
            return DataFile.ReadSequences(
                path,
                new ReadOptions { Expected = model.Alphabet, AsCases = model.AsCases },
                work
            );
        }

        Discretizer? rule = model.Discretizer?.Later;
        ReadOptions options = Layouts.OptionsOf(model.Layout) with
        {
            AsCases = model.AsCases,
            Pool = !model.AsCases,
            Expected = model.Alphabet,
            Transform = rule?.Transform ?? Transform.None,
            Threshold = rule?.Thresholds,
            BinWidth = rule?.BinWidth,
            Start = rule?.Window.Start,
            End = rule?.Window.End,
            OfCalendar = rule?.Window.OfCalendar == true,
        };
        return DataFile.ReadSequences(path, options, work);
    }

    private static object Reviewed(Model model, object data, Work work)
    {
        if (
            data is Series { ValueCount: >= 10 } series
            && series.Values.All(value => double.IsInteger(value) && value >= 0 && value < model.Alphabet.Count)
        )
        {
            work.Warn(
                $"{PlainText.Quote(series.Name)} was taken for measurements and discretised by "
                    + $"{model.Discretization}, as the model's data was. If it is already symbols, "
                    + "pass it through ConvertTo-BctSequence first."
            );
        }

        return data;
    }
}
