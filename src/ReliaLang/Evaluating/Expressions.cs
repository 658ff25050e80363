using System.Diagnostics;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Scoring;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Evaluates expressions. A mistake is reported where it is, and leaves <see cref="Unknown"/>.</summary>
internal sealed class Expressions(Evaluator evaluator)
{
    /// <summary>Up to this, a number cannot overflow when it is multiplied by a built-in unit.</summary>
    private const double SafeNumber = 1e300;

    private readonly FunctionCalls calls = new(evaluator);
    private int depth;
    private bool isExhausted;

    public Conditions Conditions { get; } = new(evaluator);

    public Value Evaluate(ExpressionSyntax expression, Scope? scope)
    {
        if (StackGuard.IsLow)
            return EvaluateOnFreshStack(expression, scope);
        depth++;
        try
        {
            if (depth > Limits.EvaluationDepth)
                throw ModelException.PastLimit(
                    "the depth to which these definitions depend on one another",
                    Limits.EvaluationDepth,
                    "list things side by side, not one inside the other"
                );
            return Step() ? Dispatch(expression, scope) : Unknown.Value;
        }
        catch (Exception failure) when (failure is ModelException or RefusalException)
        {
            return evaluator.Report(failure, expression.At);
        }
        finally
        {
            depth--;
        }
    }

    /// <summary>
    /// Counts a step. Once one declaration is past the limit, all that follows is unknown, so the refusal is quick.
    /// </summary>
    public bool Step()
    {
        long steps = ++evaluator.Frame.Steps;
        if ((steps & 0xFFFF) == 0)
            Work.Check();
        if (isExhausted || steps <= Limits.EvaluationSteps)
            return !isExhausted;

        var mistake = ModelException.PastLimit(
            "the number of steps that this takes",
            Limits.EvaluationSteps,
            "use shorter lists, or name repeated calculations with 'let'"
        );
        evaluator.Report(
            mistake,
            evaluator.Frame.Symbol?.Syntax.Head ?? Location.StartOf(evaluator.Model.Main.Tree.Source.Path)
        );
        isExhausted = evaluator.Mode < Mode.Speculate;
        return false;
    }

    private Value EvaluateOnFreshStack(ExpressionSyntax expression, Scope? scope) =>
        StackGuard.OnFreshStack(() => Evaluate(expression, scope));

    private Value Dispatch(ExpressionSyntax expression, Scope? scope) =>
        expression switch
        {
            NameSyntax name => Name(name, scope),
            NumberSyntax number => Number(number),
            OperationSyntax logic when logic.Operators[0].Family() == OperatorFamily.Logic => Conditions.Join(
                logic,
                scope
            ),
            OperationSyntax operation => Operation(operation, scope),
            CallSyntax call => calls.Call(call, scope),
            FieldSyntax field => Selection.Field(Evaluate(field.Target, scope), field.Field),
            IndexSyntax index => Index(index, scope),
            BracketedSyntax bracketed => Evaluate(bracketed.Inner, scope),
            TextSyntax text => new TextValue(text.Value),
            DateSyntax date => new DateValue(date.Value),
            BooleanSyntax boolean => BooleanValue.Of(boolean.Value),
            ListSyntax list => ListValue.Of(EvaluateAll(list.Items, scope)),
            BodySyntax record => Record(record, scope),
            ComprehensionSyntax comprehension => new Comprehension(evaluator, comprehension).Evaluate(scope),
            UnarySyntax { Operator: Operator.Negate } minus => Arithmetic.Negate(Evaluate(minus.Operand, scope)),
            UnarySyntax { Operator: Operator.Not } not => Conditions.Not(not, scope),
            IfSyntax choice => Conditions.Choose(choice, scope),
            WithSyntax with => With(with, scope),
            AsSyntax shown => Showing.As(Evaluate(shown.Target, scope), EvaluateBare(shown.Unit, scope), shown.Unit.At),
            VoteSyntax vote => Blocks.Vote(evaluator, vote, scope),
            RuledSyntax ruled => Blocks.Declare(
                evaluator,
                new ExpressionOrigin(evaluator, ruled, scope),
                ruled.Block,
                ruled.Rules,
                scope
            ),
            _ => throw new UnreachableException($"No evaluation for {expression.GetType().Name}."),
        };

    /// <summary>Goes on after a mistake, so that independent ones are all found.</summary>
    private Value[] EvaluateAll(IEnumerable<ExpressionSyntax> expressions, Scope? scope) =>
        [.. expressions.Select(expression => evaluator.Following.EvaluateToHold(expression, scope))];

    private Value Name(NameSyntax name, Scope? scope) =>
        evaluator.Model.Symbols.GetValueOrDefault(name) switch
        {
            LocalSymbol variable => Scope.Find(scope, variable) is { } bound
                ? evaluator.Following.Read(bound)
                : Unknown.Value,
            DeclarationSymbol { Kind: DeclarationKind.Report } report => Showing.InBaseUnits(evaluator.ValueOf(report)),
            DeclarationSymbol declaration => evaluator.ValueOf(declaration),
            UnitSymbol unit => unit.Unit.Times(1),
            WordSymbol word => word.Value,
            null => Unknown.Value,
            var other => throw new UnreachableException($"'{other.Name}' is no value."),
        };

    private Value Number(NumberSyntax number)
    {
        if (number.Unit is null)
            return new Quantity(number.Value, number.Value == 0 ? Dimension.Any : Dimension.None);
        if (evaluator.Model.Symbols.GetValueOrDefault(number.Unit) is UnitSymbol builtIn && number.Value < SafeNumber)
            return builtIn.Unit.Times(number.Value);
        return Arithmetic.Apply(Operator.Multiply, Quantity.Plain(number.Value), Name(number.Unit, null));
    }

    private Value Operation(OperationSyntax operation, Scope? scope)
    {
        var result = Evaluate(operation.Operands[0], scope);
        for (int step = 0; step < operation.Operators.Length; step++)
        {
            var right = Evaluate(operation.Operands[step + 1], scope);
            try
            {
                result = Apply(operation, step, result, right);
            }
            catch (ModelException mistake)
            {
                // In a long sum, the place is the term that does not fit.
                var before = operation.Operands[step].At;
                var after = operation.Operands[step + 1].At;
                result = evaluator.Report(mistake, before.Line == after.Line ? before.Through(after) : operation.At);
            }
        }
        return result;
    }

    private Value Apply(OperationSyntax operation, int step, Value left, Value right)
    {
        var sign = operation.Operators[step];
        bool hasError = left.HasError || right.HasError;
        if (hasError && (sign == Operator.Range || Arithmetic.HoldsDate(left) || Arithmetic.HoldsDate(right)))
        {
            left = Bare(left, operation.Operands[step].At);
            right = Bare(right, operation.Operands[step + 1].At);
        }

        var result = sign.Family() switch
        {
            OperatorFamily.Arithmetic => Arithmetic.Apply(sign, left, right),
            OperatorFamily.Range => Selection.Through(left, right, operation),
            OperatorFamily.Comparison => Comparison.Apply(sign, left, right),
            OperatorFamily.Logic => throw new UnreachableException("Conditions joins these."),
        };
        if (result is ListValue made)
            evaluator.Frame.Charge(made.Weight);
        return result;
    }

    private Value EvaluateBare(ExpressionSyntax expression, Scope? scope) =>
        Bare(Evaluate(expression, scope), expression.At);

    /// <summary>For a place that cannot carry a figure's error.</summary>
    private Value Bare(Value value, Location at)
    {
        evaluator.WarnOfLostError(value, at);
        return value is Quantity { HasError: true } figure ? new Quantity(figure.Number, figure.Dimension) : value;
    }

    private Value Index(IndexSyntax syntax, Scope? scope)
    {
        var target = Evaluate(syntax.Target, scope);
        if (target is Scale { Values: null, FallingNames: var (first, second) } scale)
            evaluator.Report(
                DiagnosticKind.Misleading,
                syntax.At,
                $"this is a position on the scale '{scale.Name}', where {first} comes before {second}, so the "
                    + "higher level gets the lower number",
                "compare the figure itself with its limit, or use a scale with values, as in 'sil_number[x] >= 3'"
            );
        return Selection.Index(target, EvaluateBare(syntax.Index, scope), syntax);
    }

    private Value Record(BodySyntax record, Scope? scope)
    {
        var values = EvaluateAll(record.Entries.Select(entry => entry.Value), scope);
        return values.Contains(Unknown.Value)
            ? Unknown.Value
            : RecordValue.Of([.. record.Entries.Select(entry => entry.Label!.Text)], values);
    }

    private Value With(WithSyntax with, Scope? scope)
    {
        if (evaluator.Replacements.Of(with.Replacements, scope) is not { } replacements)
            return Unknown.Value;

        // What the new values were worked out from is in the trace already.
        var value = evaluator.With(replacements, () => Evaluate(with.Target, scope));
        if (!value.Contents.HasFlag(Contents.Items))
            return value;
        throw new ModelException(
            DiagnosticKind.WrongKind,
            "'with' cannot give an item or a score, because what is later asked of it would not see the replacement",
            "put it after the question: 'unavailability(x) with { ... }'"
        );
    }
}
