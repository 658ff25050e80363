using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Gates;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Declares event trees.</summary>
internal static class EventTrees
{
    public static Value Declare(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
    {
        var table = evaluator.Model.EventTables[origin.Symbol];
        var properties = Arguments.OfBody(evaluator, Properties.EventTree, origin, scope);
        var headers = Array.ConvertAll(table.Headers, header => evaluator.Expressions.Evaluate(header, scope));
        var transfers = Array.ConvertAll(table.Rows, row =>
            evaluator.Model.Transfers.TryGetValue(row.Outcome, out var transfer)
                ? evaluator.Expressions.Evaluate(transfer, scope)
                : null
        );
        if (properties is null || headers.Concat(transfers).Contains(Unknown.Value))
            return Unknown.Value;

        foreach (var (header, syntax) in headers.Zip(table.Headers))
            ParameterType.SystemOrTruth.Check(header, syntax.At.Text, syntax.At);
        foreach (var (_, row) in transfers.Zip(table.Rows).Where(each => each.First is ListValue))
            throw new ModelException(
                DiagnosticKind.BadEventTree,
                $"'{row.Outcome.Text}' is a family of event trees, and a row can go on in only one",
                $"pick one, as in '{row.Outcome.Text}[1]'",
                row.At
            );

        Branch[] branches =
        [
            .. table.Rows.Zip(transfers, (row, transfer) =>
                new Branch(row.Name, row.Fails, row.Outcome.Text, (EventTreeValue?)transfer)
            ),
        ];
        if (branches.Sum(branch => (long)(branch.Transfer?.Sequences.Length ?? 1)) > Limits.Sequences)
            throw ModelException.PastLimit(
                "the number of sequences of this event tree",
                Limits.Sequences,
                "join the branches that lead to one outcome",
                origin.At
            );

        var failing = headers
            .Zip(table.Headers, (header, syntax) =>
                Gate(AtLeastGate.Any, syntax.At, header, GateValue.Constant(false, syntax.At))
            )
            .ToList();
        var working = failing.Zip(table.Headers, (header, syntax) => Gate(new NotGate(), syntax.At, header)).ToList();
        SystemValue ConditionOf(EventRow row)
        {
            Value[] terms =
            [
                .. row
                    .Fails.Select(
                        (fails, column) =>
                            fails is null ? null
                            : fails.Value ? failing[column]
                            : working[column]
                    )
                    .OfType<Value>(),
            ];
            return All(row.At, terms);
        }

        return new EventTreeValue(origin)
        {
            Frequency = properties.Has("frequency") ? properties.Get<Quantity>("frequency") : null,
            Headers = Array.ConvertAll(table.Headers, header => header.At.Text),
            Conditions = [.. headers.Zip(table.Headers, (header, syntax) => Conditions.AsSystem(header, syntax.At))],
            IsOccurrence = table.IsOccurrence,
            Branches = branches,
            Height = branches.Max(branch => branch.Transfer?.Height + 1 ?? 0),
            Sequences =
            [
                .. branches.Zip(table.Rows).SelectMany(each => SequencesOf(each.First, ConditionOf(each.Second))),
            ],
        };
    }

    private static IEnumerable<Sequence> SequencesOf(Branch branch, SystemValue condition) =>
        branch.Transfer is null
            ? [new Sequence(branch.Name, branch.Outcome, condition)]
            : branch.Transfer.Sequences.Select(rest => new Sequence(
                $"{branch.Name}.{rest.Name}",
                rest.Outcome,
                All(condition.At, condition, rest.Condition)
            ));

    private static SystemValue All(Location at, params Value[] terms) =>
        terms.Length == 0 ? GateValue.Constant(true, at) : Gate(new AtLeastGate(terms.Length), at, terms);

    private static SystemValue Gate(GateLogic logic, Location at, params Value[] inputs) =>
        (SystemValue)Conditions.Gate(logic, inputs, new PartOrigin(at));
}
