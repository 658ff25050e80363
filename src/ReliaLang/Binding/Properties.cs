using ReliaLang.Syntax;
using ReliaLang.Values;
using static ReliaLang.Binding.Parameter;

namespace ReliaLang.Binding;

/// <summary>
/// The properties of each kind of declaration. The binder, the evaluator and the manual all read these.
/// </summary>
internal static class Properties
{
    private static readonly Parameter Tags = Optional(
        "tags",
        ParameterType.Record,
        "What it shares with other items, such as its zone or maker."
    );

    private static readonly Parameter Name = Optional(
        "name",
        ParameterType.Text,
        "What results call it, such as its plant tag. A family's items can be picked by it, as in item[\"K-101\"]."
    );

    private static readonly Parameter Description = Optional(
        "description",
        ParameterType.Text,
        "What it is, for the report; by default the comment above it."
    ) with
    {
        MayBeEmpty = true,
    };

    public static readonly Signature Component = new(
        "component",
        "One physical item.",
        [
            Optional("failure", ParameterType.TimeDistribution, "Time to failure."),
            Optional(
                "repair",
                ParameterType.TimeDistribution,
                "Time to restore a revealed failure. Without it, the item stays failed until maintenance."
            ),
            Optional(
                "delay",
                ParameterType.TimeDistribution,
                "Time from a revealed failure until its repair can start. It holds no crew."
            ),
            Optional(
                "probability",
                ParameterType.Probability,
                "Probability of being failed from the start. No repair or maintenance clears that."
            ),
            Optional(
                "detected",
                ParameterType.Probability,
                "Share of failures that are revealed at once; 1 by default. The rest stay hidden until maintenance."
            ),
            Optional(
                "after_repair",
                ParameterType.Word("as_old", "as_new"),
                "Whether repair resets the age. Required if the item ages and has a repair."
            ),
            Optional(
                "ages",
                ParameterType.Word("always", "when_running"),
                "Whether its age runs while it waits. Required if it ages and can be a spare, stopped or out."
            ),
            Optional(
                "dormancy",
                ParameterType.FromZero,
                "The factor on its failure rate while it is a spare, in place of the standby factor."
            ),
            Optional(
                "capacity",
                ParameterType.FiniteFromZero,
                "What it delivers while it is up. An empty cell gives no limit."
            ) with
            {
                MayBeEmpty = true,
            },
            Name,
            Description,
            Tags,
        ]
    );

    public static readonly Signature Event = new(
        "event",
        "A component with only a probability.",
        [Name, Description, Tags]
    );

    public static readonly Signature Block = new(
        "block",
        "Up while enough of its members are.",
        [
            Optional(
                "standby",
                ParameterType.Word(("warm(f)", value => value is WarmValue), ["hot", "cold"]),
                "The factor on a spare's failure rate: 1 (the default), 0 or f."
            ),
            Optional(
                "start_failure",
                ParameterType.Probability,
                "Probability that a spare fails to start when it is called."
            ),
            Optional(
                "crews",
                ParameterType.Count,
                "How many components under the block can be in repair at once. They are served in listed order."
            ),
            Optional(
                "when_down",
                ParameterType.Word("stop", "run"),
                "With stop, nothing under the block fails while it is down."
            ),
            Optional(
                "spares",
                ParameterType.Word("exclusive", "shared"),
                "With exclusive, a member that several such blocks list serves one at a time."
            ),
            Optional(
                "holds_for",
                ParameterType.Time,
                "How long it can lack members without a break before it is down."
            ),
            Optional("capacity", ParameterType.FiniteFromZero, "The most that it delivers."),
        ]
    );

    public static readonly Signature Maintenance = new(
        "maintenance",
        "Periodic work on components.",
        [
            new("of", ParameterType.Systems, "The components, or blocks for all the components under them."),
            new("every", ParameterType.PositiveTime, "The time from one start to the next."),
            new(
                "effect",
                ParameterType.Word("renew", "restore", "test"),
                "Clears faults and the age; clears faults only; or reveals hidden faults."
            ),
            Optional("first", ParameterType.Time, "When it first starts; by default after one interval."),
            Optional(
                "coverage",
                ParameterType.Probability,
                "For a test, the share of hidden failures that it can find; 1 by default."
            ),
            Optional(
                "duration",
                ParameterType.Time,
                "How long the items are out of service. The effect comes at the end."
            ),
        ]
    );

    public static readonly Signature Ccf = new(
        "ccf",
        "Identical components that can fail from one cause.",
        [
            new("of", ParameterType.Systems, "The members, or a block for the components under it."),
            new(
                "model",
                ParameterType.Of<CcfModelValue>("a common-cause model"),
                "How a member's rate or probability is split among events."
            ),
        ]
    );

    public static readonly Signature Stock = new(
        "stock",
        "A shelf of spare parts, full at time 0. Each revealed failure takes one and orders one.",
        [
            new("of", ParameterType.Systems, "The components that draw on it, in the order in which they are served."),
            new("count", ParameterType.Count, "How many parts the full shelf has."),
            new("resupply", ParameterType.TimeDistribution, "Time from an order until its part arrives."),
        ]
    );

    public static readonly Signature Stress = new(
        "stress",
        "A factor on some items' failure rates while a condition holds.",
        [
            new("of", ParameterType.Systems, "The components, or blocks for all the components under them."),
            new("when", ParameterType.SystemOrTruth, "The condition, or an item for while it is down."),
            new("factor", ParameterType.FromZero, "The factor on their own failure rates meanwhile."),
        ]
    );

    public static readonly Signature Trigger = new(
        "trigger",
        "Failures that follow each time that a condition becomes true.",
        [
            new("of", ParameterType.Systems, "The components, which fail in this order."),
            new("when", ParameterType.SystemOrTruth, "The condition, or an item for when it goes down."),
            Optional(
                "probability",
                ParameterType.Probability,
                "The probability that they fail, in one draw for all; 1 by default."
            ),
        ]
    );

    public static readonly Signature EventTree = new(
        "event_tree",
        "What follows an initiating event. Its rows give an outcome for each way in which the headers can work "
            + "or fail.",
        [
            Optional("frequency", ParameterType.Rate, "The frequency of the initiating event.") with
            {
                CarriesError = true,
            },
        ]
    );

    public static readonly Signature Chain = new(
        "chain",
        "A Markov chain written by hand, with a line 'from -> to: rate' for each transition.",
        [
            new("start", new ParameterType("a state"), "The state at time 0."),
            new("down", new ParameterType("a list of states"), "The states in which it is down."),
            Optional("capacity", ParameterType.Record, "What it delivers in each state in which it is up."),
        ]
    );

    public static readonly Signature Score = new(
        "score",
        "A pipeline from the levels of its inputs to a value and a band. Rows make a decision table.",
        [
            Optional("value", new ParameterType("a formula"), "Each input stands for its level's value."),
            Optional(
                "bands",
                new ParameterType("a scale"),
                "The band is the value's level on it, unless a decision table gives the band."
            ),
        ]
    );

    private static readonly Signature Fault = new("fault", "Down while it is true.", []);

    public static IReadOnlyList<Signature> All { get; } =
    [Component, Event, Block, Maintenance, Chain, Ccf, Stock, Stress, Trigger, EventTree, Score];

    public static Signature? Of(DeclarationKind kind) =>
        kind switch
        {
            DeclarationKind.Component => Component,
            DeclarationKind.Event => Event,
            DeclarationKind.Block => Block,
            DeclarationKind.Fault => Fault,
            DeclarationKind.Maintenance => Maintenance,
            DeclarationKind.Ccf => Ccf,
            DeclarationKind.Stock => Stock,
            DeclarationKind.Stress => Stress,
            DeclarationKind.Trigger => Trigger,
            DeclarationKind.EventTree => EventTree,
            DeclarationKind.Chain => Chain,
            _ => null,
        };
}
