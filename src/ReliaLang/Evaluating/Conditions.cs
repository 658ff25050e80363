using ReliaLang.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>'if', and the operators that join conditions or, between items, make faults.</summary>
internal sealed class Conditions(Evaluator evaluator)
{
    private readonly Dictionary<ExpressionSyntax, Value> untaken = new(ReferenceEqualityComparer.Instance);

    /// <summary>A gate over some inputs: a condition if they all are, and a fault if any is an item.</summary>
    public static Value Gate(GateLogic logic, IReadOnlyList<Value> inputs, Origin origin)
    {
        if (inputs.FirstOrDefault(input => !IsInput(input)) is { } wrong)
            throw NotACondition(wrong, origin.At);
        if (inputs.Contains(Unknown.Value))
            return Unknown.Value;
        return inputs.Any(input => input is SystemValue) ? Fault(logic, inputs, origin) : Truth(logic, inputs);
    }

    /// <summary>An item as it is, and a plain condition as a house event.</summary>
    public static SystemValue AsSystem(Value input, Location at)
    {
        if (input == BooleanValue.Undecided)
            throw new ModelException(
                DiagnosticKind.Undefined,
                "a condition in this fault is undecided, because it depends on a simulated figure",
                "take more samples",
                at
            );
        return input as SystemValue ?? GateValue.Constant(input == BooleanValue.True, at);
    }

    public Value Not(UnarySyntax not, Scope? scope) =>
        Gate(
            new NotGate(),
            [evaluator.Expressions.Evaluate(not.Operand, scope)],
            new ExpressionOrigin(evaluator, not, scope)
        );

    public BooleanValue Decide(Value value, Location at)
    {
        if (value is SystemValue)
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'if' needs true or false, but this is {value.Kind}",
                "join items with 'and', 'or' and 'not'",
                at
            );
        if (value is not BooleanValue condition)
            throw NotACondition(value, at);
        if (condition == BooleanValue.Undecided)
            evaluator.Report(
                DiagnosticKind.Doubtful,
                at,
                "this condition lies within the error of a simulated figure, and is taken as false",
                "take more samples"
            );
        return condition;
    }

    /// <summary>Looks once at an expression that is not needed, for the mistakes that no values could fix.</summary>
    public Value CheckUntaken(ExpressionSyntax expression, Scope? scope)
    {
        if (untaken.TryGetValue(expression, out var known))
            return known;
        var value = Speculate(expression, scope);

        // A function is first checked with nothing known of its arguments, and an outline reports nothing.
        bool saysLittle = evaluator.Frame.Symbol?.Kind == DeclarationKind.Function || evaluator.Mode == Mode.Outline;
        if (!saysLittle)
            untaken[expression] = value;
        return value;
    }

    public Value Choose(IfSyntax choice, Scope? scope)
    {
        var tested = evaluator.Expressions.Evaluate(choice.Condition, scope);
        var condition = tested is Unknown ? BooleanValue.Pending : Decide(tested, choice.Condition.At);
        bool takesThen = condition.IsTrue || condition.IsPending;
        var taken = takesThen ? choice.Then : choice.Else;
        var other = takesThen ? choice.Else : choice.Then;
        if (!condition.IsPending && evaluator.Mode == Mode.Outline)
            return evaluator.Expressions.Evaluate(taken, scope);

        var value = condition.IsPending
            ? SpeculateOnPending(taken, scope)
            : evaluator.Expressions.Evaluate(taken, scope);
        bool isFirstLook = !untaken.ContainsKey(other);
        var alternative = condition.IsPending ? SpeculateOnPending(other, scope) : CheckUntaken(other, scope);
        if (
            isFirstLook
            && value is Quantity chosen
            && alternative is Quantity second
            && !chosen.Dimension.Fits(second.Dimension)
        )
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"one branch of this 'if' is {chosen.Kind}, and the other is {second.Kind}",
                "give both the same unit"
            );

        if (!condition.IsPending)
            return value;
        if (tested is Unknown)
            return tested;
        return Pending.Either(value, alternative);
    }

    public Value Join(OperationSyntax operation, Scope? scope)
    {
        var sign = operation.Operators[0];
        var decisive = sign == Operator.Xor ? null : BooleanValue.Of(sign == Operator.Or);
        var inputs = new List<Value>(operation.Operands.Length);
        bool mayBeDecided = false;
        bool isFault = false;
        foreach (var operand in operation.Operands)
        {
            // Once a condition is decided the rest is only checked, so that "n > 0 and 1 / n < 2" is safe.
            if (mayBeDecided && !isFault && IsOnlyACondition(operand, scope))
                continue;

            var value = evaluator.Expressions.Evaluate(operand, scope);
            if (!IsInput(value))
                value = evaluator.Report(NotACondition(value, operand.At), operand.At);
            inputs.Add(value);
            isFault |= value is SystemValue;
            mayBeDecided |= value == decisive || value.IsPending || value is Unknown;
        }

        GateLogic logic =
            sign == Operator.Xor ? new XorGate() : new AtLeastGate(sign == Operator.Or ? 1 : inputs.Count);
        return Gate(logic, inputs, new ExpressionOrigin(evaluator, operation, scope));
    }

    private static bool IsInput(Value value) => value is BooleanValue or SystemValue or Unknown;

    /// <summary>Certain only if the gate comes out the same whichever way its undecided inputs go.</summary>
    private static BooleanValue Truth(GateLogic logic, IReadOnlyList<Value> inputs)
    {
        if (inputs.Contains(BooleanValue.Pending))
            return BooleanValue.Pending;
        int sure = inputs.Count(input => input == BooleanValue.True);
        int undecided = inputs.Count(input => input == BooleanValue.Undecided);
        bool outcome = logic.IsDown(sure);
        for (int count = sure + 1; count <= sure + undecided; count++)
        {
            if (logic.IsDown(count) != outcome)
                return BooleanValue.Undecided;
        }
        return BooleanValue.Of(outcome);
    }

    private static SystemValue Fault(GateLogic logic, IReadOnlyList<Value> inputs, Origin origin)
    {
        if (inputs.Any(input => input == BooleanValue.Pending || input is PendingSystem))
            return new PendingSystem(origin, [.. inputs.OfType<SystemValue>()]);
        return new GateValue(origin, logic, [.. inputs.Select(input => AsSystem(input, origin.At))]);
    }

    private static ModelException NotACondition(Value value, Location at)
    {
        if (value is MissingValue)
            return Arithmetic.Mismatch("", value);
        string help =
            value is ListValue
                ? "join the items of a list with 'any(...)' or 'all(...)'"
                : "compare it with something; a probability becomes an item with 'event e = ...'";
        return new ModelException(
            DiagnosticKind.WrongKind,
            $"a condition or an item is needed here, but this is {value.Kind}",
            help,
            at
        );
    }

    private Value SpeculateOnPending(ExpressionSyntax expression, Scope? scope) =>
        evaluator.SpeculateOnPending(() => evaluator.Expressions.Evaluate(expression, scope));

    private Value Speculate(ExpressionSyntax expression, Scope? scope) =>
        evaluator.Speculate(() => evaluator.Expressions.Evaluate(expression, scope));

    /// <summary>A fault keeps all its inputs, so an item is never passed over.</summary>
    private bool IsOnlyACondition(ExpressionSyntax operand, Scope? scope)
    {
        var skipped = CheckUntaken(operand, scope);
        return IsInput(skipped) ? skipped is not SystemValue : throw NotACondition(skipped, operand.At);
    }
}
