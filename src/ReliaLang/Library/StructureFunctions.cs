using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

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
        CarriesError = true,
        TakesRest = true,
    };

    public static IEnumerable<Builtin> All() =>
        [
            new("series", "A block that is up while all its members are.", [Members], call =>
                call.Systems("members") is var members ? Blocks.Of(call.At, members.Length, members) : Unknown.Value
            ),
            new("parallel", "A block that is up while any of its members is.", [Members], call =>
                Blocks.Of(call.At, 1, call.Systems("members"))
            ),
            new(
                "warm",
                "Standby in which a spare's hazard is multiplied by f.",
                [new("f", ParameterType.FromZero, "The factor, usually between 0 and 1.")],
                Warm
            ),
            new("any", "True while any input is.", [Inputs], call => Gate(call, _ => 1)),
            new("all", "True while all the inputs are.", [Inputs], call => Gate(call, count => count)),
            new(
                "at_least",
                "True while at least k of the inputs are.",
                [new("k", ParameterType.Count, "How many."), Inputs],
                call =>
                    Gate(call, count =>
                        call.Whole("k") <= count
                            ? call.Whole("k")
                            : throw new ModelException(
                                DiagnosticKind.ImpossibleVote,
                                $"at least {call["k"]} inputs must be true, but there are only {count}",
                                "lower the number, or add the missing inputs"
                            )
                    )
            ),
        ];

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

    private static Value Gate(Arguments call, Func<int, int> threshold)
    {
        Value[] inputs = [.. Arguments.Flatten(call["inputs"])];
        return Conditions.Gate(threshold(inputs.Length), inputs, call.At);
    }
}
