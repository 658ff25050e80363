using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Values;

/// <summary>A declaration with an 'of:', which every measure of those items takes in without naming it.</summary>
internal abstract class Attachment : Describable
{
    protected Attachment(Origin origin, SystemValue[] targets)
    {
        Origin = origin;
        Targets = targets;
        SetDescription(origin);
    }

    public Origin Origin { get; }

    /// <summary>What its 'of:' names.</summary>
    public SystemValue[] Targets { get; }

    public override Contents Contents => Contents.Attachments;

    public override string ToString() => $"{Origin.Name}";
}

/// <summary>One rule over all the components that an 'of:' names, such as a maintenance plan.</summary>
/// <param name="rule">Null while it is pending.</param>
internal sealed class RuleValue(Origin origin, string kind, SystemValue[] targets, Rule? rule)
    : Attachment(origin, targets)
{
    public Rule? Rule { get; } = rule;

    /// <summary>What its 'when:' names.</summary>
    public SystemValue? Condition { get; init; }

    public override string Kind => kind;

    public override bool IsPending => Rule is null;
}

/// <summary>Who belongs to a common-cause group, which depends on how its items are copied.</summary>
/// <param name="Scopes">
/// The copy sets that copy the group with them. The members' paths then start inside one copy.
/// </param>
internal sealed record Membership(Instance[] Members, CopySet[] Scopes, CommonCause Rule);

/// <param name="model">Null while the group is pending.</param>
internal sealed class CcfValue(Origin origin, SystemValue[] targets, CcfModelValue? model) : Attachment(origin, targets)
{
    public CcfModelValue? Model { get; } = model;

    /// <summary>The copy sets that the model declares.</summary>
    public IReadOnlyList<CopySet> DeclaredCopies { get; init; } = [];

    /// <summary>With those copies; null if they make no group.</summary>
    public Membership? Membership { get; init; }

    /// <summary>Why they do not. Copies that a measure makes for itself may still.</summary>
    public ModelException? Mistake { get; init; }

    /// <summary>Finds the membership for other copies, or throws the mistake.</summary>
    public Func<IReadOnlyList<CopySet>, Membership>? MembershipWith { get; init; }

    public double[] Shares => [.. (Membership ?? throw Mistake!).Rule.Shares];

    public override string Kind => "a common-cause group";

    public override bool IsPending => Model is null;
}
