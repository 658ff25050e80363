using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Rules;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Declares common-cause groups.</summary>
internal static class CommonCauses
{
    private const int MostMembers = 1000;

    public static Value Declare(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
    {
        if (evaluator.Mode == Mode.Outline)
            return Attachments.OutlineOfTargets(evaluator, origin, scope) is { } outline
                ? new CcfValue(origin, outline, null)
                : Unknown.Value;

        var properties = Arguments.OfBody(evaluator, Properties.Ccf, origin, scope);
        if (properties is null)
            return Unknown.Value;
        SystemValue[] named = [.. properties.Systems("of").Distinct()];
        if (properties.IsPending)
            return new CcfValue(origin, named, null);

        var copies = evaluator.Systems.DeclaredCopies.Of(named);
        if (copies is not CopiesValue { Sets: var declared })
            return copies is Unknown ? copies : new CcfValue(origin, named, null);

        Membership MembershipWith(IReadOnlyList<CopySet> sets) => MembershipOf(origin, properties, named, sets);
        Membership? membership = null;
        ModelException? deferred = null;
        try
        {
            membership = MembershipWith(declared);
        }
        catch (ModelException mistake)
            when (mistake.Kind == DiagnosticKind.BadGroup && MayCopyInMeasures(evaluator.Model))
        {
            deferred = mistake;
        }
        return new CcfValue(origin, named, properties.Get<CcfModelValue>("model"))
        {
            DeclaredCopies = declared,
            Membership = membership,
            Mistake = deferred,
            MembershipWith = MembershipWith,
        };
    }

    /// <summary>
    /// The checks that concern several groups, or a group and maintenance, or a group and the measures.
    /// </summary>
    public static void CheckTogether(Evaluator evaluator)
    {
        IEnumerable<T> All<T>(DeclarationKind kind) =>
            evaluator.Model.OfKind(kind).SelectMany(symbol => Arguments.Flatten(evaluator.ValueOf(symbol))).OfType<T>();

        var tests = All<RuleValue>(DeclarationKind.Maintenance)
            .Where(plan => plan.Rule is Maintenance { Effect: Effect.Test });
        var tested = new Lazy<HashSet<SystemValue>>(() =>
            [.. tests.SelectMany(plan => plan.Targets).SelectMany(target => Expansion.Of(target).Originals)]
        );
        var owners = new Dictionary<SystemValue, List<(CopyPath? Path, CcfValue Group)>>();
        foreach (var group in All<CcfValue>(DeclarationKind.Ccf))
        {
            if (group.Mistake is { } mistake && !evaluator.Systems.WasCompletedByMeasure(group))
                evaluator.Report(mistake, group.Origin.At);
            var members = group.Membership?.Members ?? [];
            foreach (var member in members)
                CheckHasOneGroup(evaluator, owners, group, member);

            if (
                group.Model is not { AssumesStaggering: true }
                || !members.Any(member => tested.Value.Contains(member.Value))
            )
                continue;
            evaluator.Report(
                DiagnosticKind.DoubtfulGroup,
                group.Origin.At,
                $"maintenance already tests the members of '{group}', so 'testing: "
                    + "staggered' credits the staggering twice",
                "write 'testing: together', and stagger the tests with 'first:'",
                "staggered"
            );
        }
    }

    /// <summary>
    /// Whether an "m of n x" stands anywhere but in a block or a fault, so that a measure may bring its own copies.
    /// </summary>
    private static bool MayCopyInMeasures(BoundModel model) =>
        model.Declarations.Any(symbol =>
            symbol.HasPattern && symbol.Kind is not (DeclarationKind.Block or DeclarationKind.Fault)
        );

    private static Membership MembershipOf(
        Origin origin,
        Arguments properties,
        SystemValue[] named,
        IReadOnlyList<CopySet> sets
    )
    {
        var (members, scopes) = new GroupMembers(sets).Of(named);
        if (members.Length < 2)
            throw Bad(
                properties,
                "of",
                $"a common-cause group needs at least 2 components, but '{origin.Name}' has {members.Length}",
                "name more, or a block that holds them"
            );
        if (members.Length > MostMembers)
            throw ModelException.PastLimit(
                "the number of members of this group",
                MostMembers,
                "put one event for the common cause in series instead",
                properties.Place("of")
            );

        CheckAreAlike(properties, members);
        var rule = new CommonCause([.. SharesOf(properties, members.Length)]);
        if (properties.Get<CcfModelValue>("model").OfRevealed is { } revealed)
            rule = rule with { RevealedShares = [.. revealed.Shares(members.Length)] };
        return new Membership(members, scopes, rule);
    }

    private static void CheckAreAlike(Arguments properties, Instance[] members)
    {
        foreach (var chain in members.Where(member => member.Value is ChainValue))
            throw Bad(
                properties,
                "of",
                $"the chain '{chain}' has no single failure that a common cause could share",
                "put a component in series with it, and name that"
            );

        var first = ((ComponentValue)members[0].Value).Behaviour;
        foreach (var member in members)
        {
            if (Difference(first, ((ComponentValue)member.Value).Behaviour) is not { } property)
                continue;
            throw Bad(
                properties,
                "of",
                $"the members of a group must be identical, but '{members[0]}' and '{member}' differ in '{property}'",
                "give them equal values, or model the common cause as an event of its own"
            );
        }

        if (first.Ageing is null)
            return;
        if (first.Rate == 0)
            throw Bad(
                properties,
                "of",
                $"only the exponential term of a failure distribution is shared, and that of '{members[0]}' has none",
                "add one, as in 'exponential(rate: ...) + weibull(...)'"
            );
        properties.Warn(
            DiagnosticKind.DoubtfulGroup,
            "of",
            $"only the exponential term of the failure distribution of '{members[0]}' is shared; "
                + "its ageing term is each member's own",
            "if wear has common causes too, model them as an item of their own"
        );
    }

    private static double[] SharesOf(Arguments properties, int members)
    {
        double[] shares;
        try
        {
            shares = properties.Get<CcfModelValue>("model").Shares(members);
        }
        catch (ModelException mistake)
        {
            throw Bad(properties, "model", mistake.Message, mistake.Help);
        }

        if (shares[0] < -1e-12)
            throw Bad(
                properties,
                "model",
                $"the shared events take {Wording.Number(1 - shares[0])} times a member's whole rate or probability, "
                    + "which leaves its own share below 0",
                "lower the model's parameters"
            );
        double total = shares
            .Select((share, others) => share == 0 ? 0 : share * Precise.Binomial(members - 1, others))
            .Sum();
        if (!(Math.Abs(total - 1) <= 1e-6))
            throw Bad(
                properties,
                "model",
                $"the shares of the events that include one member sum to {Wording.Number(total, 8)}, not to 1",
                "a member is in C(m-1, k-1) events of size k; weigh each share by that"
            );
        shares[0] = Math.Max(0, shares[0]);
        return shares;
    }

    private static void CheckHasOneGroup(
        Evaluator evaluator,
        Dictionary<SystemValue, List<(CopyPath? Path, CcfValue Group)>> owners,
        CcfValue group,
        Instance member
    )
    {
        owners.TryAdd(member.Value, []);
        var others = owners[member.Value];
        var (_, earlier) = others.Find(other =>
            other.Group != group
            && (StandsFor(other.Group, other.Path, member.Path) || StandsFor(group, member.Path, other.Path))
        );
        if (earlier is not null)
            evaluator.Report(PlantCompiler.InTwoGroups(member, earlier, group), group.Origin.At);
        others.Add((member.Path, group));
    }

    /// <summary>Whether a group's member, with its path, stands for the copy at another path.</summary>
    private static bool StandsFor(CcfValue group, CopyPath? member, CopyPath? other) =>
        CopyPath
            .Cuts(other)
            .Any(cut => cut.Inner == member && (cut.Outer is null || group.Membership!.Scopes.Contains(cut.Outer.Set)));

    private static string? Difference(Behaviour first, Behaviour second)
    {
        if (!Precise.Coincide(first.Rate, second.Rate) || first.Ageing != second.Ageing)
            return "failure";
        if (!Precise.Coincide(first.Probability, second.Probability))
            return "probability";
        return Precise.Coincide(first.Detected, second.Detected) ? null : "detected";
    }

    private static ModelException Bad(Arguments properties, string property, string message, Advice help) =>
        new(DiagnosticKind.BadGroup, message, help, properties.Place(property));
}
