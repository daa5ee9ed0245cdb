using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Bct.Reading;

/// <summary>
/// GenBank and EMBL, and GenPept and Swiss-Prot, which have their layouts: annotations, residues, then //.
/// </summary>
internal sealed partial class FlatFileStream(SourceFile source, DataFormat format) : FastaStream(source)
{
    // Null between records.
    private string? name;
    private long? stated;
    private long? residues;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Take(ReadOnlySpan<byte> line)
    {
        if (line.StartsWith("//"u8))
        {
            EndRecord();
        }
        else if (line.StartsWith("LOCUS "u8) || line.StartsWith("ID   "u8))
        {
            StartRecord(Encoding.UTF8.GetString(line["LOCUS"u8.Length..]));
        }
        else if (residues is not null)
        {
            residues += WriteResidues(line);
        }
        else if (line.StartsWith("ORIGIN"u8) || line.StartsWith("SQ   "u8))
        {
            WriteTitle(Encoding.UTF8.GetBytes(name ?? ""));
            residues = 0;
        }
        else if (line.StartsWith("VERSION "u8))
        {
            line = line["VERSION"u8.Length..];
            name = Encoding.UTF8.GetString(NextWord(ref line));
        }
    }

    /// <summary>A record that states its length and has it is whole, even if its last line was left out.</summary>
    protected override void Finish()
    {
        if (name is not null && (residues is null || stated is null))
        {
            throw Malformed(format, "the last record has no // at its end");
        }

        EndRecord();
    }

    private void StartRecord(string line)
    {
        if (name is not null || residues is not null)
        {
            throw Malformed(format, "the record before has no // at its end");
        }

        name = line.Split([' ', ';'], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault("");
        name += Version().Match(line) is { Success: true } version ? $".{version.Groups[1]}" : "";
        stated = long.TryParse(Size().Match(line).Groups[1].ValueSpan, out long length) ? length : null;
    }

    private void EndRecord()
    {
        if (residues is { } found && stated is { } length && found != length)
        {
            throw Malformed(format, $"{PlainText.Quote(name!)} states {length:N0} residues and has {found:N0}");
        }

        // A record that only refers to others becomes an empty one, which is reported as such.
        if (residues is null && name is not null)
        {
            WriteTitle(Encoding.UTF8.GetBytes(name));
        }

        name = null;
        stated = residues = null;
    }

    [GeneratedRegex(@"; SV (\d+);")]
    private static partial Regex Version();

    [GeneratedRegex(@"\s(\d+) (?:bp|aa|BP|AA)\b")]
    private static partial Regex Size();
}
