using System.Text.RegularExpressions;

namespace Bct.Reading;

/// <summary>Tells the formats of DNA and proteins by their names and first lines.</summary>
internal static partial class SequenceFormats
{
    // How far down a format's opening may stand: past the heading of a GenBank release, or past a few remarks.
    private const int OpeningLines = 100;
    private const int StockholmLines = 5;

    public static bool IsFastaExtension(string extension) =>
        extension is ".fa" or ".fasta" or ".fna" or ".faa" or ".fas" or ".ffn";

    public static bool IsClustalHeading(string line) => ClustalHeading().IsMatch(line);

    /// <summary>The format; null if it is none of these. What the lines show counts for more than the name.</summary>
    public static DataFormat? Of(string extension, TextHead head)
    {
        string[] lines = [.. head.All.Select(line => line.Trim().Replace('\u00a0', ' ')).Where(line => line != "")];
        string top = string.Join('\n', lines.SkipWhile(TextHead.IsRemark).Take(OpeningLines)) + "\n";
        if (lines.Take(StockholmLines).Any(line => line.StartsWith("# STOCKHOLM", StringComparison.Ordinal)))
        {
            return DataFormat.Stockholm;
        }

        return top switch
        {
            _ when GenBankOpening().IsMatch(top) => DataFormat.GenBank,
            _ when EmblOpening().IsMatch(top) => DataFormat.Embl,
            _ when FastqOpening().IsMatch(top) => DataFormat.Fastq,
            _ when IsClustalHeading(top) => DataFormat.Clustal,
            _ when IsFastaExtension(extension) || HasTitle(head.Lines) || AreNumberedBlocks(head.Lines) =>
                DataFormat.Fasta,
            ['@', ..] when extension is ".fq" or ".fastq" => DataFormat.Fastq,
            _ when extension is ".gb" or ".gbk" or ".gbff" => DataFormat.GenBank,
            _ when extension is ".embl" => DataFormat.Embl,
            _ => null,
        };
    }

    /// <summary>
    /// Whether the digits in lines of residues number their positions. Otherwise digits are the symbols.
    /// </summary>
    public static bool HasPositions(IEnumerable<string> residues) => residues.Any(Positioned().IsMatch);

    private static bool HasTitle(string[] lines)
    {
        string[] top = [.. lines.SkipWhile(line => line[0] == ';').Take(2)];
        return top is [['>', ..] title, var residues]
            && (title == ">" ? residues.Length > 1 : title.Any(char.IsLetterOrDigit));
    }

    /// <summary>
    /// As copied from a record: blocks of ten, with the position of the first before them or of the last after.
    /// </summary>
    private static bool AreNumberedBlocks(string[] lines) =>
        lines.Length > 0 && NumberedBlocks().IsMatch(lines[0]) && lines.All(line => Positioned().IsMatch(line));

    [GeneratedRegex(@"^(?:.*Genetic Sequence Data Bank\n(?:.*\n)*?)?(?:LOCUS {2,}\S|ORIGIN.*\n1 [A-Za-z])")]
    private static partial Regex GenBankOpening();

    [GeneratedRegex(@"^ID   \S.*;.*\n(?:XX|AC|SQ|DE)\b")]
    private static partial Regex EmblOpening();

    [GeneratedRegex(@"^@.*\n(?:[A-Za-z.*-]+\n)+\+")]
    private static partial Regex FastqOpening();

    [GeneratedRegex(@"^(?:CLUSTAL\b|(?:MUSCLE|PROBCONS|MSAPROBS|Kalign|Biopython)\b.* (?:sequence )?alignment)")]
    private static partial Regex ClustalHeading();

    [GeneratedRegex(@"^\d+\s+[A-Za-z][A-Za-z*\s-]*\d*$|^[A-Za-z][A-Za-z*\s-]*\s\d+$")]
    private static partial Regex Positioned();

    [GeneratedRegex(
        @"^1\s+[A-Za-z]{10}( [A-Za-z]{10})+( [A-Za-z]+)?$|^[A-Za-z]{10}( [A-Za-z]{10})+\s+\d+0$|^1\s+[A-Za-z]{40,}$"
    )]
    private static partial Regex NumberedBlocks();
}
