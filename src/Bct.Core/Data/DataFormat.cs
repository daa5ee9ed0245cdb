// Every sequence keeps its format in its plan, so the list stands below the readers.
namespace Bct.Reading;

public enum DataFormat
{
    /// <summary>Found from the file's name and its first lines.</summary>
    Auto,

    /// <summary>Each character is a symbol.</summary>
    Characters,

    /// <summary>Values separated by spaces, commas, semicolons or line breaks.</summary>
    Tokens,

    /// <summary>CSV, TSV or a workbook.</summary>
    Table,
    Fasta,

    /// <summary>A JSON array, an object of arrays, or JSON Lines.</summary>
    Json,

    /// <summary>Each byte is a symbol from 0 to 255.</summary>
    Bytes,

    /// <summary>Each line is one value.</summary>
    Lines,

    /// <summary>Each bit is a symbol, the highest of a byte first.</summary>
    Bits,

    /// <summary>Each line, or each cell of the chosen column, is a message, whose template is the symbol.</summary>
    Log,

    /// <summary>An event log of IEEE 1849.</summary>
    Xes,
    Fastq,
    GenBank,
    Embl,
    Clustal,
    Stockholm,
}
