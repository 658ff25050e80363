using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The functions that make blocks and faults.</summary>
internal static class StructureFunctions
{
    private static readonly Parameter Members = new(
        "members",
        ParameterType.Systems,
        "Components, blocks, faults or chains. Lists are flattened."
    )
    {
        TakesRest = true,
    };

    private static readonly Parameter Inputs = new(
        "inputs",
        ParameterType.List,
        "Items, which count while they are down, or conditions. Lists are flattened."
    )
    {
        TakesRest = true,
        CarriesError = true,
    };

    public static IEnumerable<Builtin> All() =>
        [
            Block("series", "A block that is up while all its members are.", needed: count => count),
            Block("parallel", "A block that is up while any of its members is.", needed: _ => 1),
            new(
                "warm",
                "Standby in which a spare's hazard is multiplied by f.",
                [new("f", ParameterType.FromZero, "The factor, usually between 0 and 1.")],
                Warm
            )
            {
                TakesPending = true,
            },
            Gate("any", "True while any input is.", [], (_, _) => AtLeastGate.Any),
            Gate("all", "True while all the inputs are.", [], (_, count) => new AtLeastGate(count)),
            Gate(
                "at_least",
                "True while at least k of the inputs are.",
                [new("k", ParameterType.Count, "How many.")],
                Vote
            ),
        ];

    /// <summary>Declares a function that joins items into a fault, or conditions into a condition.</summary>
    /// <param name="settings">The parameters before the inputs.</param>
    /// <param name="logic">Makes the gate, given the call and the number of inputs.</param>
    public static Builtin Gate(
        string name,
        string description,
        Parameter[] settings,
        Func<Arguments, int, GateLogic> logic
    )
    {
        return new(name, description, [.. settings, Inputs], Join) { TakesPending = true };

        Value Join(Arguments call)
        {
            Value[] inputs = [.. Arguments.Flatten(call["inputs"])];
            bool isOpen = call.HasPending([.. settings.Select(setting => setting.Name)]) || HasOpenList(call["inputs"]);

            // A pending condition among the inputs makes the whole pending, whatever the gate.
            return isOpen
                ? Conditions.Gate(AtLeastGate.Any, [.. inputs, BooleanValue.Pending], call.Origin)
                : Conditions.Gate(logic(call, inputs.Length), inputs, call.Origin);
        }
    }

    private static Builtin Block(string name, string description, Func<int, int> needed)
    {
        return new(name, description, [Members], Join) { TakesPending = true };

        Value Join(Arguments call)
        {
            var members = call.Systems("members");
            return Blocks.Of(call.Origin, needed(members.Length), members);
        }
    }

    private static bool HasOpenList(Value value) =>
        value is ListValue { IsPending: true } list && (list.IsOpen || list.Any(HasOpenList));

    private static AtLeastGate Vote(Arguments call, int inputs)
    {
        if (call.Whole("k") <= inputs)
            return new AtLeastGate(call.Whole("k"));
        throw new ModelException(
            DiagnosticKind.ImpossibleVote,
            $"at least {call["k"]} inputs must be true, but there are only {inputs}",
            "lower the number, or add the missing inputs"
        );
    }

    private static WarmValue Warm(Arguments call)
    {
        if (call.Number("f") > 1)
            call.Warn(
                DiagnosticKind.Doubtful,
                "f",
                $"with warm({call["f"]}), a spare fails faster than a running member",
                $"if that is a percentage, write 'warm({call["f"]} %)'"
            );
        return new WarmValue(call.Number("f"));
    }
}
