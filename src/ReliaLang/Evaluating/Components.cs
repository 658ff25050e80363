using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Components, events and the maintenance done on them.</summary>
internal static class Components
{
    public static Value Declare(ItemName name, Arguments properties)
    {
        if (!properties.Has("failure") && !properties.Has("probability"))
            properties.Warn(
                DiagnosticKind.Doubtful,
                "failure",
                $"'{name.Declared}' has neither 'failure:' nor 'probability:', so it never fails of itself",
                "add one; 'failure: exponential(rate: 0)' says that this is meant"
            );
        Distribution[] terms = [.. TimeDistribution(properties, "failure", "mttr")?.Terms.Select(Simplest) ?? []];
        var ageing = terms
            .Where(term => term is not ExponentialDistribution)
            .Aggregate((Distribution?)null, (sum, term) => sum is null ? term : new CompetingDistribution(sum, term));
        var repair = TimeDistribution(properties, "repair", "mttf") is { } written ? Simplest(written) : null;
        if (repair is CompetingDistribution)
            throw properties.Wrong(
                "repair",
                "'+' between laws means whichever comes first, not one delay after another, so it cannot stand in 'repair:'",
                "give one law for the whole time to restore"
            );
        if (ageing is not null && repair is not null && !properties.Has("after_repair"))
        {
            throw new ModelException(
                DiagnosticKind.Unstated,
                $"'{name.Declared}' ages and is repaired, but does not say what repair does to its age",
                "add 'after_repair: as_old' if repair leaves the age, or 'after_repair: as_new' if it resets it",
                properties.At
            );
        }

        var behaviour = new Behaviour(
            terms.OfType<ExponentialDistribution>().Sum(term => term.Rate),
            ageing,
            repair,
            properties.Number("probability", 0),
            properties.Number("detected", 1),
            ageing is not null && properties.Text("after_repair") == "as_new",
            ageing is not null && properties.Text("ages") == "when_running"
        );
        if (repair is not null && behaviour.CanFail && behaviour.Life.CumulativeHazard(repair.Mean) > 1 + 1e-9)
        {
            properties.Warn(
                DiagnosticKind.SlowRepair,
                "repair",
                $"the repair of '{name}' takes {Quantity.Hours(repair.Mean)} on average, which is longer than its time to failure",
                "check the units, and whether a rate and a time are swapped"
            );
        }
        return new ComponentValue(name, properties.At, behaviour)
        {
            StatesAgeing = properties.Has("ages"),
            Tags = Tags(properties),
        };
    }

    public static Value DeclareEvent(ItemName name, Value chance, Location at, Arguments properties)
    {
        if (chance is Unknown)
            return chance;
        ParameterType.Probability.Check(chance, name.Declared, at);
        return chance.IsPending
            ? Unknown.Value
            : new ComponentValue(
                name,
                properties.At,
                new Behaviour(Probability: properties.Evaluator.BareNumber((Quantity)chance, at))
            )
            {
                Tags = Tags(properties),
            };
    }

    public static Value DeclareMaintenance(ItemName name, Arguments properties)
    {
        var effect = properties.Text("effect") switch
        {
            "renew" => Effect.Renew,
            "restore" => Effect.Restore,
            _ => Effect.Test,
        };
        var timing = new Timing(
            properties.Number("first", properties.Number("every")),
            properties.Number("every"),
            properties.Number("duration", 0)
        );
        if (properties.Has("coverage") && effect != Effect.Test)
            throw new ModelException(
                DiagnosticKind.BadRule,
                "only a test has a coverage; the other effects clear every fault",
                "write 'effect: test', or remove 'coverage:'",
                properties.Place("coverage")
            );
        if (timing.Duration >= timing.Every || Precise.Coincide(timing.Duration, timing.Every))
        {
            throw properties.Wrong(
                properties.Place("duration").Start > properties.Place("every").Start ? "duration" : "every",
                $"'every' runs from start to start, so {properties["every"]} must exceed the duration, {properties["duration"]}",
                "check the units of both"
            );
        }

        var targets = properties.Systems("of");
        if (Array.Find(targets, target => !PlantCompiler.Expand(target).Components.Any()) is { } empty)
            throw new ModelException(
                DiagnosticKind.BadRule,
                $"'{empty}' has no component to maintain",
                "name components or blocks; a chain has only its own transitions",
                properties.Place("of")
            );
        if (
            effect == Effect.Test
            && targets
                .SelectMany(target => PlantCompiler.Expand(target).NodesOf)
                .All(copies => ((ComponentValue)copies.Key).Behaviour is { Detected: 1, Repair: not null })
        )
        {
            properties.Warn(
                DiagnosticKind.Doubtful,
                "effect",
                $"'{name.Declared}' can find nothing, because every failure of what it tests is revealed at once",
                "give the components 'detected:', the share of failures that show without a test; 'detected: 0' hides them all"
            );
        }
        bool isSound = timing.Duration == 0 || StateAgeing(properties.Evaluator, targets, $"is out during '{name}'");
        return isSound
            ? new MaintenanceValue(name, targets, timing, effect, properties.Number("coverage", 1))
            : Unknown.Value;
    }

    /// <summary>Checks that each ageing component under something that can make it idle says whether it ages then.</summary>
    public static bool StateAgeing(Evaluator evaluator, IEnumerable<SystemValue> systems, string because)
    {
        var silent = systems
            .SelectMany(system => PlantCompiler.Expand(system).NodesOf)
            .Select(copies => (ComponentValue)copies.Key)
            .Where(component => component is { Behaviour.Ageing: not null, StatesAgeing: false })
            .ToList();
        foreach (var component in silent)
        {
            evaluator.Report(
                DiagnosticKind.Unstated,
                component.At,
                $"'{component.Name!.Value.Declared}' ages and {because}, but does not say whether its age runs meanwhile",
                "add 'ages: always' or 'ages: when_running'"
            );
        }
        return silent.Count == 0;
    }

    private static RecordValue? Tags(Arguments properties) =>
        properties.Has("tags") ? properties.Get<RecordValue>("tags") : null;

    private static Distribution Simplest(Distribution law) =>
        law switch
        {
            WeibullDistribution { Shape: 1 } weibull => new ExponentialDistribution(1 / weibull.Scale),
            GammaDistribution { Shape: 1 } gamma => new ExponentialDistribution(1 / gamma.Scale),
            _ => law,
        };

    private static Distribution? TimeDistribution(Arguments properties, string name, string otherMean)
    {
        if (!properties.Has(name))
            return null;
        var value = properties.Get<DistributionValue>(name);
        if (value.Origin?.Label == otherMean)
            properties.Warn(
                DiagnosticKind.Doubtful,
                name,
                $"'{name}:' is given by '{otherMean}:', which belongs to the other law",
                "check that 'failure:' and 'repair:' are not swapped"
            );
        if (
            value.Distribution.Terms.Any(term => term.Least < 0 && term is not NormalDistribution)
            || value.Distribution.Greatest <= 0
            || value.Distribution.Cdf(0) > 0.5
        )
            throw properties.Wrong(
                name,
                $"a time to {name} must be above 0, but this law's is not",
                "move the law to positive times"
            );
        if (value.Distribution.Cdf(0) > 1e-7)
        {
            properties.Warn(
                DiagnosticKind.Doubtful,
                name,
                $"this law gives negative times a probability of {Wording.Number(value.Distribution.Cdf(0), 2)}, so it is cut off at 0 and scaled up",
                "use 'lognormal', 'gamma' or 'weibull', which have no negative times"
            );
        }
        return value.Distribution;
    }
}
