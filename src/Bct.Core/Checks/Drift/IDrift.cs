using Bct.Data;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>New data set against a baseline: as a whole, and context by context.</summary>
internal interface IDrift
{
    const int MostChanges = 10;

    /// <summary>Whether a large Bayes factor proves drift.</summary>
    bool TrustsFactor => true;

    /// <summary>The new points that the baseline can judge.</summary>
    TrieInput Points { get; }

    /// <summary>Of the baseline's given columns, by position in the points' text.</summary>
    Codes[] Answers => [];

    /// <summary>The log probability of the points under the baseline's prior, with none of its data.</summary>
    double LogEvidenceAlone();

    /// <param name="countsNewSymbols">Whether symbols that the baseline lacks are part of the new law.</param>
    Effect Effect(bool countsNewSymbols);

    /// <summary>
    /// The contexts that changed most, and how many of the first did so beyond a chance of <paramref name="alpha"/>.
    /// </summary>
    /// <param name="openCases">Whether only the steps within cases are judged.</param>
    (ContextChange[] Changes, int Proven) Changes(double alpha, bool openCases);
}
