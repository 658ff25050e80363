namespace ReliaLang.Engines.Queries;

/// <summary>One item's figures, each with its interval.</summary>
/// <param name="IfUp">The probability that the target is down while the item is held up.</param>
internal readonly record struct HeldItem(int Leaf, Estimate Own, Estimate IfUp, Estimate IfDown)
{
    /// <summary>The difference of the two, for an item that depends on no other. It keeps more digits.</summary>
    public Estimate? Birnbaum { get; init; }

    /// <summary>The top less <see cref="IfUp"/>, likewise.</summary>
    public Estimate? Drop { get; init; }
}

/// <summary>The probability of a target, and how each item bears on it.</summary>
internal sealed record Ranking(Estimate Top, List<HeldItem> Items, Methods Methods);
