using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Splits single lines of a stream into a model's symbols. The readers of files choose their separators, comments and
/// unknown residues by the first lines, which a stream has yet to bring. So this goes by the model's symbols.
/// </summary>
internal sealed class SymbolStream(ReadingPlan plan, Alphabet alphabet)
{
    // A character that stands within one of the symbols, as the blank does in "log in", separated none of them.
    private readonly char[] separators = Array.FindAll(TokenReader.Candidates(plan.Delimiter), one =>
        !alphabet.Texts.Any(text => text.Contains(one))
    );

    private readonly Func<string, bool> isUnknownResidue = FastaCodes.Unknown(alphabet);
    private readonly MissingValues missing = new(plan);
    private readonly bool isFasta = plan.Format == DataFormat.Fasta;
    private readonly bool areCharacters =
        plan.Format is DataFormat.Characters or DataFormat.Fasta
        || (plan.Format == DataFormat.Auto && !alphabet.IsNumeric && alphabet.Texts.All(text => text.Length == 1));

    /// <summary>Null stands for a missing value, or for the title that starts a record.</summary>
    public IEnumerable<string?> SymbolsIn(string line) =>
        isFasta && line.Length > 0 && !FastaCodes.HoldsResidues(line)
            ? [null]
            : Split(isFasta ? line.Trim().ToUpperInvariant() : line.Trim())
                .Select(part => IsMissing(part) ? null : part);

    private bool Knows(string text) => alphabet.CodeOf(text) >= 0;

    private IEnumerable<string> Split(string line) =>
        areCharacters ? SymbolText.Characters(line).Where(one => Knows(one) || !string.IsNullOrWhiteSpace(one))
        : plan.Format == DataFormat.Tokens ? Tokens(line)
        : [line];

    private IEnumerable<string> Tokens(string line) =>
        (separators.Length == 0 ? [line] : line.Split(separators, StringSplitOptions.TrimEntries))
            .Where(token => token.Length > 0)
            .Select(token => token is ['"', .. var quoted, '"'] ? quoted : token);

    private bool IsMissing(string part) =>
        !Knows(part)
        && (MissingValues.IsStandard(part) || missing.IsListed(part) || (isFasta && isUnknownResidue(part)));
}
