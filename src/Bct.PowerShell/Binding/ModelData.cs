using System.Collections;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>Reads new data for a fitted model: as numbers if the model's data was numbers, else as its symbols.</summary>
internal static class ModelData
{
    public static IEnumerable<object> ReadFile(TreeModel model, string path, Work work) => model switch
    {
        Model { Discretizer: null } symbols => DataFile.ReadSequences(path, Options(symbols), work),
        Model symbols => DataFile.ReadNumbersOrSymbols(path, Options(symbols), work).Select(data => Reviewed(symbols, data, work)),
        _ => DataFile.ReadSeries(path, null, work),
    };

    public static object ReadValues(TreeModel model, IList values, Work work) => model switch
    {
        Model symbols when symbols.Discretizer is null || (values is [string text] && text.Length > 20) => DataValues.ToSequence(values, Values.Name, Options(symbols), work),
        Model symbols => Reviewed(symbols, DataValues.ToSeries(values, Values.Name, null, work), work),
        _ => DataValues.ToSeries(values, Values.Name, null, work),
    };

    private static ReadOptions Options(Model model) => new() { Expected = model.Alphabet };

    private static object Reviewed(Model model, object data, Work work)
    {
        if (data is Series { ValueCount: >= 10 } series && series.Values.All(value => double.IsInteger(value) && value >= 0 && value < model.Alphabet.Count))
        {
            work.Warn($"{PlainText.Quote(series.Name)} was taken for measurements and discretised by {model.Discretization}, as the model's data was. If it is already symbols, pass it through ConvertTo-BctSequence first.");
        }

        return data;
    }
}
