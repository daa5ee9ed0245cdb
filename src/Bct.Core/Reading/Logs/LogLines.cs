using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>A raw log, in which each line that holds anything is an event.</summary>
internal static class LogLines
{
    public static Arrangement Read(SourceFile source, LogCells cells)
    {
        var lines = new ByteLines(source);
        AddAll(lines, cells);
        return Arrangement.Whole(source.Name, cells);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddAll(ByteLines lines, LogCells cells)
    {
        while (lines.Next(out ReadOnlySpan<byte> line))
        {
            if (!line.IsEmpty)
            {
                cells.Add(line, lines.Line);
            }
        }
    }
}
