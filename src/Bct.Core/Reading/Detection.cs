using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Completes a plan from the first lines and rows of some data, before any of it is read.</summary>
internal static class Detection
{
    public static Contents OfFile(SourceFile source, ReadingPlan open, Work work)
    {
        (ReadingPlan plan, TextHead? head) = Format(source, open, work);
        if (
            open.Now.MeetsModel && (source.IsWorkbook || (plan.Format == DataFormat.Json && open.Format != plan.Format))
        )
        {
            plan = plan.OfTypedNumbers;
        }

        if (HasRows(plan.Format) || plan.Separator is not null)
        {
            return OfRows(source.Name, OpenRows(source, head, plan, work), plan, "row", work, source.Path);
        }

        plan = LogLayouts.Settled(plan, head?.All ?? []);
        Func<Cells, Arrangement> fill = plan.Format switch
        {
            DataFormat.Log => cells => LogLines.Read(source, (LogCells)cells),
            DataFormat.Tokens or DataFormat.Lines => cells =>
                TokenReader.Read(source, head!, plan, plan.Format == DataFormat.Lines, cells, work),
            _ => cells => new CharacterReader(source, plan.Format, head, plan.Wide, (SymbolCells)cells).Read(),
        };
        long symbols = plan.Format switch
        {
            DataFormat.Bits => 8 * source.SizeHint,
            DataFormat.Fastq => source.SizeHint / 2,
            _ => AreCharacters(plan.Format) ? source.SizeHint : 0,
        };
        return new Contents(source.Name, plan, fill, "line") { ExpectedSymbols = symbols, Path = source.Path };
    }

    /// <param name="rows">The contents own them from here on.</param>
    /// <param name="unit">What a row is called in a message.</param>
    public static Contents OfRows(string name, Rows rows, ReadingPlan open, string unit, Work work, string? path = null)
    {
        try
        {
            ReadingPlan plan = WithImplied(open, rows);
            var table = new Table(name, rows, plan);
            TableReader reader = plan.ByRow ? new RowReader(table, plan, work) : new ColumnReader(table, plan, work);
            return new Contents(name, reader.Plan, reader.Read, unit) { Rows = rows, Path = path };
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    /// <summary>The plan with a file's format, and the file's first lines if it is text.</summary>
    public static (ReadingPlan Plan, TextHead? Head) Format(SourceFile source, ReadingPlan plan, Work work)
    {
        DataFormat format = plan.IsFormatStated ? plan.Format : DataFormat.Auto;
        if (format == DataFormat.Auto)
        {
            KnownFormats.RefuseBinary(source);
            if (Pictures.IsSurelyOne(source))
            {
                throw source.Fault(
                    "NotASequence",
                    "is a picture. Read it with Import-BctLattice, and find its structure with Select-BctNeighborhood."
                );
            }
        }

        TextHead? head = null;
        if (source.IsWorkbook && plan.Pattern is null && format is DataFormat.Auto or DataFormat.Table)
        {
            format = DataFormat.Table;
        }
        else if (format is not (DataFormat.Bytes or DataFormat.Bits))
        {
            Encoding? given =
                plan is { Now.MeetsModel: true, TextEncoding: not null } && source.IsPlainlyUtf8
                    ? TextEncodings.Utf8
                    : plan.TextEncoding;
            head = new TextHead(source.HeadText(given ?? XesRows.Declared(source.Head)), source.IsWhole);
            format = format switch
            {
                _ when plan.Pattern is not null => DataFormat.Table,
                DataFormat.Auto => new FormatDetector(source, head, plan).Detect(),
                _ => format,
            };
            format = format == DataFormat.Tokens && plan.Delimiter is '\n' or '\r' ? DataFormat.Lines : format;
        }

        work.Note($"{source.Name}: format {format}.");
        RequireFit(source, format, plan);
        return (
            plan with
            {
                Format = format,
                Values = format == DataFormat.Log ? ValueKind.Templates : plan.Values,
            },
            head
        );
    }

    /// <summary>Whether each character, byte or bit is a symbol.</summary>
    public static bool AreCharacters(DataFormat format) =>
        !HasRows(format) && format is not (DataFormat.Auto or DataFormat.Tokens or DataFormat.Lines or DataFormat.Log);

    public static bool HasRows(DataFormat format) => format is DataFormat.Table or DataFormat.Json or DataFormat.Xes;

    /// <param name="head">Null for a workbook.</param>
    public static Rows OpenRows(SourceFile source, TextHead? head, ReadingPlan plan, Work work)
    {
        switch (plan)
        {
            case var _ when head is null:
                return WorkbookRows.Open(source, plan.Sheet, work);
            case { Pattern: { } pattern }:
                return new PatternRows(source, pattern, plan, work);
            case { Format: DataFormat.Table } when W3cRows.FieldsIn(head.All) is { } fields:
                return new W3cRows(source, fields);
            case { Format: DataFormat.Xes }:
                return new XesRows(source, head, plan, work);
            case { Format: DataFormat.Json }:
                return JsonRows.Open(source, head, plan, work);
        }

        char? delimiter = HasRows(plan.Format) ? CsvLayout.Delimiter(head, plan.Delimiter, plan.Separator) : null;
        work.Note(
            $"{source.Name}: {(delimiter is { } mark ? $"delimiter {PlainText.Quote($"{mark}")}" : "one column")}."
        );
        Rows rows = CsvRows.Open(source, head, delimiter);
        rows.Delimiter = delimiter;
        return rows;
    }

    /// <summary>
    /// Adds what a format says where the user said nothing. Traces, paths and weighted rows are cases unless they are
    /// just pooled, and a comma that delimits is no decimal one.
    /// </summary>
    private static ReadingPlan WithImplied(ReadingPlan plan, Rows rows)
    {
        ImpliedColumns implied = rows.Implied;
        bool areCases = plan.Format == DataFormat.Xes || (plan.Separator ?? plan.Weight) is not null;
        return plan with
        {
            Columns = plan.Columns.Length > 0 ? plan.Columns : implied.Columns ?? [],
            GroupKeys = plan.GroupKeys.Length > 0 ? plan.GroupKeys : implied.GroupKeys ?? [],
            SortKeys = plan.SortKeys.Length > 0 ? plan.SortKeys : implied.SortKeys ?? [],
            Wide = implied.Wide ?? plan.Wide,
            AsCases = plan.AsCases || (areCases && !plan.Pool && !plan.Now.KeepsTimes),
            DecimalSeparator =
                plan.IsDecimalStated || plan.DecimalSeparator != rows.Delimiter ? plan.DecimalSeparator : null,
        };
    }

    /// <summary>Refuses a parameter that the format has no use for.</summary>
    private static void RequireFit(SourceFile source, DataFormat format, ReadingPlan plan)
    {
        bool areCharacters = AreCharacters(format);
        if (plan.AreNumbers && (areCharacters || format == DataFormat.Log))
        {
            throw source.Fault(
                "NotNumbers",
                $"is read as {format}, which holds symbols, not numbers. Use it as a sequence, with no discretising."
            );
        }

        bool isWhole = format is DataFormat.Log or DataFormat.Xes || (areCharacters && format != DataFormat.Characters);
        bool isDelimited = !areCharacters && !isWhole && format != DataFormat.Json && plan.Pattern is null;
        string? unused = plan switch
        {
            { NamesColumns: true } when !HasRows(format) => "columns for -Column, -GroupBy, -SortBy, -Given or -Weight",
            { Sheet: not null } when !source.IsWorkbook => "sheets for -Sheet",
            { Delimiter: not null } when !isDelimited => "use for -Delimiter",
            { Wide: true } when isWhole => "rows for -Wide",
            { Separator: not null } when isWhole || areCharacters => "cells for -Separator",
            _ => null,
        };
        if (unused is not null)
        {
            throw BctException.Argument(
                "ParameterNotApplicable",
                $"{PlainText.Quote(source.Name)} is read as {format}, which has no {unused}."
            );
        }
    }
}
