using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>A requirement's verdict and, if it is one comparison, the two things compared.</summary>
internal sealed class Verdict(BooleanValue outcome, (Value Left, Operator Sign, Value Right)? compared) : Value
{
    public BooleanValue Outcome { get; } = outcome;

    public (Value Left, Operator Sign, Value Right)? Compared { get; } = compared;

    public override string Kind => "a requirement";
}

/// <summary>Tests the condition of a 'require'.</summary>
internal sealed class Requirements(Evaluator evaluator)
{
    private static readonly string[] Probabilities =
    [
        "availability",
        "reliability",
        "unavailability",
        "unreliability",
        "probability",
    ];

    /// <summary>One that rests on an interval which is in doubt is undecided, wherever its limit lies.</summary>
    public Value Test(ExpressionSyntax condition)
    {
        var result = Judge(condition);
        bool isInDoubt = evaluator.Trace.Methods.HasFlag(Methods.Doubtful);
        return isInDoubt && result is Verdict verdict ? new Verdict(BooleanValue.Undecided, verdict.Compared) : result;
    }

    private Value Judge(ExpressionSyntax condition)
    {
        if (
            condition is OperationSyntax { Operators: [var sign] } comparison
            && sign.Family() == OperatorFamily.Comparison
        )
            return Compare(comparison);

        var outcome = evaluator.Expressions.Evaluate(condition, null);
        if (outcome is Unknown)
            return outcome;
        if (outcome is BooleanValue truth)
            return new Verdict(truth, null);
        throw new ModelException(
            DiagnosticKind.WrongKind,
            $"a requirement needs true or false, but this is {outcome.Kind}",
            outcome is ListValue ? "write 'all(...)' around it" : "compare it with a limit, as in 'x <= 1e-3'",
            condition.At
        );
    }

    private Value Compare(OperationSyntax comparison)
    {
        var sign = comparison.Operators[0];
        var left = evaluator.Expressions.Evaluate(comparison.Operands[0], null);
        var right = evaluator.Expressions.Evaluate(comparison.Operands[1], null);
        if (evaluator.Guarded(comparison.At, () => Comparison.Apply(sign, left, right)) is not BooleanValue outcome)
            return Unknown.Value;
        if (left is not Quantity actual || right is not Quantity limit)
            return new Verdict(outcome, (left, sign, right));

        WarnOfMissingPercent(comparison, limit);

        // Both sides are shown in the unit that the limit was written in, or else in that of the report.
        if ((WrittenUnit(comparison.Operands[1], limit) ?? ReportedUnit(comparison.Operands[0])) is { } display)
        {
            left = Quantity.Of(actual.Number, limit.Dimension, actual.Error, actual.ErrorKind, display);
            right = Quantity.Of(limit.Number, limit.Dimension, 0, IntervalKind.Exact, display);
        }
        return new Verdict(outcome, (left, sign, right));
    }

    private Display? ReportedUnit(ExpressionSyntax written) =>
        written is NameSyntax name
        && evaluator.Model.Symbols.GetValueOrDefault(name) is DeclarationSymbol { Kind: DeclarationKind.Report } report
            ? (evaluator.Evaluate(report).Value as Quantity)?.Display
            : null;

    private void WarnOfMissingPercent(OperationSyntax comparison, Quantity limit)
    {
        if (
            comparison.Operands is not [CallSyntax measure, NumberSyntax { Unit: null, Value: > 1 and <= 100 } written]
            || !Probabilities.Contains(measure.Function.Text)
        )
            return;
        evaluator.Report(
            DiagnosticKind.Misleading,
            written.At,
            $"a probability is at most 1, so it is always below {limit}",
            $"if that is a percentage, write '{limit} %'"
        );
    }

    /// <summary>That of a limit such as "5 minute", "3 / year" or "5 minute / year"; null for any other form.</summary>
    private Display? WrittenUnit(ExpressionSyntax written, Quantity limit)
    {
        if (written is NumberSyntax { Unit: { } unit, Value: not 0 } plain)
            return new Display(unit.Text, limit.Number / plain.Value);
        if (
            written
            is not OperationSyntax
            {
                Operands: [NumberSyntax { Value: not 0 } number, NameSyntax per],
                Operators: [Operator.Divide]
            }
        )
            return null;

        bool isUnit =
            evaluator.Model.Symbols.GetValueOrDefault(per)
            is UnitSymbol
                or DeclarationSymbol { Kind: DeclarationKind.Unit };
        return isUnit ? new Display($"{number.Unit?.Text ?? "1"}/{per.Text}", limit.Number / number.Value) : null;
    }
}
