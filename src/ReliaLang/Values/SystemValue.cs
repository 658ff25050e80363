using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>A declared name, with its place in its family, from 1, or 0 if it is in none.</summary>
internal readonly record struct ItemName(string Declared, int Position = 0)
{
    public override string ToString() => Position == 0 ? Declared : $"{Declared}[{Position}]";
}

/// <summary>
/// Where something comes from: a declaration and a place in its family, or one evaluation of one expression. That is
/// its identity, which is the same under any params, and equal origins are equal objects.
/// </summary>
internal abstract class Origin : Description
{
    public abstract Location At { get; }

    public abstract ItemName? Name { get; }

    /// <summary>Lower for what stands earlier in the model.</summary>
    public virtual (int Declaration, int Position, int Start) Precedence => (0, 0, At.Start);
}

/// <summary>Something that is up or down. Two values with the same origin are one physical thing.</summary>
internal abstract class SystemValue : Describable
{
    protected SystemValue(Origin origin)
    {
        Origin = origin;
        SetDescription(origin);
    }

    public Origin Origin { get; }

    public virtual ItemName? Name => Origin.Name;

    public Location At => Origin.At;

    public override Contents Contents => Contents.Items;

    /// <summary>Whether it is or holds a chain that does not mark its repairs, and that no rule can act on.</summary>
    public virtual bool HoldsChain => false;

    public override bool Equals(object? obj) =>
        obj is SystemValue other and not CopyValue && Origin.Equals(other.Origin);

    public override int GetHashCode() => Origin.GetHashCode();

    public override string ToString() => Name?.ToString() ?? Wording.Short(At.Text);
}

internal class ComponentValue(Origin origin, Behaviour behaviour) : SystemValue(origin)
{
    /// <summary>
    /// If the value is pending, only whether it fails and whether it is repaired may be read from this.
    /// </summary>
    public Behaviour Behaviour { get; } = behaviour;

    public bool HasPendingNumbers { get; init; }

    /// <summary>Whether it says when it ages.</summary>
    public bool StatesAgeing { get; init; }

    /// <summary>Whether it says what share of its failures is detected.</summary>
    public bool StatesCoverage { get; init; }

    /// <summary>What results call it, in place of its declared name.</summary>
    public string? GivenName { get; init; }

    /// <summary>Its property 'description'.</summary>
    public string? Words { get; init; }

    public RecordValue? Tags { get; init; }

    public Quantity? Capacity { get; init; }

    public override string Kind => "a component";

    public override bool IsPending => HasPendingNumbers;

    public override string ToString() => GivenName ?? base.ToString();
}

internal sealed class ChainValue(Origin origin, HandChain chain) : ComponentValue(origin, new Behaviour())
{
    public HandChain Chain { get; } = chain;

    /// <summary>For each state.</summary>
    public Quantity[]? Capacities { get; init; }

    public override string Kind => "a chain";

    public override bool HoldsChain => !Chain.IsMachine;
}

/// <summary>A node that a block or a fault needs beside its own.</summary>
internal sealed class HelperValue(SystemValue owner) : SystemValue(owner.Origin)
{
    public override ItemName? Name => null;

    public override string Kind => "a part of a rule";
}

/// <summary>How a block joins what its members deliver.</summary>
/// <param name="IsSeries">Whether it delivers the least of them, and not their sum.</param>
internal readonly record struct Flow(bool IsSeries = false, bool SparesAreIdle = false, Quantity? Capacity = null);

/// <summary>A block or a fault: logic over whether its members are down.</summary>
internal sealed class GateValue(Origin origin, GateLogic logic, SystemValue[] members) : SystemValue(origin)
{
    private readonly bool hasPendingMember = Array.Exists(members, member => member.IsPending);

    public GateLogic Logic { get; } = logic;

    public SystemValue[] Members { get; } = members;

    public bool IsBlock { get; init; }

    public Rule[] Rules { get; init; } = [];

    /// <summary>If it has one, that says when it is down, and the logic does not.</summary>
    public Form? Form { get; init; }

    public Flow Flow { get; init; }

    public bool IsExclusive => Rules is [Standby { IsExclusive: true }, ..];

    /// <summary>Whether it has rules beyond those listed, whose numbers are not known yet.</summary>
    public bool HasPendingRules { get; init; }

    /// <summary>If its members are copies of a pattern.</summary>
    public CopySet? Copies { get; init; }

    public override string Kind => IsBlock ? "a block" : "a fault";

    public override bool IsPending => hasPendingMember || HasPendingRules;

    public override bool HoldsChain { get; } = Array.Exists(members, member => member.HoldsChain);

    /// <summary>A house event, which is the same wherever it stands.</summary>
    public static GateValue Constant(bool isDown, Location at) =>
        new(new ConstantOrigin(isDown, at), AtLeastGate.Constant(isDown), []);

    private sealed class ConstantOrigin(bool isDown, Location at) : Origin
    {
        public override Location At => at;

        public override ItemName? Name => null;

        public override Value Resolve() => Constant(isDown, at);
    }
}

/// <summary>A system whose very shape waits for a measure. All that is known is what it may be made of.</summary>
internal sealed class PendingSystem(Origin origin, SystemValue[] candidates) : SystemValue(origin)
{
    public SystemValue[] Candidates { get; } = candidates;

    public override string Kind => "an item";

    public override bool IsPending => true;
}
