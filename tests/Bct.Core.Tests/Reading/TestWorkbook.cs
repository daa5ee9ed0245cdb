using System.IO.Compression;

namespace Bct.Tests.Reading;

/// <summary>Writes the least that makes an xlsx file.</summary>
internal static class TestWorkbook
{
    private const string Schemas = "http://schemas.openxmlformats.org/";
    private const string Main = $"xmlns='{Schemas}spreadsheetml/2006/main'";
    private const string Relations = $"{Schemas}officeDocument/2006/relationships";

    /// <summary>Each sheet is lines of cells separated by commas. A cell that starts with a digit is a number.</summary>
    public static byte[] Of(params (string Name, string Cells)[] sheets)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }

            string listed = string.Concat(
                sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>")
            );
            string links = string.Concat(
                sheets.Select(
                    (_, i) => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>"
                )
            );
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{listed}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='{Schemas}package/2006/relationships'>{links}</Relationships>"
            );
            for (int i = 0; i < sheets.Length; i++)
            {
                Add(
                    $"xl/worksheets/sheet{i}.xml",
                    $"<worksheet {Main}><sheetData>{string.Concat(sheets[i].Cells.Split('\n').Select(Row))}</sheetData></worksheet>"
                );
            }
        }

        return bytes.ToArray();
    }

    private static string Row(string line, int row) =>
        $"<row r='{row + 1}'>{string.Concat(line.Split(',').Select((text, column) => Cell($"{(char)('A' + column)}{row + 1}", text)))}</row>";

    private static string Cell(string place, string text) =>
        text switch
        {
            "" => $"<c r='{place}'/>",
            [>= '0' and <= '9', ..] => $"<c r='{place}'><v>{text}</v></c>",
            _ => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>",
        };
}
