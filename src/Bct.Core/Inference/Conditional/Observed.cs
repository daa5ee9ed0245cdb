using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Inference;

/// <summary>The symbol of one sequence so many steps back.</summary>
/// <param name="Arity">How many values it can have, the start marker included.</param>
internal sealed record Variable(int Sequence, int Lag, Codes Text, int Arity)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int position) => Text[position - Lag];
}

/// <summary>The points of a target, and the variables that a context may ask about at each.</summary>
internal sealed record Observed(Variable Target, Variable[] Variables, int[] Positions)
{
    /// <summary>By position, how many points that are alike in every variable each stands for; null for one.</summary>
    public int[]? Weights { get; init; }
}
