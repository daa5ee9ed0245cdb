using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Several cells of a row as one symbol, with + between them as in XES. It is missing if any of them is.
/// </summary>
internal sealed class JointSymbols
{
    private readonly Table table;
    private readonly int[] columns;
    private readonly MissingValues missing;
    private readonly TextPool texts = new();

    // Of each text.
    private readonly List<string?> parts = [];
    private char[] buffer = new char[64];

    public JointSymbols(Table table, int[] columns, ReadingPlan plan, Cells cells)
    {
        this.table = table;
        this.columns = columns;
        missing = new MissingValues(plan);
        if (cells is NumberCells)
        {
            throw BctException.Argument(
                "ConflictingParameters",
                "Several columns make one joint symbol, but not one number. Name one column, "
                    + "or add -Wide if each row is a series."
            );
        }
    }

    /// <summary>How a text is written as a part; null if it is missing.</summary>
    public static string? PartOf(string text, MissingValues missing) =>
        MissingValues.IsStandard(text) || missing.IsListed(text)
            ? null
            : SymbolText.AsPart(SymbolText.Canonical(text) ?? text);

    /// <summary>The symbol of the table's current row, valid until the next call.</summary>
    public ReadOnlySpan<char> Current()
    {
        int length = 0;
        foreach (int column in columns)
        {
            if (PartOf(table.Cell(column)) is not { } part)
            {
                return [];
            }

            Arrays.Reserve(ref buffer, length + part.Length + 1);
            part.CopyTo(buffer.AsSpan(length));
            length += part.Length;
            buffer[length++] = '+';
        }

        return buffer.AsSpan(0, length - 1);
    }

    private string? PartOf(ReadOnlySpan<char> cell)
    {
        int number = texts.NumberOf(cell);
        if (number == parts.Count)
        {
            parts.Add(PartOf(texts.Texts[number], missing));
        }

        return parts[number];
    }
}
