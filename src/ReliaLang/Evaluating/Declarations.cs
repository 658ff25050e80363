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

/// <summary>Evaluates a declaration according to its kind.</summary>
internal sealed class Declarations(Evaluator evaluator)
{
    public Value Evaluate(DeclarationSymbol symbol) =>
        symbol.Kind switch
        {
            DeclarationKind.Unit => Unit(symbol),
            DeclarationKind.Param or DeclarationKind.Let => Named(symbol),
            DeclarationKind.Report => Report(symbol),
            DeclarationKind.Require => Require(symbol.Syntax.Value!),
            DeclarationKind.Function => CheckFunction(symbol),
            DeclarationKind.Scenario => Scenario(symbol),
            DeclarationKind.Table => TableDeclarations.Read(evaluator, symbol, symbol.Syntax.Body?.Entries ?? [])?.Table
                ?? (Value)Unknown.Value,
            DeclarationKind.Scale => Scores.DeclareScale(evaluator, symbol),
            DeclarationKind.Score => Scores.DeclareScore(evaluator, symbol),
            DeclarationKind.Fmeca => Scores.DeclareWorksheet(evaluator, symbol),
            DeclarationKind.Chain => Chains.Declare(evaluator, symbol),
            _ => symbol.Syntax.Family is { } family
                ? Family(symbol, family)
                : Item(symbol, new ItemName(symbol.Name), null),
        };

    private Value Expression(ExpressionSyntax expression, Scope? scope = null) =>
        evaluator.Expressions.Evaluate(expression, scope);

    private Value Unit(DeclarationSymbol symbol)
    {
        if (symbol.Syntax.Value is not { } definition)
            return new Quantity(1, Dimension.Base(symbol.Name));
        var value = Expression(definition);
        if (value is not Unknown)
            ParameterType.PositiveAmount.Check(value, symbol.Name, definition.At);
        return value;
    }

    private Value Named(DeclarationSymbol symbol)
    {
        var value = Expression(symbol.Syntax.Value!);
        (value as GateValue)?.Copies?.Adopt(new ItemName(symbol.Name));
        if (symbol.Syntax.Distribution is not { } written)
            return value;
        var law = Expression(written);
        if (law is Unknown || value is Unknown)
            return value;
        ParameterType.Distribution.Check(law, "~", written.At);
        if (
            value is Quantity { IsPending: false } stated
            && law is DistributionValue { IsPending: false, Distribution: var spread }
            && stated.Dimension.Fits(((DistributionValue)law).Dimension)
            && spread.Cdf(stated.Number) is < 1e-3 or > 1 - 1e-3
            && !(
                stated.Number >= spread.Quantile(1e-3)
                && stated.Number <= Math.Max(spread.Quantile(1 - 1e-3), spread.Mean * 1.001)
            )
        )
        {
            evaluator.Report(
                DiagnosticKind.Doubtful,
                written.At,
                $"'{symbol.Name}' is {stated}, which lies far out in the tail of its own law",
                "check the numbers and the units of both"
            );
        }
        return value is Quantity point && point.Dimension.Fits(((DistributionValue)law).Dimension)
            ? value
            : throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"'{symbol.Name}' is {value.Kind}, but this is a law of {((DistributionValue)law).Dimension.Description}",
                "give the law the unit of the param",
                written.At
            );
    }

    private Value Report(DeclarationSymbol symbol)
    {
        var value = Expression(symbol.Syntax.Value!);
        return value is not SystemValue
            ? value
            : throw new ModelException(
                DiagnosticKind.WrongKind,
                $"a report needs a value, but this is {value.Kind}",
                $"ask for a measure of it, such as 'unavailability({value})'",
                symbol.Syntax.Value!.At
            );
    }

    private Value Require(ExpressionSyntax condition)
    {
        (Value Left, Operator Sign, Value Right)? compared =
            condition is OperationSyntax { Operators: [var op] } comparison && op.Family() == OperatorFamily.Comparison
                ? (Expression(comparison.Operands[0]), comparison.Operators[0], Expression(comparison.Operands[1]))
                : null;
        var outcome = compared is var (left, sign, right)
            ? evaluator.Guarded(condition.At, () => Comparison.Apply(sign, left, right))
            : Expression(condition);
        if (
            compared is (Quantity, _, Quantity limit)
            && outcome is BooleanValue
            && condition is OperationSyntax { Operands: [var measured, NumberSyntax written] }
        )
        {
            if (
                written is { Unit: null, Value: > 1 and <= 100 }
                && measured
                    is CallSyntax
                    {
                        Function.Text: "availability"
                            or "reliability"
                            or "unavailability"
                            or "unreliability"
                            or "probability"
                    }
            )
                evaluator.Report(
                    DiagnosticKind.Misleading,
                    written.At,
                    $"a probability is at most 1, so it is always below {limit}",
                    $"if that is a percentage, write '{limit} %'"
                );
        }
        // Both sides are shown in the unit that the limit was written in.
        if (
            compared is (Quantity actual, var than, Quantity bound)
            && outcome is BooleanValue
            && WrittenUnit(((OperationSyntax)condition).Operands[1], bound) is { } display
        )
            compared = (
                Quantity.Of(actual.Number, bound.Dimension, actual.Error, actual.ErrorKind, display),
                than,
                Quantity.Of(bound.Number, bound.Dimension, 0, IntervalKind.Exact, display)
            );
        return outcome is Unknown ? outcome
            : outcome is BooleanValue truth ? new Verdict(truth, compared)
            : throw new ModelException(
                DiagnosticKind.WrongKind,
                $"a requirement needs true or false, but this is {outcome.Kind}",
                outcome is ListValue ? "write 'all(...)' round it" : "compare it with a limit, as in 'x <= 1e-3'",
                condition.At
            );
    }

    /// <summary>That of a limit such as "5 minute", "3 / year" or "5 minute / year"; null for any other form.</summary>
    private Display? WrittenUnit(ExpressionSyntax written, Quantity limit) =>
        written switch
        {
            NumberSyntax { Unit: { } unit, Value: not 0 } number => new Display(unit.Text, limit.Number / number.Value),
            OperationSyntax
            {
                Operands: [NumberSyntax { Value: not 0 } number, NameSyntax per],
                Operators: [Operator.Divide]
            } when IsUnit(per) => new Display($"{number.Unit?.Text ?? "1"}/{per.Text}", limit.Number / number.Value),
            _ => null,
        };

    private bool IsUnit(NameSyntax name) =>
        evaluator.Model.Symbols.GetValueOrDefault(name)
            is UnitSymbol
                or DeclarationSymbol { Kind: DeclarationKind.Unit };

    /// <summary>With nothing known of its arguments, what can be found are the mistakes of the function itself.</summary>
    private Value CheckFunction(DeclarationSymbol symbol) =>
        evaluator.Speculate(() =>
        {
            foreach (var parameter in symbol.Syntax.Parameters.Where(parameter => parameter.Value is not null))
                Expression(parameter.Value!);
            return Expression(symbol.Syntax.Value!);
        });

    private Value Scenario(DeclarationSymbol symbol) =>
        evaluator.Expressions.Replacements(symbol.Syntax.Body!, null) is { } replacements
            ? RecordValue.Of([.. replacements.Select(each => (each.Param.Name, each.Value))])
            : Unknown.Value;

    private Value Family(DeclarationSymbol symbol, ClauseSyntax family)
    {
        var source = Expression(family.Source);
        if (source is Unknown || source.IsPending)
            return Unknown.Value;
        ParameterType.List.Check(source, "in", family.Source.At);
        var entries = (ListValue)source;
        if (entries.Count > Limits.Items)
            throw ModelException.PastLimit(
                "the number of items in this family",
                Limits.Items,
                "stand in for groups of them with one component each"
            );
        if (entries.Count == 0)
            evaluator.Speculate(() =>
                evaluator.Guarded(symbol.Syntax.Head, () => Item(symbol, new ItemName(symbol.Name, 1), null))
            );
        return ListValue.Of(
            entries.Select(
                (entry, index) =>
                    Item(symbol, new ItemName(symbol.Name, index + 1), new Scope(symbol.Locals[0], entry, null))
            )
        );
    }

    private Value Item(DeclarationSymbol symbol, ItemName name, Scope? scope)
    {
        var syntax = symbol.Syntax;
        evaluator.Frame.Item = name;
        Value Described(Func<Arguments, Value> make) =>
            Arguments.Evaluate(evaluator, Properties.Of(symbol.Kind)!, syntax.Body, scope, syntax.Head)
                is { } properties
                ? make(properties)
                : Unknown.Value;
        return symbol.Kind switch
        {
            DeclarationKind.Component => Described(properties => Components.Declare(name, properties)),
            DeclarationKind.Event => Expression(syntax.Value!, scope) is var chance
                ? Described(properties => Components.DeclareEvent(name, chance, syntax.Value!.At, properties))
                : Unknown.Value,
            DeclarationKind.Block => Blocks.Declare(evaluator, name, syntax.Head, syntax.Value!, syntax.Body, scope),
            DeclarationKind.Fault => Blocks.DeclareFault(name, syntax, Expression(syntax.Value!, scope)),
            DeclarationKind.Maintenance => Described(properties => Components.DeclareMaintenance(name, properties)),
            _ => Described(properties => CommonCauses.Declare(symbol, name, properties)),
        };
    }
}
