namespace ReliaLang.Engines.Dynamics;

/// <summary>
/// Settles what is left to chance. A rule is plain code that asks for choices: the simulator draws each one, and the
/// chain explorer runs the code again for every way that they can go. The idea is that of S# (Habermaier, 2016).
/// </summary>
internal interface IChooser
{
    /// <summary>The index of one option, in proportion to its weight. A simulator may favour the rare ones.</summary>
    /// <param name="total">The sum of the weights.</param>
    int Choose(ReadOnlySpan<double> weights, double total = 1);

    /// <summary>
    /// The same, where the options only say which of some like items is meant, so that none is rarer.
    /// </summary>
    int ChooseAmongAlike(ReadOnlySpan<double> probabilities);
}
