using ReliaLang.Engines.Numerics;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>One way through an event tree, with its transfers followed to the end.</summary>
/// <param name="Condition">True while the plant would take this way.</param>
internal sealed record Sequence(string Name, string Outcome, SystemValue Condition);

/// <summary>A row of an event tree as it is written.</summary>
/// <param name="Fails">For each header, whether it is down; null where that does not matter.</param>
/// <param name="Transfer">The tree that its outcome names, if any.</param>
internal sealed record Branch(string Name, bool?[] Fails, string Outcome, EventTreeValue? Transfer);

internal sealed class EventTreeValue : Describable
{
    public EventTreeValue(Origin origin)
    {
        Origin = origin;
        SetDescription(origin);
    }

    public Origin Origin { get; }

    /// <summary>That of its initiating event.</summary>
    public required Quantity? Frequency { get; init; }

    public required string[] Headers { get; init; }

    /// <summary>For each header, whether it is said to occur and not to fail.</summary>
    public required bool[] IsOccurrence { get; init; }

    /// <summary>What each header stands for.</summary>
    public required SystemValue[] Conditions { get; init; }

    public required Branch[] Branches { get; init; }

    public required Sequence[] Sequences { get; init; }

    /// <summary>The most transfers on one way through it.</summary>
    public required int Height { get; init; }

    public override string Kind => "an event tree";

    public override Contents Contents => Contents.Items;

    public override bool IsPending =>
        Frequency?.IsPending == true || Array.Exists(Sequences, each => each.Condition.IsPending);

    /// <summary>This tree and all that it goes on in, each once, and each before those that it goes on in.</summary>
    public List<EventTreeValue> WithTransfers()
    {
        static IEnumerable<EventTreeValue> Next(EventTreeValue tree) =>
            tree.Branches.Select(branch => branch.Transfer).OfType<EventTreeValue>();
        return [.. Graph.Reach([this], Next).DistinctBy(tree => tree.Origin).OrderByDescending(tree => tree.Height)];
    }

    public override string ToString() => $"{Origin.Name}";
}

/// <summary>An outcome of several event trees, each of which counts by the frequency of its initiating event.</summary>
internal sealed class SummedOutcome : Describable
{
    public SummedOutcome(Origin origin, EventTreeValue[] trees, Sequence[][] sequences, SystemValue[] conditions)
    {
        Trees = trees;
        Sequences = sequences;
        Conditions = conditions;
        Text = Wording.Short(origin.At.Text);
        SetDescription(origin);
    }

    public EventTreeValue[] Trees { get; }

    /// <summary>For each tree, those that end in the outcome.</summary>
    public Sequence[][] Sequences { get; }

    /// <summary>For each tree, true while it would end in the outcome.</summary>
    public SystemValue[] Conditions { get; }

    public override string Kind => "an outcome of several event trees";

    public override Contents Contents => Contents.Items;

    public override bool IsPending =>
        Array.Exists(Trees, tree => tree.IsPending) || Array.Exists(Conditions, each => each.IsPending);

    private string Text { get; }

    public override string ToString() => Text;
}

/// <summary>That of a gate which stands for a part of a declaration, and which no expression can name.</summary>
internal sealed class PartOrigin(Location at) : Origin
{
    public override Location At => at;

    public override ItemName? Name => null;

    public override Value Resolve() =>
        throw new System.Diagnostics.UnreachableException("A part is worked out with its whole.");
}
