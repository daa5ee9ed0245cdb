namespace Bct.Tries;

/// <summary>A context, seen or not, located in a trie.</summary>
/// <param name="Node">The node whose edge it lies on and whose time points it has; -1 when it never occurs.</param>
/// <param name="Depth">Its length.</param>
/// <param name="IsEnd">Whether it cannot be split: it has the full depth or ends in the start marker.</param>
internal readonly record struct Place(int Node, int Depth, bool IsEnd);
