using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>How an item fails and is repaired. Items with equal behaviour are alike.</summary>
/// <param name="Rate">The constant part of the hazard.</param>
/// <param name="Ageing">The rest of the hazard, if any.</param>
/// <param name="Probability">The chance of being failed for good from the start.</param>
/// <param name="Detected">The share of failures that are revealed at once.</param>
internal sealed record Behaviour(
    double Rate = 0,
    Distribution? Ageing = null,
    Distribution? Repair = null,
    double Probability = 0,
    double Detected = 1,
    bool RepairRenews = false,
    bool AgesOnlyRunning = false
)
{
    /// <summary>Whether it is exempt from a block's start failure.</summary>
    public bool AlwaysStarts { get; init; }

    /// <summary>
    /// Whether its probability is only a stand-in, so that nothing but its place in the logic may be used.
    /// </summary>
    public bool IsUnquantified { get; init; }

    /// <summary>The time from a revealed failure until its repair can start.</summary>
    public Distribution? Delay { get; init; }

    /// <summary>The factor on its failure rate while it is a spare, in place of the factors of its blocks.</summary>
    public double? Dormancy { get; init; }

    /// <summary>Whether a frequency leaves out the times when a revealed failure takes the target down.</summary>
    public bool CountsHiddenOnly { get; init; }

    /// <summary>Whether it is no item, but a fact that a rule keeps. It is down while that is true.</summary>
    public bool IsFlag { get; init; }

    /// <summary>Whether it is a flag that the calendar sets.</summary>
    public bool IsPhase { get; init; }

    public bool CanFail => Rate > 0 || Ageing is not null;

    /// <summary>
    /// Whether the properties named here say all that there is to it. A closed form asks this first, so that it is
    /// passed over for any property that is added later.
    /// </summary>
    public bool IsPlain =>
        this
        == new Behaviour(Rate, Ageing, Repair, Probability, Detected, RepairRenews, AgesOnlyRunning)
        {
            AlwaysStarts = AlwaysStarts,
            IsUnquantified = IsUnquantified,
            Dormancy = Dormancy,
        };

    /// <summary>Whether it is plain but for which failures are counted, which changes no transition.</summary>
    public bool MovesPlainly => (this with { CountsHiddenOnly = false }).IsPlain;

    /// <summary>The time to failure of a new item that runs all the time.</summary>
    public Distribution Life
    {
        get
        {
            var constant = new ExponentialDistribution(Rate);
            if (Ageing is null)
                return constant;
            return Rate == 0 ? Ageing : new CompetingDistribution(constant, Ageing);
        }
    }
}

/// <param name="IsRepair">Whether it needs a crew.</param>
internal readonly record struct ChainMove(int From, int To, double Rate, bool IsRepair = false);

/// <summary>A Markov chain that the user wrote out.</summary>
internal sealed record HandChain(
    ValueArray<string> States,
    int Start,
    ValueArray<bool> Down,
    ValueArray<ChainMove> Moves
)
{
    /// <summary>The same chain with no names for its states, under which like chains are equal.</summary>
    public HandChain Unnamed => this with { States = [] };

    /// <summary>Whether it marks its repairs, so that its other moves are failures and rules apply to it.</summary>
    public bool IsMachine { get; init; }

    /// <summary>The chain that stays in its start, or else in its first state that is up or down as asked.</summary>
    public HandChain Held(bool isDown)
    {
        int state = Down[Start] == isDown ? Start : Math.Max(0, Down.AsSpan().IndexOf(isDown));
        return new HandChain(States, state, [.. Down.Select(_ => isDown)], []);
    }

    /// <summary>For each state, whether a repair leads out of it.</summary>
    public bool[] NeedsCrew()
    {
        var needsCrew = new bool[Down.Count];
        foreach (var move in Moves)
            needsCrew[move.From] |= move.IsRepair;
        return needsCrew;
    }
}
