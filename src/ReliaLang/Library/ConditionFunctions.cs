using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>
/// The conditions that rest on more than what is down now: on order, time, states, spares and capacity.
/// </summary>
internal static class ConditionFunctions
{
    private static readonly Parameter Inputs = new(
        "inputs",
        ParameterType.SystemOrTruth.OrList("items or conditions"),
        "Items or conditions. Lists are flattened."
    )
    {
        TakesRest = true,
    };

    public static IEnumerable<Builtin> All() =>
        [
            Condition(
                "in_order",
                "True while all the inputs are down, and last went down in this order. A tie counts as in order.",
                [Inputs],
                call => OverInputs(call, new InOrderForm())
            ),
            Condition(
                "before",
                "True while the first input is down, and none of the others that is down went down earlier.",
                [Inputs],
                call => OverInputs(call, new BeforeForm())
            ),
            Condition(
                "ever",
                "True from the first moment at which x is down.",
                [new("x", ParameterType.SystemOrTruth, "An item or a condition.")],
                call => Of(call, new EverForm(), Conditions.AsSystem(call["x"], call.At))
            ),
            Condition(
                "during",
                "True from one time until just before another.",
                [
                    Parameter.Optional("from", ParameterType.Time, "When it begins; 0 by default."),
                    Parameter.Optional("to", ParameterType.Time, "When it ends; by default never."),
                    Parameter.Named("every", ParameterType.PositiveTime, "The time from one beginning to the next."),
                ],
                During
            ),
            Condition(
                "in_state",
                "True while a chain is in a state.",
                [
                    new("chain", ParameterType.System, "The chain."),
                    new(
                        "state",
                        ParameterType.Text.OrList("a text, or a list"),
                        "The name of the state, or of several."
                    ),
                ],
                InState
            ),
            Condition(
                "in_use",
                "True while a member works, and is among those that a block runs.",
                [new("member", ParameterType.System, "The member."), new("by", ParameterType.System, "The block.")],
                InUse
            ),
            Condition(
                "out_of_stock",
                "True while the shelf of a stock is empty.",
                [new("stock", ParameterType.Of<RuleValue>("a stock"), "The stock.")],
                OutOfStock
            ),
            Condition(
                "short_of",
                "True while x delivers less than a demand.",
                [
                    new("x", ParameterType.System, "What delivers."),
                    new("demand", ParameterType.FiniteFromZero, "The demand."),
                ],
                ShortOf
            ),
        ];

    private static Builtin Condition(
        string name,
        string description,
        Parameter[] parameters,
        Func<Arguments, Value> make
    )
    {
        Value Run(Arguments call)
        {
            Value[] given = [.. parameters.Where(each => call.Has(each.Name)).Select(each => call[each.Name])];
            Value[] values = [.. given.SelectMany(Arguments.Flatten)];
            bool hasNoShape =
                Array.Exists(given, value => value is ListValue { IsOpen: true })
                || Array.Exists(values, value =>
                    value is PendingSystem || (value.IsPending && value is not SystemValue)
                );
            return hasNoShape ? new PendingSystem(call.Origin, [.. values.OfType<SystemValue>()]) : make(call);
        }

        return new(name, description, parameters, Run) { TakesPending = true };
    }

    private static GateValue Of(Arguments call, Form form, params SystemValue[] members) =>
        new(call.Origin, new AtLeastGate(members.Length), members) { Form = form };

    private static GateValue OverInputs(Arguments call, Form form)
    {
        SystemValue[] inputs =
        [
            .. Arguments.Flatten(call["inputs"]).Select(input => Conditions.AsSystem(input, call.At)),
        ];
        return inputs.Length > 0
            ? Of(call, form, inputs)
            : throw new ModelException(
                DiagnosticKind.ImpossibleVote,
                $"'{call.Name}' has no inputs",
                "check the list that it is given"
            );
    }

    private static GateValue During(Arguments call)
    {
        double from = call.Number("from", 0);
        double to = call.Number("to", double.PositiveInfinity);
        double every = call.Number("every", double.PositiveInfinity);
        if (call.Has("to") && Precise.Coincide(from, to))
            return new GateValue(call.Origin, AtLeastGate.Constant(false), []);
        if (from > to)
            throw call.Wrong(
                "to",
                $"the phase runs backwards, from {call["from"]} to {call["to"]}",
                "'to:' is when it ends, not how long it lasts"
            );

        bool neverBreaks = call.Has("to") && call.Has("every") && Precise.Coincide(from + every, to);
        if (to - from > every && !neverBreaks)
            throw call.Wrong(
                "every",
                $"the phase lasts longer than the {call["every"]} after which it begins again",
                "'to:' is when its first round ends"
            );

        var dates = neverBreaks
            ? new Timing(from, double.PositiveInfinity, double.PositiveInfinity)
            : new Timing(from, every, to - from);
        return Of(call, new PhaseForm(dates with { IsPhase = true }));
    }

    private static GateValue InState(Arguments call)
    {
        var subject = call.Get<SystemValue>("chain");
        if (Instance.Of(null, subject).Value is not ChainValue { Chain.States: var states })
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"only a chain has named states, and '{subject}' is {subject.Kind}",
                $"'{subject}' is itself a condition, which is true while it is down",
                call.Place("chain")
            );

        int NumberOf(string name) =>
            states.AsSpan().IndexOf(name) is >= 0 and var number
                ? number
                : throw call.Wrong(
                    "state",
                    $"'{subject}' has no state '{name}'",
                    Wording.Suggest(name, states, "its states are")
                );

        // An outline does not know the states.
        var names = call.Evaluator.Mode == Mode.Outline ? [] : Arguments.Flatten(call["state"]).Cast<TextValue>();
        return Of(call, new InStateForm([.. names.Select(name => NumberOf(name.Text)).Distinct().Order()]), subject);
    }

    private static GateValue InUse(Arguments call)
    {
        var member = call.Get<SystemValue>("member");
        var holder = call.Get<SystemValue>("by");
        var block = Instance.Of(null, holder);
        if (
            block.Value is not GateValue { IsBlock: true, Logic: AtLeastGate }
            || !SparePools.MembersOf(block).Contains(Instance.Of(null, member))
        )
            throw call.Wrong(
                "by",
                $"'{holder}' is no block that lists '{member}' as a member",
                "name the 'parallel' or 'm of' block that lists it"
            );
        return Of(call, new InUseForm(), member, holder);
    }

    private static GateValue OutOfStock(Arguments call)
    {
        var stock = call.Get<RuleValue>("stock");
        return stock.Rule is Stock
            ? Of(call, new OutOfStockForm(stock))
            : throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'stock' needs a stock, but this is {stock.Kind}",
                "give a stock here",
                call.Place("stock")
            );
    }

    private static GateValue ShortOf(Arguments call)
    {
        var subject = call.Get<SystemValue>("x");
        if (!subject.IsPending)
        {
            var expansion = Expansion.Of(subject);
            var supplies = new Supplies(expansion);
            supplies.Of(expansion.Plant.Target);
            ProductionFunctions.DimensionOfDemand(call, supplies.Dimension);
        }
        return Of(call, new ShortageForm(call.Number("demand")), subject);
    }
}
