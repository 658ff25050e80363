using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Queries;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The measures of event trees.</summary>
internal static class EventTreeFunctions
{
    private static readonly ParameterType Tree = ParameterType.Of<EventTreeValue>("an event tree");

    private static readonly ParameterType TreeOrFaults = ParameterType.OneOfKinds(
        "an event tree, or a record of faults",
        value =>
            value is EventTreeValue
            || (value is RecordValue record && record.Names.All(name => record[name] is SystemValue))
    );

    private static readonly ParameterType OutcomeOfTrees = new(
        "an outcome of a list of event trees",
        (type, value, name, at) =>
        {
            if (value is not SummedOutcome)
                throw new ModelException(
                    DiagnosticKind.WrongKind,
                    $"'{name}' needs {type.Description}, but this is {value.Kind}",
                    "put even one tree in a list, as in 'leads_to([tree], \"outcome\")'",
                    at
                );
        }
    );

    public static IEnumerable<Builtin> All() =>
        [
            Declare(
                "sequences",
                "A table of sequence, outcome, probability and frequency, in the order of the rows and with "
                    + "transfers written out.",
                new(
                    "x",
                    TreeOrFaults,
                    "The tree. A record of faults gives the sequence and the probability of each, with the work shared."
                ),
                SequenceTable
            ),
            Declare(
                "outcomes",
                "A table of outcome, probability and frequency, in the order in which the outcomes first appear.",
                new("x", Tree.OrList("an event tree, or a list"), "The tree. A list gives the summed frequency alone."),
                OutcomeTable
            ),
            new(
                "leads_to",
                "True while an event tree would end in an outcome. A list of trees gives the outcome weighted by "
                    + "their frequencies, for 'outcome_frequency', 'cut_sets' and 'importance'.",
                [
                    new("tree", Tree.OrList("an event tree, or a list"), "The tree, or several."),
                    new("outcome", ParameterType.Text.OrList("a text, or a list"), "The outcome, or several."),
                ],
                LeadsTo
            )
            {
                TakesPending = true,
            },
            Measure.Planned(
                "outcome_frequency",
                "The frequency of an outcome, summed over several event trees.",
                new("x", OutcomeOfTrees, "What 'leads_to' gives for a list of trees."),
                call => AnyOf(call, call.Get<SummedOutcome>("x").Conditions),
                MeasureFunctions.AtOneTime,
                SummedFrequency
            ),
        ];

    /// <param name="tabulate">Takes the subject, and the probability of each of its sequences.</param>
    private static Builtin Declare(
        string name,
        string description,
        Parameter subject,
        Func<Arguments, Quantity[], Value> tabulate
    ) =>
        Measure.Planned(name, description, subject, JoinedSequences, MeasureFunctions.AtOneTime, measure =>
            tabulate(measure.Call, Probabilities(measure, SequencesOf(measure.Call["x"])))
        );

    private static List<Sequence> SequencesOf(Value subject) =>
        subject is RecordValue record
            ? [.. record.Names.Select(name => new Sequence(name, "", (SystemValue)record[name]))]
            : [.. Arguments.Flatten(subject).Cast<EventTreeValue>().SelectMany(tree => tree.Sequences)];

    public static SystemValue AnyOf(Arguments call, SystemValue[] conditions) =>
        AnyOf(call.Origin, conditions, isOpen: false);

    private static SystemValue AnyOf(Origin origin, SystemValue[] conditions, bool isOpen) =>
        isOpen || Array.Exists(conditions, condition => condition is PendingSystem)
            ? new PendingSystem(origin, conditions)
            : new GateValue(origin, AtLeastGate.Any, conditions);

    private static SystemValue[] ConditionsOf(IEnumerable<Sequence> sequences) =>
        [.. sequences.Select(sequence => sequence.Condition)];

    private static SystemValue JoinedSequences(Arguments call) => AnyOf(call, ConditionsOf(SequencesOf(call["x"])));

    private static Quantity SummedFrequency(MeasureCall measure)
    {
        var sum = measure.Call.Get<SummedOutcome>("x");
        // Sequences exclude one another, and each is far easier to solve than their union.
        var parts = sum
            .Trees.Zip(sum.Sequences)
            .SelectMany(part => part.Second.Select(sequence => (part.First.Frequency, sequence)))
            .ToList();
        var probabilities = Probabilities(measure, parts.ConvertAll(part => part.sequence));
        return Sum(parts.Zip(probabilities, (part, probability) => Arithmetic.Times(part.Frequency!, probability)));
    }

    private static Quantity[] Probabilities(MeasureCall measure, List<Sequence> sequences)
    {
        var query = MeasureFunctions.SingleQuery(measure, Metric.Unavailability);
        if (!measure.IsSolving)
            return [.. sequences.Select(_ => Pending.Number)];

        int[] targets =
        [
            .. sequences.Select(sequence =>
                measure.System!.Expansion.Find(Instance.Of(null, sequence.Condition))!.Value
            ),
        ];
        var evaluator = measure.Call.Evaluator;
        var answer = new Engines.Planning.SequenceSolver(evaluator.Planner).Solve(measure.Ask(query), targets);
        evaluator.Note(answer.Methods);
        return Array.ConvertAll(answer.Figures, figure => measure.Shown(figure, Dimension.None));
    }

    private static Quantity Sum(IEnumerable<Quantity> terms) => terms.Aggregate(Arithmetic.Plus);

    private static TableValue SequenceTable(Arguments call, Quantity[] probabilities)
    {
        var sequences = SequencesOf(call["x"]);
        List<(string, IEnumerable<Value>)> columns = [("sequence", sequences.Select(each => new TextValue(each.Name)))];
        if (call["x"] is EventTreeValue)
            columns.Add(("outcome", sequences.Select(each => new TextValue(each.Outcome))));
        columns.Add(("probability", probabilities));
        if (call["x"] is EventTreeValue { Frequency: { } frequency })
            columns.Add(("frequency", probabilities.Select(probability => Arithmetic.Times(frequency, probability))));
        return TableValue.Of([.. columns]);
    }

    private static TableValue OutcomeTable(Arguments call, Quantity[] probabilities)
    {
        var trees = Arguments.Flatten(call["x"]).Cast<EventTreeValue>().ToList();
        bool isList = call["x"] is ListValue;
        if (isList)
            CheckCanBeSummed(call, "x", trees);

        var rows = trees
            .SelectMany(tree => tree.Sequences.Select(sequence => (tree.Frequency, sequence.Outcome)))
            .Zip(probabilities, (row, Probability) => (row.Frequency, row.Outcome, Probability));
        var outcomes = rows.GroupBy(row => row.Outcome).ToList();
        WarnOfTwins(call, "x", outcomes.Select(same => same.Key));

        List<(string, IEnumerable<Value>)> columns = [("outcome", outcomes.Select(same => new TextValue(same.Key)))];
        if (!isList)
            columns.Add(("probability", outcomes.Select(same => Sum(same.Select(row => row.Probability)))));
        if (trees.TrueForAll(tree => tree.Frequency is not null))
            columns.Add(
                (
                    "frequency",
                    outcomes.Select(same => Sum(same.Select(row => Arithmetic.Times(row.Frequency!, row.Probability))))
                )
            );
        return TableValue.Of([.. columns]);
    }

    private static void WarnOfTwins(Arguments call, string parameter, IEnumerable<string> outcomes)
    {
        var bySpelling = outcomes.GroupBy(outcome => string.Concat(outcome.ToUpperInvariant().Split(' ', '\t', '_')));
        foreach (var twins in bySpelling.Where(alike => alike.Count() > 1))
            call.Warn(
                DiagnosticKind.Doubtful,
                parameter,
                $"the outcomes {Wording.Quoted(twins, "and")} count as different",
                "if they are the same, spell them the same way"
            );
    }

    private static void CheckCanBeSummed(Arguments call, string parameter, List<EventTreeValue> trees)
    {
        if (trees.Find(tree => tree.Frequency is null) is { } bare)
            throw call.Wrong(
                parameter,
                $"'{bare}' has no 'frequency:', so its outcomes cannot be added to others",
                "give it one, or leave it out if it is only reached by transfers"
            );
        foreach (var same in trees.GroupBy(tree => tree.Origin).Where(same => same.Count() > 1))
            throw call.Wrong(parameter, $"'{same.First()}' is listed twice, and would count twice", "keep one");
    }

    private static Value LeadsTo(Arguments call)
    {
        var trees = Arguments.Flatten(call["tree"]).Cast<EventTreeValue>().ToList();
        bool isOpen = call.HasPending("outcome") || call["tree"] is ListValue { IsOpen: true };
        string[]? wanted = isOpen ? null : WantedOutcomes(call, trees);
        Sequence[][] sequences =
        [
            .. trees.Select(tree => Array.FindAll(tree.Sequences, each => wanted?.Contains(each.Outcome) ?? true)),
        ];
        if (call["tree"] is not ListValue)
            return AnyOf(call.Origin, ConditionsOf(sequences[0]), isOpen);
        CheckCanBeSummed(call, "tree", trees);
        SystemValue[] conditions =
        [
            .. sequences.Select(own => AnyOf(new PartOrigin(call.At), ConditionsOf(own), isOpen)),
        ];
        return new SummedOutcome(call.Origin, [.. trees], sequences, conditions);
    }

    private static string[] WantedOutcomes(Arguments call, List<EventTreeValue> trees)
    {
        string[] wanted = [.. Arguments.Flatten(call["outcome"]).Select(outcome => ((TextValue)outcome).Text)];
        string[] known = [.. trees.SelectMany(tree => tree.Sequences).Select(sequence => sequence.Outcome).Distinct()];
        if (trees.Count == 0)
            throw call.Wrong("tree", "this list holds no event tree", "list at least one");
        if (wanted.Length == 0 && call["tree"] is ListValue)
            throw call.Wrong("outcome", "this list holds no outcome", "list at least one");
        WarnOfTwins(call, "tree", known);
        string where = Wording.Quoted(trees.Select(tree => $"{tree}"), "or");
        foreach (string stray in wanted.Except(known))
            throw call.Wrong(
                "outcome",
                $"no sequence of {where} ends in '{stray}'",
                Wording.Suggest(stray, known, "its outcomes are")
            );
        return wanted;
    }
}
