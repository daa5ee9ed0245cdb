using System.IO.Compression;
using System.Text;
using Bct.Data;
using ExcelDataReader;

namespace Bct.Reading;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal static class WorkbookRows
{
    private const int MemoryPerByte = 3;

    public static Rows Open(SourceFile source, string? sheet, Work work) =>
        new ListedRows(Read(source, sheet, work), null);

    private static IEnumerable<(long, string[])> Read(SourceFile source, string? sheet, Work work)
    {
        using MemoryStream bytes = source.Load(source.Bytes(), MemoryPerByte);
        using IExcelDataReader reader = Guard(source, () => Create(source, bytes));
        var sheets = new List<(string Name, bool Filled)>();
        do
        {
            sheets.Add((reader.Name, reader.FieldCount > 0 && reader.VisibleState == "visible"));
        } while (Guard(source, reader.NextResult));

        string[] filled = [.. sheets.Where(one => one.Filled).Select(one => one.Name)];
        int chosen = sheet is null
            ? Math.Max(0, sheets.FindIndex(one => one.Filled))
            : sheets.FindIndex(one => sheet.Equals(one.Name, StringComparison.OrdinalIgnoreCase));
        if (chosen < 0)
        {
            throw new BctException(
                "SheetNotFound",
                ErrorKind.NotFound,
                $"{PlainText.Quote(source.Name)} has no sheet {PlainText.Quote(sheet!)}. "
                    + $"Its sheets are {PlainText.Some(filled)}."
            );
        }

        if (sheet is null && filled.Length > 1)
        {
            work.Warn(
                $"{PlainText.Quote(source.Name)} has the sheets {PlainText.Some(filled)}. The first was read; "
                    + "choose with -Sheet."
            );
        }

        reader.Reset();
        for (int i = 0; i < chosen; i++)
        {
            Guard(source, reader.NextResult);
        }

        // Formatting leaves empty rows below the data, so an empty row is given out only once a filled one follows.
        for (long row = 1, given = 0; Guard(source, reader.Read); row++)
        {
            work.Report($"Reading {source.Name}", row, reader.RowCount);
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))];
            while (given < row && cells.Any(cell => cell != ""))
            {
                yield return (++given, given == row ? cells : [""]);
            }
        }
    }

    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) is { } value ? SymbolText.Of(value).Trim() : "";

    private static IExcelDataReader Create(SourceFile source, MemoryStream bytes)
    {
        if (source.IsZip)
        {
            using var zip = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
            Limits.RequireMemory(
                MemoryPerByte * zip.Entries.Sum(entry => entry.Length),
                $"Unpacking {PlainText.Quote(source.Name)}",
                "Save the sheet as CSV, which is read as a stream."
            );
        }

        // The library asks the runtime for Windows-1252 before it looks at the file.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        bytes.Position = 0;
        return ExcelReaderFactory.CreateReader(bytes);
    }

    /// <summary>A damaged workbook surfaces from the library as almost any exception.</summary>
    private static T Guard<T>(SourceFile source, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is not (BctException or OperationCanceledException or OutOfMemoryException))
        {
            throw source.Fault(
                "DamagedFile",
                "is not a workbook that can be read: it is truncated, has a password, "
                    + "or is another kind of archive. Unpack it, or save the sheet as CSV.",
                error
            );
        }
    }
}
