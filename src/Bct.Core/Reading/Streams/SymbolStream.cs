using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Splits single lines of a stream into a model's symbols. The readers of files choose their separators, comments and
/// unknown residues by the first lines, which a stream has yet to bring. So this has fixed rules, and fewer.
/// </summary>
internal sealed class SymbolStream(ReadingPlan plan, Alphabet alphabet)
{
    private static readonly char[] Separators = [' ', '\t', ',', ';'];

    private readonly MissingValues missing = new(plan);
    private readonly bool isFasta = plan.Format == DataFormat.Fasta;
    private readonly bool areCharacters =
        plan.Format is DataFormat.Characters or DataFormat.Fasta
        || (plan.Format == DataFormat.Auto && !alphabet.IsNumeric && alphabet.Texts.All(text => text.Length == 1));

    /// <summary>Null stands for a missing value, or for the title that starts a record.</summary>
    public IEnumerable<string?> SymbolsIn(string line) =>
        isFasta && line.StartsWith('>')
            ? [null]
            : Split(isFasta ? line.Trim().ToUpperInvariant() : line.Trim())
                .Select(part => IsMissing(part) ? null : part);

    private bool Knows(string text) => alphabet.CodeOf(text) >= 0;

    private IEnumerable<string> Split(string line) =>
        areCharacters ? SymbolText.Characters(line).Where(one => Knows(one) || !string.IsNullOrWhiteSpace(one))
        : plan.Format == DataFormat.Tokens ? line.Split(Separators, StringSplitOptions.RemoveEmptyEntries)
        : [line];

    private bool IsMissing(string part) =>
        !Knows(part) && (MissingValues.IsStandard(part) || missing.IsListed(part) || (isFasta && part == "N"));
}
