using Bct.Data;

namespace Bct.Reading;

/// <summary>The letters that FASTA uses for a residue that is not known.</summary>
internal static class FastaCodes
{
    private const string Gaps = "-.*?";

    private const string OfBases = "NRYSWKMBDHVX";
    private const string OfAminoAcids = "XBZJ";
    private const string AminoOnly = "EFILPQ";

    // The letters that are looked at.
    private const int Sampled = 8192;

    // The share of A, C, G, T, U and N from which letters are nucleotides. It is higher if E, F, I, L, P or Q occurs,
    // which stand only for amino acids.
    private const double BaseShare = 0.5;
    private const double BaseShareBesideAmino = 0.95;

    /// <summary>Whether a line is neither a title nor a comment.</summary>
    public static bool HoldsResidues(string line) => line[0] is not ('>' or ';');

    /// <summary>Tells nucleotides from proteins by the first lines, and returns the test for that kind.</summary>
    public static Func<string, bool> Unknown(TextHead head)
    {
        int letters = 0;
        int bases = 0;
        bool amino = false;
        foreach (
            char c in head
                .Lines.Where(HoldsResidues)
                .SelectMany(line => line)
                .Take(Sampled)
                .Select(char.ToUpperInvariant)
        )
        {
            letters += char.IsLetter(c) ? 1 : 0;
            bases += "ACGTUN".Contains(c) ? 1 : 0;
            amino |= AminoOnly.Contains(c);
        }

        return Unknown(areBases: bases >= (amino ? BaseShareBesideAmino : BaseShare) * letters);
    }

    /// <summary>The same by the symbols that were read from such lines before.</summary>
    public static Func<string, bool> Unknown(Alphabet alphabet) =>
        Unknown(areBases: !alphabet.Texts.Any(text => AminoOnly.Contains(text, StringComparison.Ordinal)));

    private static Func<string, bool> Unknown(bool areBases)
    {
        string unknown = Gaps + (areBases ? OfBases : OfAminoAcids);
        return text => unknown.Contains(text, StringComparison.Ordinal);
    }
}
