using System.Collections.Immutable;

namespace ReliaLang.Exchange;

/// <summary>What a walk through Open-PSA event trees has met so far.</summary>
/// <param name="Initiator">The name of the initiating event.</param>
internal sealed record MefPath(string Initiator)
{
    /// <summary>The state of each functional event of the present tree that has been passed.</summary>
    public ImmutableDictionary<string, string> States { get; init; } = [];

    public ImmutableDictionary<MefDefinition, bool> HouseEvents { get; init; } = [];

    /// <summary>Each formula that was collected, without the negations round it.</summary>
    public ImmutableList<(Term Formula, bool IsTrue)> Formulas { get; init; } = [];

    public ImmutableList<Term> Factors { get; init; } = [];

    /// <summary>The conditions on params under which the walk comes this way.</summary>
    public ImmutableList<Term> Guards { get; init; } = [];

    /// <summary>The branches, rules and trees that it is inside.</summary>
    public ImmutableHashSet<Element> Inside { get; init; } = [];

    /// <summary>The tree in which the sequence that it has reached goes on.</summary>
    public Element? Link { get; init; }

    /// <summary>What a test of an event gives here.</summary>
    public bool Passes(Element test) =>
        test.Name == "test-initiating-event"
            ? test.Required("name") == Initiator
            : States.GetValueOrDefault(test.Required("name")) == test.Required("state");
}
