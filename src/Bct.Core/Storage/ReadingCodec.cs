using Bct.Data;

namespace Bct.Storage;

/// <summary>The sections of a sequence or model that say how its data was read.</summary>
internal static class ReadingCodec
{
    private const string Layout = "layout";
    private const string Cells = "cells";
    private const string Window = "window";

    public static (string, Action<PackWriter>?)[] Sections(FileLayout? layout, Discretizer? discretizer)
    {
        bool splitsCells = (layout?.Pattern ?? layout?.Separator ?? layout?.Weight) is not null;
        EventWindow window = discretizer?.Window ?? default;
        return
        [
            (Layout, layout is null ? null : section => Write(section, layout)),
            (Cells, splitsCells ? section => WriteCells(section, layout!) : null),
            (Window, window == default ? null : section => Write(section, window)),
        ];
    }

    public static FileLayout? ReadLayout(this Sections sections)
    {
        FileLayout? layout = sections.Read(Layout, ReadLayout);
        return layout is null ? null : sections.Read(Cells, section => WithCells(section, layout)) ?? layout;
    }

    public static Discretizer? WithWindow(this Sections sections, Discretizer? discretizer) =>
        discretizer is null
            ? null
            : new Discretizer(discretizer.Transform, discretizer.Thresholds, discretizer.BinWidth)
            {
                Window = sections.Read(Window, section => new EventWindow(
                    section.Optional(),
                    section.Optional(),
                    section.Flag()
                )),
            };

    private static void Write(PackWriter writer, EventWindow window)
    {
        writer.Optional(window.Start);
        writer.Optional(window.End);
        writer.Flag(window.OfCalendar);
    }

    private static void Write(PackWriter writer, FileLayout layout)
    {
        writer.Text(layout.Format);
        writer.List(layout.Column, writer.Text);
        writer.List(layout.GroupBy, writer.Text);
        writer.List(layout.SortBy, writer.Text);
        writer.Flag(layout.Wide);
        writer.List(layout.Missing, writer.Text);
        writer.Count(layout.Delimiter ?? 0);
        writer.Count(layout.DecimalSeparator ?? 0);
        writer.Count(layout.CodePage ?? 0);
        writer.Text(layout.Sheet ?? "");
    }

    private static void WriteCells(PackWriter writer, FileLayout layout)
    {
        writer.Text(layout.Pattern ?? "");
        writer.Text(layout.Separator ?? "");
        writer.Text(layout.Weight ?? "");
    }

    private static FileLayout ReadLayout(PackReader reader)
    {
        int? Given() => reader.Small(char.MaxValue) is > 0 and int value ? value : null;
        return new FileLayout(
            Format: reader.Text(),
            Column: reader.List(reader.Text),
            GroupBy: reader.List(reader.Text),
            SortBy: reader.List(reader.Text),
            Wide: reader.Flag(),
            Missing: reader.List(reader.Text),
            Delimiter: (char?)Given(),
            DecimalSeparator: (char?)Given(),
            CodePage: Given(),
            Sheet: GivenText(reader)
        );
    }

    private static FileLayout WithCells(PackReader reader, FileLayout layout) =>
        layout with
        {
            Pattern = GivenText(reader),
            Separator = GivenText(reader),
            Weight = GivenText(reader),
        };

    private static string? GivenText(PackReader reader) => reader.Text() is { Length: > 0 } text ? text : null;
}
