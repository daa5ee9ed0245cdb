using System.Text;
using System.Text.RegularExpressions;

namespace Bct.Reading;

/// <summary>
/// Formats that there is no reader for. They are refused by name, since read as words they would give an answer.
/// </summary>
internal static partial class KnownFormats
{
    private const string ToCsv = "Save its data as CSV";
    private const string ToFasta = "Convert it to FASTA";
    private const string Unpack = "Unpack it, or pack it with gzip";
    private const string ByColumn = "Read a column with -Format Table -Column";

    // The last signature, tar's, ends before this byte.
    private const int SignaturesEnd = 300;

    // Each byte of a signature is one character.
    private static readonly (int Offset, string Signature, string Name, string WayOut)[] Binary =
    [
        (0, "PAR1\u0015", "a Parquet file", ToCsv),
        (0, "ARROW1\0", "an Arrow file", ToCsv),
        (0, "Obj\u0001", "an Avro file", ToCsv),
        (0, "\u0089HDF", "an HDF5 file", ToCsv),
        (0, "\u0093NUMPY", "a NumPy array", ToCsv),
        (0, "MATLAB 5.0 MAT", "a MATLAB file", ToCsv),
        (0, "MATLAB 7.3 MAT", "a MATLAB file", ToCsv),
        (0, "SQLite format 3\0", "an SQLite database", ToCsv),
        (0, "X\n\0\0\0", "an R object", ToCsv),
        (4, "\nX\n\0\0\0", "an R workspace", ToCsv),
        (0, "ElfFile\0", "a Windows event log", "Pipe Get-WinEvent to ConvertTo-BctSequence -Property Id"),
        (0, "C'A\u001a", "a .2bit genome", ToFasta),
        (0, "\u001aA'C", "a .2bit genome", ToFasta),
        (0, "BAM\u0001", "a BAM file", ToFasta),
        (0, "CRAM\u0002", "a CRAM file", ToFasta),
        (0, "CRAM\u0003", "a CRAM file", ToFasta),
        (0, "BCF\u0002", "a BCF file", ToCsv),
        (4, "1AY&SY", "packed with bzip2", Unpack),
        (0, "\u00fd7zXZ\0", "packed with xz", Unpack),
        (0, "(\u00b5/\u00fd", "packed with zstd", Unpack),
        (0, "7z\u00bc\u00af", "a 7z archive", Unpack),
        (257, "ustar\0", "a tar archive", "Take the file out of it"),
        (257, "ustar  \0", "a tar archive", "Take the file out of it"),
        (0, "%PDF-", "a PDF document", "Save its text"),
        (8, "WAVEfmt ", "a WAV recording", ToCsv),
        (0, "\u00ff\u00d8\u00ff", "a JPEG picture", "Save it as PNG for Import-BctLattice"),
    ];

    /// <summary>Refuses a binary format, before the file is taken for text.</summary>
    public static void RefuseBinary(SourceFile source)
    {
        string head = Encoding.Latin1.GetString(source.Head.AsSpan(0, Math.Min(source.Head.Length, SignaturesEnd)));
        foreach ((int offset, string signature, string name, string wayOut) in Binary)
        {
            if (head.Length > offset && head.AsSpan(offset).StartsWith(signature))
            {
                throw source.Fault(
                    "BinaryFile",
                    $"is {name}, a binary format that Bct does not read. {wayOut}. "
                        + "To take each byte as a symbol, use -Format Bytes."
                );
            }
        }
    }

    /// <param name="namesColumns">Whether the user named columns, and so knows that a table is one.</param>
    public static void RefuseText(SourceFile source, string text, bool namesColumns)
    {
        if (Recognise(text, source.Extension) is var (name, wayOut) && !(namesColumns && wayOut == ByColumn))
        {
            throw source.Fault(
                "UnsupportedFormat",
                $"is {name}, a format that Bct does not read. {wayOut}, or say with -Format how to read it as it is."
            );
        }
    }

    /// <summary>The name of the first element, if the text is markup.</summary>
    public static string? RootElement(string text)
    {
        if (!text.StartsWith('<') || Markup().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        // Lines such as <start> a b <end> are symbols, and so are the <s> and </s> around sentences.
        string name = parts["name"].Value;
        bool isClosed =
            name != "s"
            && (text.Contains("</", StringComparison.Ordinal) || text.Contains("/>", StringComparison.Ordinal));
        return parts["prolog"].Length > 0 || parts["attribute"].Success || isClosed
            ? name[(name.IndexOf(':') + 1)..]
            : null;
    }

    public static string? DeclaredEncoding(string text) =>
        Declaration().Match(text) is { Success: true } declaration ? declaration.Groups[1].Value : null;

    private static (string Name, string WayOut)? Recognise(string text, string extension)
    {
        bool Starts(string opening) => text.StartsWith(opening, StringComparison.OrdinalIgnoreCase);
        string? root = RootElement(text)?.ToLowerInvariant();
        return text switch
        {
            _ when root is "html" or "head" or "body" or "table" or "div" or "p" || Starts("<!DOCTYPE html") => (
                "HTML",
                "If it is a failed download, fetch it again; otherwise save its data as CSV"
            ),
            _ when root is not null || Starts("<?xml") => (
                "XML",
                "Pick its values with Select-Xml or Import-Clixml and pipe them"
            ),
            _ when Starts(@"{\rtf") => ("RTF", "Save it as plain text"),
            _ when Starts("#NEXUS") => ("NEXUS", ToFasta),
            _ when Starts("#MEGA\n") => ("MEGA", ToFasta),
            _ when Starts("##maf") => ("MAF", ToFasta),
            _ when Starts("##fileformat=VCF") || Starts("#CHROM\tPOS") => ("VCF", ByColumn),
            _ when Starts("##gff-version") || extension is ".gff" or ".gff3" or ".gtf" => ("GFF", ByColumn),
            _ when extension is ".bed" or ".bedgraph" => ("BED", ByColumn),
            _ when Starts("%%MatrixMarket") => ("Matrix Market", ToCsv),
            _ when Sam().IsMatch(text) => ("SAM", ByColumn),
            _ when Phylip().IsMatch(text) || extension is ".phy" or ".phylip" => ("PHYLIP", ToFasta),
            _ when Msf().IsMatch(text) => ("MSF", ToFasta),
            _ when Pir().IsMatch(text) => ("PIR", ToFasta),
            _ when Pdb().IsMatch(text) => ("a PDB structure", ToFasta),
            _ when Qual().IsMatch(text) => ("QUAL", "Give the FASTA file that goes with it"),
            _ when Arff().IsMatch(text) => ("ARFF", ToCsv),
            _ when extension is ".yaml" or ".yml" => ("YAML", "Convert it to JSON"),
            _ when extension is ".nwk" or ".newick" => ("a Newick tree", "Give the sequences instead"),
            _ => null,
        };
    }

    [GeneratedRegex(
        @"^(?<prolog>(?>(?:<\?.*?\?>|<!--.*?-->|<![A-Za-z](?:[^>\[]|\[.*?\])*>)\s*)*)"
            + """<(?<name>[A-Za-z_][\w.:-]*)(?:(?<attribute>\s+[\w.:-]+\s*=\s*["'])|\s*/?>)""",
        RegexOptions.Singleline
    )]
    private static partial Regex Markup();

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex Declaration();

    [GeneratedRegex(
        @"^(?:@(?:HD|SQ|RG|PG)\t[A-Z]{2}:|\S+\t\d+\t\S+\t\d+\t\d+\t(?:\*|(?:\d+[MIDNSHP=X])+)\t\S+\t\d+\t-?\d+\t)"
    )]
    private static partial Regex Sam();

    [GeneratedRegex(@"^\d+[ \t]+\d+(?:[ \t]+[A-Z]+)?\n(?:[^\s,;]*[A-Za-z][^\s,;]*(?: \w+)?\s+|.{10})[A-Za-z?*.-]{5}")]
    private static partial Regex Phylip();

    [GeneratedRegex(@"^(?:!![AN]A_MULTIPLE|(?:.*\n){0,10}.*\bMSF: +\d+ .*Check:)")]
    private static partial Regex Msf();

    [GeneratedRegex("^>(?:P1|F1|DL|DC|RL|RC|N1|N3);")]
    private static partial Regex Pir();

    [GeneratedRegex(@"^(?:HEADER {4}.{40}\d\d-[A-Z]{3}-\d\d|ATOM {2,}\d+ +\w|data_\w+\n#?\n?_entry\.id)")]
    private static partial Regex Pdb();

    [GeneratedRegex(@"^>.*\n(?=.*\d\d)\d+(?: +\d+){5}")]
    private static partial Regex Qual();

    [GeneratedRegex(@"^(?:%.*\n)*@relation\s", RegexOptions.IgnoreCase)]
    private static partial Regex Arff();
}
