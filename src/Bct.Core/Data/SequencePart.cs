namespace Bct.Data;

/// <summary>A stretch of a sequence that is too long to hold whole.</summary>
/// <param name="Symbols">Null when the stretch has none.</param>
/// <param name="StartsInGap">Whether it begins with a missing value.</param>
/// <param name="IsLast">Whether the sequence ends with it.</param>
/// <param name="FileSize">About how many symbols the whole file has.</param>
internal sealed record SequencePart(string Name, Sequence? Symbols, bool StartsInGap, bool IsLast, long FileSize);
