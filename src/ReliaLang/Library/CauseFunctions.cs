using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The measures that say why something goes down.</summary>
internal static class CauseFunctions
{
    private static readonly Parameter Order = Parameter.Named(
        "order",
        ParameterType.PositiveCount,
        "The most members that a set may have."
    );
    private static readonly Parameter Top = Parameter.Named(
        "top",
        ParameterType.PositiveCount,
        "The most sets to list."
    );

    private static readonly Parameter Subject = new(
        "x",
        ParameterType.OneOfKinds("an item, or an outcome of event trees", value =>
            value is SystemValue or SummedOutcome
        ),
        "What is measured."
    );

    public static Comparer<string> ByName { get; } = Comparer<string>.Create(Comparison.ByCodePoint);

    public static IEnumerable<Builtin> All() =>
        [
            Measure.OfLogic(
                "cut_sets",
                "The minimal cut sets, as a table of members, order and probability; likeliest first, "
                    + "then by order and names.",
                Subject,
                SubjectOf,
                [Order, Top, .. MeasureFunctions.AtOneTime],
                CutSets
            ),
            Measure.OfLogic(
                "cut_set_count",
                "How many minimal cut sets there are, without listing them.",
                [Order],
                CutSetCount
            ),
            Measure.Planned(
                "importance",
                "How much each event matters, as a table of name, probability, birnbaum, fussell_vesely, raw and rrw, "
                    + "sorted by name.",
                Subject,
                SubjectOf,
                MeasureFunctions.AtOneTime,
                Importance
            ),
            Couplings.Function,
            Substitution.Function,
            new(
                "unquantified",
                "The value of an event whose probability is not known. Only its logic can be asked for.",
                [],
                _ => new UnquantifiedValue()
            ),
        ];

    /// <summary>Sets of items come from the logic alone, and do not lead back to what fails their members.</summary>
    public static void WarnOfTriggers(MeasureCall measure)
    {
        var plant = measure.Plant;
        bool[] isUnder = plant.Reach(plant.Target);
        foreach (
            var (placed, _) in plant
                .RulesOf<Trigger>()
                .Where(each => each.Rule.Probability > 0 && Array.Exists(each.Placed.Over, item => isUnder[item]))
                .Take(1)
        )
            measure.Call.Warn(
                DiagnosticKind.Doubtful,
                "x",
                $"'{plant.Nodes[placed.Conditions[0]].Name}' is in no set for what it fails through the trigger "
                    + $"'{placed.Name}'",
                "the probabilities include the trigger; 'importance' and 'relia explain' show its share"
            );
    }

    public static string TimeInWords(Query? when) =>
        when switch
        {
            MeanOver span => $"means from {Quantity.Hours(span.From)} to {Quantity.Hours(span.To)}",
            { Horizon: { } instant } => $"at {Quantity.Hours(instant)}",
            _ => "in the steady state",
        };

    private static SystemValue SubjectOf(Arguments call) =>
        call["x"] is SummedOutcome sum ? EventTreeFunctions.AnyOf(call, sum.Conditions) : call.Get<SystemValue>("x");

    /// <summary>
    /// The causes of what is measured, or of each tree of a sum, with the frequency that they count for.
    /// </summary>
    private static List<(EventTreeValue? Tree, Causes Causes)> Parts(MeasureCall measure, Causes causes) =>
        measure.Call["x"] is SummedOutcome sum ? [.. sum.Trees.Zip(causes.OfInputs)] : [(null, causes)];

    private static void WarnOfHeldOnsets(MeasureCall measure)
    {
        var plant = measure.Plant;
        var watched = plant
            .Rules.Where(placed => placed.Rule is Trigger or NotAfter)
            .SelectMany(placed => placed.Conditions);
        int[] items = [.. plant.ItemsBehindTarget().Intersect(watched.SelectMany(plant.LeavesUnder))];
        if (items.Length == 0)
            return;

        string which = Wording.FirstOf(plant.Nodes[items[0]].Name, items.Length);
        string subject = items.Length == 1 ? $"{which} acts when it goes" : $"{which} act when they go";
        measure.Call.Warn(
            DiagnosticKind.Doubtful,
            "x",
            $"{subject} down, through a trigger or an order; 'birnbaum' and 'raw' hold an item down from time 0, "
                + "and so miss that",
            "rank by 'fussell_vesely' or 'rrw'"
        );
    }

    /// <summary>Null unless the measure is being solved.</summary>
    private static Causes? CausesOf(MeasureCall measure)
    {
        var call = measure.Call;
        var when = MeasureFunctions.SingleQuery(measure, Metric.Unavailability);
        if (!measure.IsSolving)
            return null;
        measure.Ask(when);
        var causes = new Causes(call.Evaluator.Planner.Context, measure.Plant, when);
        if (causes.Clash is var (dependent, other))
            throw new ModelException(
                DiagnosticKind.Unsolvable,
                $"the common-cause events of '{dependent}' depend on one another, and cannot be ranked together "
                    + $"with the {RuleWording.Noun(other.Rule)} rule of '{other.Name}'",
                "ask for 'unavailability' with and without the group, or use 'relia explain'"
            );
        if (causes.DependentGroup is not { } group)
            return causes;

        call.Evaluator.Note(Methods.TakenAsIndependent);
        call.Evaluator.Report(
            DiagnosticKind.Approximate,
            call.At,
            $"the events of '{group}' depend on one another through repair, tests or rules, so these figures are "
                + "approximate: each event is taken as an independent item, with no standby, crews or stop",
            "use them to rank causes, and 'unavailability' for the exact figure"
        );
        return causes;
    }

    public static void NoteMethods(MeasureCall measure, Methods methods)
    {
        measure.Call.Evaluator.Note(methods);
        if (methods.HasFlag(Methods.TakenAsIndependent))
            measure.Shown(
                Estimate.Exact(0) with
                {
                    Caveat = new Caveat(CaveatKind.CyclesTakenAsIndependent),
                },
                Dimension.None
            );
    }

    /// <summary>Says which time a table is for, unless it is the same at all times.</summary>
    private static TableValue Dated(TableValue table, Causes causes)
    {
        bool isTimeless =
            !causes.Plant.HasDates
            && causes.Plant.Nodes.All(node => node is { Chain: null, Behaviour: null or { CanFail: false } });
        return isTimeless ? table : (TableValue)table.With(new TimeOfTable(TimeInWords(causes.When)));
    }

    private static Quantity CutSetCount(MeasureCall measure)
    {
        if (!measure.IsSolving)
            return Pending.Number;
        var evaluator = measure.Call.Evaluator;
        var sets = new Causes(evaluator.Planner.Context, measure.Plant).Sets(measure.Call.Whole("order", int.MaxValue));
        evaluator.Note(Methods.CutSets);
        return Quantity.Plain(sets.Count());
    }

    private static TableValue CutSets(MeasureCall measure)
    {
        if (measure.System is { } system && measure.Call.Has("top"))
            CompiledSystem.CheckQuantified(system.Plant, "'top:'");
        if (CausesOf(measure) is not { } causes)
            return CutSetTable.Open(measure.Call["x"] is SummedOutcome);
        WarnOfTriggers(measure);
        return Dated(CutSetTable.Of(measure, Parts(measure, causes)), causes);
    }

    private static TableValue Importance(MeasureCall measure)
    {
        if (CausesOf(measure) is not { } causes)
            return ImportanceTable.Open(measure.Call["x"] is SummedOutcome);
        WarnOfHeldOnsets(measure);
        return Dated(ImportanceTable.Of(measure, Parts(measure, causes)), causes);
    }
}
