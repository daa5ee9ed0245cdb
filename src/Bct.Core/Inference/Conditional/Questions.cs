using System.Runtime.CompilerServices;

namespace Bct.Inference;

/// <summary>A variable that a context may ask about, and the stage that an answer leads to.</summary>
/// <param name="Marker">The answer that says that the run starts here, or -1.</param>
/// <param name="AfterMarker">The stage that it leads to, where no older symbol can be asked.</param>
internal readonly record struct Question(int Variable, int Next, int Marker = -1, int AfterMarker = -1)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int answer) => answer == Marker ? AfterMarker : Next;
}

/// <summary>
/// What contexts may ask. A stage is the set of variables that a context has asked about, in whatever order. The root's
/// is 0, and every question leads to a later one.
/// </summary>
/// <param name="Routes">
/// If stages can be reached by several routes: the number of stages at each depth of the past, which is asked about
/// first. Otherwise 0.
/// </param>
internal sealed record Questions(Question[][] ByStage, int Routes)
{
    public int Stages => ByStage.Length;

    public Question[] this[int stage] => ByStage[stage];
}

/// <summary>The prior on trees of questions and on the laws of their leaves.</summary>
/// <param name="LogStop">By stage, the log probability that a context is a leaf.</param>
/// <param name="LogAsk">By stage, that of each question.</param>
internal sealed record QuestionPrior(double Concentration, double[] LogStop, double[][] LogAsk);
