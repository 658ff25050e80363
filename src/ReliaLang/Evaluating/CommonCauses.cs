using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Common-cause groups.</summary>
internal static class CommonCauses
{
    private const int MostMembers = 1000;

    public static Value Declare(DeclarationSymbol symbol, ItemName name, Arguments properties)
    {
        var named = properties.Systems("of").DistinctBy(part => Instance.Of(null, part)).ToArray();
        if (properties.Evaluator.Systems.Copying(symbol) is not { } systems)
            return Unknown.Value;
        var (members, scopes) = new GroupMembers(systems).Of(named);
        ModelException Bad(string property, string message, string help) =>
            new(DiagnosticKind.BadGroup, message, help, properties.Place(property));
        if (members.Length < 2)
            throw Bad(
                "of",
                $"a common-cause group needs at least 2 components, but '{name}' has {members.Length}",
                "name more, or a block that holds them"
            );
        if (members.Length > MostMembers)
            throw ModelException.PastLimit(
                "the number of members of this group",
                MostMembers,
                "put one event for the common cause in series instead",
                properties.Place("of")
            );

        var first = ((ComponentValue)members[0].Value).Behaviour;
        foreach (var member in members)
        {
            if (Difference(first, ((ComponentValue)member.Value).Behaviour) is { } property)
                throw Bad(
                    "of",
                    $"the members of a group must be alike, but '{members[0]}' and '{member}' differ in '{property}'",
                    "give them equal values, or model the common cause as an event of its own"
                );
        }
        if (first is { Ageing: not null, Rate: 0 })
            throw Bad(
                "of",
                $"only the exponential term of a failure law is shared, and that of '{members[0]}' has none",
                "add one, as in 'exponential(rate: ...) + weibull(...)'"
            );
        if (first.Ageing is not null)
            properties.Warn(
                DiagnosticKind.DoubtfulGroup,
                "of",
                $"only the exponential term of the failure law of '{members[0]}' is shared; its ageing term is each member's own",
                "if wear has common causes too, model them as an item of their own"
            );

        var model = properties.Get<CcfModelValue>("model");
        double[] shares;
        try
        {
            shares = model.Shares(members.Length);
        }
        catch (ModelException mistake)
        {
            throw Bad("model", mistake.Message, mistake.Help.Text);
        }
        double total = shares
            .Select((share, index) => share == 0 ? 0 : share * Precise.Binomial(members.Length - 1, index))
            .Sum();
        if (shares[0] < -1e-12)
            throw Bad(
                "model",
                $"the shared events take {Wording.Number(1 - shares[0])} times a member's whole rate or probability, which leaves its own share below 0",
                "lower the model's parameters"
            );
        if (!(Math.Abs(total - 1) <= 1e-6))
            throw Bad(
                "model",
                $"the shares of the events that include one member sum to {Wording.Number(total, 8)}, not to 1",
                "a member is in C(m-1, k-1) events of size k; weigh each share by that"
            );
        shares[0] = Math.Max(0, shares[0]);
        return new CcfValue(name, properties.At, named, members, scopes, model, shares);
    }

    /// <summary>The checks that concern several groups, or a group and maintenance.</summary>
    public static void CheckTogether(Evaluator evaluator)
    {
        IEnumerable<T> All<T>(DeclarationKind kind) =>
            evaluator.Model.OfKind(kind).SelectMany(symbol => Arguments.Flatten(evaluator.ValueOf(symbol))).OfType<T>();
        var owners = new Dictionary<SystemValue, List<(CopyPath? Path, CcfValue Group)>>();
        var tested = new Lazy<HashSet<SystemValue>>(() =>
            [
                .. All<MaintenanceValue>(DeclarationKind.Maintenance)
                    .Where(each => each.Plan.Effect == Effect.Test)
                    .SelectMany(each => each.Targets)
                    .SelectMany(target => PlantCompiler.Expand(target).NodesOf)
                    .Select(copies => copies.Key),
            ]
        );
        foreach (var group in All<CcfValue>(DeclarationKind.Ccf))
        {
            foreach (var member in group.Members)
            {
                if (!owners.TryGetValue(member.Value, out var others))
                    owners[member.Value] = others = [];
                if (
                    others
                        .Find(other =>
                            other.Group != group
                            && (Stands(other.Group, other.Path, member.Path) || Stands(group, member.Path, other.Path))
                        )
                        .Group is
                    { } earlier
                )
                    evaluator.Report(
                        DiagnosticKind.BadGroup,
                        group.At,
                        $"'{member}' is in two groups, '{earlier}' and '{group}'",
                        "split it into two components in series, one for each group"
                    );
                others.Add((member.Path, group));
            }
            if (group.Model.AssumesStaggering && group.Members.Any(member => tested.Value.Contains(member.Value)))
            {
                evaluator.Report(
                    DiagnosticKind.DoubtfulGroup,
                    group.At,
                    $"maintenance already tests the members of '{group}', so 'testing: staggered' credits the staggering twice",
                    "write 'testing: together', and stagger the tests with 'first:'",
                    "staggered"
                );
            }
        }
    }

    /// <summary>Whether a group's member, with its path, stands for the copy at another path.</summary>
    private static bool Stands(CcfValue group, CopyPath? member, CopyPath? other) =>
        CopyPath
            .Cuts(other)
            .Any(cut => cut.Inner == member && (cut.Outer is null || group.Scopes.Contains(cut.Outer.Set)));

    private static string? Difference(Behaviour a, Behaviour b) =>
        !Precise.Coincide(a.Rate, b.Rate) || a.Ageing != b.Ageing ? "failure"
        : !Precise.Coincide(a.Probability, b.Probability) ? "probability"
        : !Precise.Coincide(a.Detected, b.Detected) ? "detected"
        : null;
}
