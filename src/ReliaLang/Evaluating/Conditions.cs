using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>'if', and the operators that join conditions or, between items, make faults.</summary>
internal sealed class Conditions(Evaluator evaluator)
{
    private readonly Dictionary<ExpressionSyntax, Value> untaken = new(ReferenceEqualityComparer.Instance);

    public static Value Not(Value value, Location at) =>
        value switch
        {
            BooleanValue { IsCertain: true } truth => BooleanValue.Of(!truth.IsTrue),
            BooleanValue or Unknown => value,
            SystemValue system => new GateValue(null, at, NodeKind.Not, 0, [system]),
            _ => throw NotACondition(value, at),
        };

    /// <summary>A condition or a fault that holds while at least some of the inputs do; with no threshold, while an odd number do.</summary>
    public static Value Gate(int? threshold, IReadOnlyList<Value> inputs, Location at)
    {
        if (inputs.FirstOrDefault(input => input is not (BooleanValue or SystemValue or Unknown)) is { } wrong)
            throw NotACondition(wrong, at);
        if (inputs.Contains(Unknown.Value))
            return Unknown.Value;
        bool isFault = inputs.Any(input => input is SystemValue);
        if (inputs.Contains(BooleanValue.Pending))
            return isFault ? Unknown.Value : BooleanValue.Pending;
        var (sure, open) = (
            inputs.Count(input => input == BooleanValue.True),
            inputs.Count(input => input == BooleanValue.Undecided)
        );
        if (isFault)
        {
            if (open > 0)
                throw new ModelException(
                    DiagnosticKind.Undefined,
                    "a condition in this fault is undecided, because it rests on a simulated figure",
                    "take more samples",
                    at
                );
            return new GateValue(
                null,
                at,
                threshold is null ? NodeKind.Xor : NodeKind.AtLeast,
                threshold ?? 0,
                [.. inputs.Select(input => input as SystemValue ?? GateValue.Constant(input == BooleanValue.True, at))]
            );
        }
        if (threshold is null)
            return open > 0 ? BooleanValue.Undecided : BooleanValue.Of(sure % 2 == 1);
        return sure >= threshold ? BooleanValue.True
            : sure + open >= threshold ? BooleanValue.Undecided
            : BooleanValue.False;
    }

    public BooleanValue Decide(Value value, Location at)
    {
        if (value is not BooleanValue condition)
            throw value is SystemValue
                ? new ModelException(
                    DiagnosticKind.WrongKind,
                    $"'if' needs true or false, but this is {value.Kind}",
                    "join items with 'and', 'or' and 'not'",
                    at
                )
                : NotACondition(value, at);
        if (condition == BooleanValue.Undecided)
            evaluator.Report(
                DiagnosticKind.Doubtful,
                at,
                "this condition lies within the error of a simulated figure, and is taken as false",
                "take more samples"
            );
        return condition;
    }

    /// <summary>Looks once at an expression that is not needed, for the mistakes that no values could mend.</summary>
    public Value CheckUntaken(ExpressionSyntax expression, Scope? scope)
    {
        if (untaken.TryGetValue(expression, out var known))
            return known;
        var value = evaluator.Speculate(() => evaluator.Expressions.Evaluate(expression, scope));
        // A function is first checked with nothing known of its arguments, which says little.
        if (evaluator.Frame.Symbol?.Kind != DeclarationKind.Function)
            untaken[expression] = value;
        return value;
    }

    public Value Choose(IfSyntax choice, Scope? scope)
    {
        var tested = evaluator.Expressions.Evaluate(choice.Condition, scope);
        var condition = tested is Unknown ? BooleanValue.Pending : Decide(tested, choice.Condition.At);
        var (taken, other) =
            condition == BooleanValue.False || condition == BooleanValue.Undecided
                ? (choice.Else, choice.Then)
                : (choice.Then, choice.Else);
        var value = condition.IsPending
            ? evaluator.Speculate(() => evaluator.Expressions.Evaluate(taken, scope))
            : evaluator.Expressions.Evaluate(taken, scope);
        bool isFirstLook = !untaken.ContainsKey(other);
        if (CheckUntaken(other, scope) is not Quantity alternative || value is not Quantity chosen)
            return condition.IsPending ? Unknown.Value : value;
        var dimension = chosen.Dimension.Meet(alternative.Dimension);
        if (dimension is null && isFirstLook)
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"one branch of this 'if' is {chosen.Kind}, and the other is {alternative.Kind}",
                "give both the same unit"
            );
        return tested is Unknown ? tested
            : condition.IsPending ? Quantity.Pending(dimension ?? chosen.Dimension)
            : value;
    }

    public Value Join(OperationSyntax operation, Scope? scope)
    {
        var sign = operation.Operators[0];
        var (inputs, decisive) = (
            new List<Value>(operation.Operands.Length),
            sign == Operator.Xor ? null : BooleanValue.Of(sign == Operator.Or)
        );
        var (isDecided, isFault, mayBeDecided) = (false, false, false);
        foreach (var operand in operation.Operands)
        {
            // Once a condition is decided the rest is only checked, so that "n > 0 and 1 / n < 2" is safe. A fault keeps all its inputs.
            if (
                (isDecided || mayBeDecided)
                && !isFault
                && CheckUntaken(operand, scope) is not SystemValue and var skipped
            )
            {
                if (skipped is not (BooleanValue or Unknown))
                    throw NotACondition(skipped, operand.At);
                continue;
            }
            var value = evaluator.Expressions.Evaluate(operand, scope);
            if (value is not (BooleanValue or SystemValue or Unknown))
                value = evaluator.Report(NotACondition(value, operand.At), operand.At);
            inputs.Add(value);
            (isDecided, isFault, mayBeDecided) = (
                isDecided || value == decisive,
                isFault || value is SystemValue,
                mayBeDecided || value.IsPending || value is Unknown
            );
        }
        return Gate(
            sign == Operator.Xor ? null
                : sign == Operator.Or ? 1
                : inputs.Count,
            inputs,
            operation.At
        );
    }

    private static ModelException NotACondition(Value value, Location at) =>
        value is MissingValue
            ? Arithmetic.Mismatch("", value)
            : new(
                DiagnosticKind.WrongKind,
                $"a condition or an item is needed here, but this is {value.Kind}",
                value is ListValue
                    ? "join the items of a list with 'any(...)' or 'all(...)'"
                    : "compare it with something; a probability becomes an item with 'event e = ...'",
                at
            );
}
