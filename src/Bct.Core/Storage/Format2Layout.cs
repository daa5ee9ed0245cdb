using Bct.Data;
using Bct.Reading;

namespace Bct.Storage;

/// <summary>
/// Format 2 kept the options by which cases and logs were read, and nothing for other data. They become a plan.
/// </summary>
internal static class Format2Layout
{
    public static ReadingPlan? Read(Sections sections)
    {
        (string? format, ReadingPlan? plan) = sections.Read("layout", ReadLayout);
        if (plan is null)
        {
            return null;
        }

        plan = sections.Read("cells", cells =>
            plan with
            {
                Pattern = Given(cells),
                Separator = Given(cells),
                Weight = Given(cells),
            }
        ) ?? plan;
        return plan.Stating(Enum.GetNames<DataFormat>().Contains(format) ? Enum.Parse<DataFormat>(format) : default);
    }

    private static (string, ReadingPlan) ReadLayout(PackReader reader)
    {
        char? Character() => reader.Small(char.MaxValue) is > 0 and int value ? (char)value : null;
        string format = reader.Text();
        var plan = new ReadingPlan
        {
            Columns = reader.List(reader.Text),
            GroupKeys = reader.List(reader.Text),
            SortKeys = reader.List(reader.Text),
            Wide = reader.Flag(),
            MissingTexts = reader.List(reader.Text),
            Delimiter = Character(),
            DecimalSeparator = Character(),
            TextEncoding = ReadingCodec.EncodingOf(Character() ?? 0),
            Sheet = Given(reader),
        };
        return (format, plan with { IsDecimalStated = plan.DecimalSeparator is not null });
    }

    private static string? Given(PackReader reader) => reader.Text() is { Length: > 0 } text ? text : null;
}
