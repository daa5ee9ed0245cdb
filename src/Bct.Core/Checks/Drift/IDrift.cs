namespace Bct.Checks;

/// <summary>New data set against a baseline: as a whole, and context by context.</summary>
internal interface IDrift
{
    const int MostChanges = 10;

    /// <summary>Whether a large Bayes factor proves drift.</summary>
    bool TrustsFactor => true;

    /// <summary>
    /// ln P(new data, from the prior) - ln P(new data, given the baseline), over the points that it can judge.
    /// </summary>
    double LogBayesFactor();

    /// <param name="countsStrangers">Whether symbols that the baseline lacks are part of the new law.</param>
    Effect Effect(bool countsStrangers);

    /// <summary>
    /// The contexts that changed most, and how many of the first did so beyond a chance of <paramref name="alpha"/>.
    /// </summary>
    /// <param name="openCases">Whether only the steps within cases are judged.</param>
    (ContextChange[] Changes, int Proven) Changes(double alpha, bool openCases);
}
