using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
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
            Block("series", "A block that is up while all its members are.", isSeries: true),
            Block("parallel", "A block that is up while any of its members is.", isSeries: false),
            NetworkFunction.Function,
            new(
                "warm",
                "Standby in which a spare's failure rate is multiplied by f.",
                [new("f", ParameterType.FromZero, "The factor, usually between 0 and 1.")],
                Warm
            )
            {
                TakesPending = true,
            },
            new(
                "repair",
                "Marks a transition of a chain as a repair, which needs a crew. The chain's other transitions "
                    + "are then failures.",
                [new("rate", ParameterType.Anything, "A rate, or an exponential distribution.")],
                Repair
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

    private static Builtin Block(string name, string description, bool isSeries)
    {
        return new(name, description, [Members], Join) { TakesPending = true };

        Value Join(Arguments call)
        {
            var members = call.Systems("members");
            return Blocks.Of(call.Origin, isSeries ? members.Length : 1, members, isSeries: isSeries);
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

    private static RepairValue Repair(Arguments call)
    {
        if (call["rate"] is not DistributionValue time)
        {
            ParameterType.Rate.Check(call["rate"], "repair", call.Place("rate"));
            return new RepairValue(call.Number("rate"));
        }

        ParameterType.TimeDistribution.Check(time, "repair", call.Place("rate"));
        if (time.IsPending)
            return new RepairValue(double.NaN);
        return time.Distribution is ExponentialDistribution constant
            ? new RepairValue(constant.Rate)
            : throw call.Wrong(
                "rate",
                "a chain has constant rates, so its repairs must be exponential",
                "write the item as a component, or the repair as several states in a row"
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
