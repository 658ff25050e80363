using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Components and events.</summary>
internal static class Components
{
    /// <summary>Below this, cutting the negative times off a distribution changes no digit that is promised.</summary>
    private const double NegligibleCut = 1e-7;

    public static Value Declare(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
    {
        if (evaluator.Mode == Mode.Outline)
            return Outline(evaluator, origin, scope);
        var properties = Arguments.OfBody(evaluator, Properties.Component, origin, scope);
        if (properties is null)
            return Unknown.Value;

        if (!properties.Has("failure") && !properties.Has("probability"))
        {
            properties.Warn(
                DiagnosticKind.Doubtful,
                "failure",
                $"'{origin.Symbol.Name}' has neither 'failure:' nor 'probability:', so it never fails on its own",
                "add one; 'failure: exponential(rate: 0)' says that this is meant"
            );
        }

        var behaviour = properties.IsPending ? StandIn(properties) : BehaviourOf(origin, properties);
        return new ComponentValue(origin, behaviour)
        {
            HasPendingNumbers = properties.IsPending,
            StatesAgeing = properties.Has("ages"),
            StatesCoverage = properties.Has("detected"),
            Capacity = properties.Has("capacity") ? properties.Get<Quantity>("capacity") : null,
            GivenName = ItemNames.Given(properties),
            Words = properties.Text("description"),
            Tags = TagsOf(properties),
        };
    }

    public static Value DeclareEvent(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
    {
        if (evaluator.Mode == Mode.Outline)
            return Outline(evaluator, origin, scope);
        var syntax = origin.Symbol.Syntax;
        var chance = evaluator.Expressions.Evaluate(syntax.Value!, scope);
        var properties = Arguments.Evaluate(
            evaluator,
            Properties.Event,
            syntax.Body,
            scope,
            origin.At,
            takesPending: true
        );
        if (chance is Unknown || properties is null)
            return Unknown.Value;

        return new ComponentValue(origin, EventBehaviour(evaluator, origin.Symbol, chance))
        {
            HasPendingNumbers = chance.IsPending || properties.IsPending,
            GivenName = ItemNames.Given(properties),
            Words = properties.Text("description"),
            Tags = TagsOf(properties),
        };
    }

    /// <summary>
    /// Checks that each ageing component under something that can make it idle says whether it ages then.
    /// </summary>
    public static bool CheckAgeingIsStated(Evaluator evaluator, IEnumerable<SystemValue> systems, string because)
    {
        var components = systems.SelectMany(system => Expansion.Of(system).HeldItems);
        var silent = components
            .Where(component => component is { Behaviour.Ageing: not null, StatesAgeing: false })
            .ToList();
        foreach (var component in silent)
        {
            evaluator.Report(
                DiagnosticKind.Unstated,
                component.At,
                $"'{component.Name!.Value.Declared}' ages and {because}, "
                    + "but does not say whether its age runs meanwhile",
                "add 'ages: always' or 'ages: when_running'"
            );
        }
        return silent.Count == 0;
    }

    /// <summary>How long a repair or a wait takes; null if the property is not given.</summary>
    public static Distribution? Duration(Arguments properties, string name)
    {
        if (TimeDistribution(properties, name, otherMean: name == "repair" ? "mttf" : null) is not { } time)
            return null;
        if (time is not CompetingDistribution)
            return Simplest(time);
        throw properties.Wrong(
            name,
            "'+' between distributions means whichever comes first, not one delay after another, so it cannot stand in "
                + $"'{name}:'",
            name == "repair"
                ? "give one distribution for the whole time to restore, or put the wait in 'delay:'"
                : "give one distribution for the whole wait"
        );
    }

    private static ComponentValue Outline(Evaluator evaluator, DeclaredOrigin origin, Scope? scope) =>
        new(origin, new Behaviour())
        {
            HasPendingNumbers = true,
            GivenName = ItemNames.InOutline(evaluator, origin, scope),
        };

    private static Behaviour EventBehaviour(Evaluator evaluator, DeclarationSymbol symbol, Value chance)
    {
        if (chance is UnquantifiedValue)
            return new Behaviour(Probability: 0.5) { IsUnquantified = true };

        var at = symbol.Syntax.Value!.At;
        ParameterType.Probability.Check(chance, symbol.Name, at);
        return new Behaviour(Probability: chance.IsPending ? 0 : evaluator.BareNumber((Quantity)chance, at));
    }

    private static Behaviour StandIn(Arguments properties) =>
        new(
            Rate: properties.Has("failure") ? 1 : 0,
            Repair: properties.Has("repair") ? new ExponentialDistribution(1) : null
        );

    private static Behaviour BehaviourOf(DeclaredOrigin origin, Arguments properties)
    {
        double rate = 0;
        Distribution? ageing = null;
        foreach (var term in TimeDistribution(properties, "failure", otherMean: "mttr")?.Terms.Select(Simplest) ?? [])
        {
            if (term is ExponentialDistribution constant)
                rate += constant.Rate;
            else
                ageing = ageing is null ? term : new CompetingDistribution(ageing, term);
        }

        var repair = Duration(properties, "repair");
        CheckWaiting(origin, properties, ages: ageing is not null);
        if (ageing is not null && repair is not null && !properties.Has("after_repair"))
        {
            throw new ModelException(
                DiagnosticKind.Unstated,
                $"'{origin.Symbol.Name}' ages and is repaired, but does not say what repair does to its age",
                "add 'after_repair: as_old' if repair leaves the age, or 'after_repair: as_new' if it resets it",
                properties.At
            );
        }

        var behaviour = new Behaviour(
            rate,
            ageing,
            repair,
            properties.Number("probability", 0),
            properties.Number("detected", 1),
            RepairRenews: ageing is not null && properties.Text("after_repair") == "as_new",
            AgesOnlyRunning: ageing is not null && properties.Text("ages") == "when_running"
        )
        {
            Delay = repair is null || IsInstant(properties, "delay") ? null : Duration(properties, "delay"),
            Dormancy = properties.Has("dormancy") ? properties.Number("dormancy") : null,
        };
        if (repair is not null && behaviour.CanFail && behaviour.Life.CumulativeHazard(repair.Mean) > 1 + 1e-9)
        {
            properties.Warn(
                DiagnosticKind.SlowRepair,
                "repair",
                $"the repair of '{origin.Name}' takes {Quantity.Hours(repair.Mean)} on average, "
                    + "which is longer than its time to failure",
                "check the units, and whether a rate and a time are swapped"
            );
        }
        return behaviour;
    }

    private static bool IsInstant(Arguments properties, string name) =>
        properties.Has(name) && properties.Get<DistributionValue>(name).Distribution is FixedDistribution { Value: 0 };

    private static void CheckWaiting(DeclaredOrigin origin, Arguments properties, bool ages)
    {
        if (properties.Has("delay") && !properties.Has("repair"))
            properties.Warn(
                DiagnosticKind.Doubtful,
                "delay",
                $"'{origin.Symbol.Name}' has no 'repair:', so its delay changes nothing",
                "add the repair that follows the delay"
            );
        if (properties.Number("dormancy", 0) > 1)
            properties.Warn(
                DiagnosticKind.Doubtful,
                "dormancy",
                $"with a dormancy of {properties["dormancy"]}, a spare fails faster than a running member",
                $"if that is a percentage, write '{properties["dormancy"]} %'"
            );
        if (ages && properties.Has("dormancy") && !properties.Has("ages"))
            throw new ModelException(
                DiagnosticKind.Unstated,
                $"'{origin.Symbol.Name}' ages and has a dormancy, but does not say whether its age runs while it waits",
                "add 'ages: always' or 'ages: when_running'",
                properties.At
            );
    }

    private static RecordValue? TagsOf(Arguments properties) =>
        properties.Has("tags") ? properties.Get<RecordValue>("tags") : null;

    private static Distribution Simplest(Distribution distribution) =>
        distribution switch
        {
            WeibullDistribution { Shape: 1 } weibull => new ExponentialDistribution(1 / weibull.Scale),
            GammaDistribution { Shape: 1 } gamma => new ExponentialDistribution(1 / gamma.Scale),
            _ => distribution,
        };

    /// <param name="otherMean">
    /// The argument that belongs to the other property, and suggests that the two are swapped.
    /// </param>
    private static Distribution? TimeDistribution(Arguments properties, string name, string? otherMean)
    {
        if (!properties.Has(name))
            return null;
        var value = properties.Get<DistributionValue>(name);
        if (otherMean is not null && value.Origin?.Label == otherMean)
            properties.Warn(
                DiagnosticKind.Doubtful,
                name,
                $"'{name}:' is given by '{otherMean}:', which belongs to the other distribution",
                "check that 'failure:' and 'repair:' are not swapped"
            );

        var distribution = value.Distribution;
        double negative = distribution.Cdf(0);
        bool startsBelowZero = distribution.Terms.Any(term => term.Least < 0 && term is not NormalDistribution);
        if (startsBelowZero || distribution.Greatest <= 0 || negative > 0.5)
            throw properties.Wrong(
                name,
                $"{(name == "delay" ? "a delay" : $"a time to {name}")} must be above 0, but this distribution's "
                    + "is not",
                "move the distribution to positive times"
            );
        if (negative > NegligibleCut)
        {
            properties.Warn(
                DiagnosticKind.Doubtful,
                name,
                $"this distribution gives negative times a probability of {Wording.Number(negative, 2)}, "
                    + "so it is cut off at 0 and scaled up",
                "use 'lognormal', 'gamma' or 'weibull', which have no negative times"
            );
        }
        return distribution;
    }
}
