using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Rules;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Declares maintenance.</summary>
internal static class MaintenancePlans
{
    private const string Kind = "a maintenance plan";

    public static Value Declare(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
    {
        if (evaluator.Mode == Mode.Outline)
            return Attachments.OutlineOfTargets(evaluator, origin, scope) is { } outline
                ? new RuleValue(origin, Kind, outline, null)
                : Unknown.Value;

        var properties = Arguments.OfBody(evaluator, Properties.Maintenance, origin, scope);
        if (properties is null)
            return Unknown.Value;
        var targets = properties.Systems("of");
        if (properties.IsPending)
            return new RuleValue(origin, Kind, targets, null);

        var plan = new Maintenance(DatesOf(properties), EffectOf(properties), properties.Number("coverage", 1));
        CheckTargets(origin, properties, plan, targets);
        bool isSound =
            plan.Dates.Duration == 0
            || Components.CheckAgeingIsStated(evaluator, targets, $"is out during '{origin.Name}'");
        return isSound ? new RuleValue(origin, Kind, targets, plan) : Unknown.Value;
    }

    private static Effect EffectOf(Arguments properties)
    {
        var effect = Enum.Parse<Effect>(properties.Text("effect")!, ignoreCase: true);
        if (effect == Effect.Test || !properties.Has("coverage"))
            return effect;
        throw new ModelException(
            DiagnosticKind.BadRule,
            "only a test has a coverage; the other effects clear every fault",
            "write 'effect: test', or remove 'coverage:'",
            properties.Place("coverage")
        );
    }

    private static Timing DatesOf(Arguments properties)
    {
        double every = properties.Number("every");
        double duration = properties.Number("duration", 0);
        if (duration < every && !Precise.Coincide(duration, every))
            return new Timing(properties.Number("first", every), every, duration);

        string later = properties.Place("duration").Start > properties.Place("every").Start ? "duration" : "every";
        throw properties.Wrong(
            later,
            $"'every' runs from start to start, so {properties["every"]} must exceed the duration, "
                + $"{properties["duration"]}",
            "check the units of both"
        );
    }

    private static void CheckTargets(
        DeclaredOrigin origin,
        Arguments properties,
        Maintenance plan,
        SystemValue[] targets
    )
    {
        if (Array.Find(targets, target => !Expansion.Of(target).Components.Any()) is { } empty)
            throw new ModelException(
                DiagnosticKind.BadRule,
                $"'{empty}' has no component to maintain",
                "name components or blocks; a chain is maintained only if it marks its repairs with 'repair(...)'",
                properties.Place("of")
            );

        var components = targets.SelectMany(target => Expansion.Of(target).HeldItems).Where(item => !item.HoldsChain);
        if (
            plan.Effect == Effect.Test
            && targets.Length > 0
            && components.All(component => component is ChainValue or { Behaviour: { Detected: 1, Repair: not null } })
        )
        {
            properties.Warn(
                DiagnosticKind.Doubtful,
                "effect",
                $"'{origin.Symbol.Name}' can find nothing, because every failure of what it tests is revealed at once",
                "give the components 'detected:', the share of failures that show without a test; 'detected: "
                    + "0' hides them all"
            );
        }
    }
}
