using System.Runtime.CompilerServices;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Evaluates expressions. A mistake is reported where it is, and leaves <see cref="Unknown"/>.</summary>
internal sealed class Expressions(Evaluator evaluator)
{
    private readonly Conditions conditions = new(evaluator);
    private int depth;
    private bool isExhausted;

    public Value Evaluate(ExpressionSyntax expression, Scope? scope)
    {
        try
        {
            if (++depth > Limits.EvaluationDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
                throw ModelException.PastLimit(
                    "the depth to which these definitions rest on one another",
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

    /// <summary>The params that a scenario or a 'with' replaces, and their new values; null after a mistake.</summary>
    public List<(DeclarationSymbol Param, Value Value)>? Replacements(BodySyntax body, Scope? scope)
    {
        var replacements = body
            .Entries.Select(entry =>
            {
                var (param, value) = (
                    evaluator.Model.Symbols.GetValueOrDefault(entry.Label!) as DeclarationSymbol,
                    Evaluate(entry.Value, scope)
                );
                return (
                    Param: param!,
                    Value: param is null
                        ? Unknown.Value
                        : evaluator.Guarded(entry.Value.At, () => Replacing(param, value))
                );
            })
            .ToList();
        return replacements.Exists(each => each.Value is Unknown) ? null : replacements;
    }

    /// <summary>The new value of a param, which must be of the same kind and unit as the one it has.</summary>
    public Value Replacing(DeclarationSymbol param, Value value)
    {
        var old = evaluator.Speculate(() => evaluator.ValueOf(param));
        bool fits = (old, value) switch
        {

            (Unknown, _)
            or
            (_, Unknown)
            or
            (SystemValue, SystemValue)
            or
            (ListValue, ListValue)
            or
            (RecordValue, RecordValue)
            or (TextValue or WarmValue, TextValue or WarmValue) => true,
            (Quantity a, Quantity b) => a.Dimension.Fits(b.Dimension),
            _ => old.Kind == value.Kind,
        };
        if (fits)
            return
                value is Quantity { Number: 0 } zero
                && old is Quantity { Dimension: var unit }
                && zero.Dimension == Dimension.Any
                ? new Quantity(0, unit)
                : value;
        throw new ModelException(
            old is Quantity && value is Quantity ? DiagnosticKind.WrongUnit : DiagnosticKind.WrongKind,
            $"the param '{param.Name}' is {old.Kind}, but this is {value.Kind}",
            $"give it a value like the one it has, {Wording.Short($"{old}")}"
        );
    }

    /// <summary>Counts a step. Once one declaration is past the limit, all that follows is unknown, so that the refusal is quick.</summary>
    private bool Step()
    {
        long steps = ++evaluator.Frame.Steps;
        if ((steps & 0xFFFF) == 0)
            Work.Check();
        if (steps <= Limits.EvaluationSteps || isExhausted)
            return !isExhausted;
        var mistake = ModelException.PastLimit(
            "the number of steps that this takes",
            Limits.EvaluationSteps,
            "use shorter lists, or name what is worked out again and again with 'let'"
        );
        evaluator.Report(
            mistake,
            evaluator.Frame.Symbol?.Syntax.Head ?? Location.StartOf(evaluator.Model.Main.Tree.Source.Path)
        );
        isExhausted = evaluator.Mode != Mode.Speculate;
        return false;
    }

    private Value Dispatch(ExpressionSyntax expression, Scope? scope) =>
        expression switch
        {
            NameSyntax name => Name(name, scope),
            NumberSyntax number => Number(number),
            OperationSyntax operation => operation.Operators[0].Family() == OperatorFamily.Logic
                ? conditions.Join(operation, scope)
                : Operation(operation, scope),
            CallSyntax call => Call(call, scope),
            FieldSyntax field => Selection.Field(Evaluate(field.Target, scope), field.Field),
            IndexSyntax index => Selection.Index(
                Evaluate(index.Target, scope),
                Bare(Evaluate(index.Index, scope), index.Index.At),
                index
            ),
            BracketedSyntax bracketed => Evaluate(bracketed.Inner, scope),
            TextSyntax text => new TextValue(text.Value),
            DateSyntax date => new DateValue(date.Value),
            BooleanSyntax boolean => BooleanValue.Of(boolean.Value),
            ListSyntax list => ListValue.Of(EvaluateAll(list.Items, scope)),
            BodySyntax record => Record(record, scope),
            ComprehensionSyntax comprehension => Comprehension(comprehension, scope),
            UnarySyntax unary => unary.Operator == Operator.Negate
                ? Arithmetic.Negate(Evaluate(unary.Operand, scope))
                : Conditions.Not(Evaluate(unary.Operand, scope), unary.At),
            IfSyntax choice => conditions.Choose(choice, scope),
            WithSyntax with => With(with, scope),
            AsSyntax shown => Selection.Shown(
                Evaluate(shown.Target, scope),
                Evaluate(shown.Unit, scope),
                shown.Unit.At
            ),
            VoteSyntax vote => Blocks.Vote(evaluator, vote, scope),
            RuledSyntax ruled => Blocks.Declare(evaluator, null, ruled.At, ruled.Block, ruled.Rules, scope),
            _ => throw new InvalidOperationException($"No evaluation for {expression.GetType().Name}."),
        };

    /// <summary>Goes on after a mistake, so that independent ones are all found.</summary>
    private Value[] EvaluateAll(IEnumerable<ExpressionSyntax> expressions, Scope? scope) =>
        [.. expressions.Select(expression => Evaluate(expression, scope))];

    private Value Name(NameSyntax name, Scope? scope) =>
        evaluator.Model.Symbols.GetValueOrDefault(name) switch
        {
            LocalSymbol variable => Scope.Find(scope, variable) is var value && evaluator.Environment.IsInsideWith
                ? evaluator.Held.AsTheyAreNow(value)
                : value,
            DeclarationSymbol { Kind: DeclarationKind.Param } param when evaluator.Environment.Replaces(param) =>
                evaluator.Held.AsTheyAreNow(evaluator.ValueOf(param), param),
            DeclarationSymbol { Kind: DeclarationKind.Report } report => Selection.Unshown(evaluator.ValueOf(report)),
            DeclarationSymbol declaration => evaluator.ValueOf(declaration),
            UnitSymbol unit => unit.Unit.Times(1),
            WordSymbol word => word.Value,
            _ => Unknown.Value,
        };

    private Value Number(NumberSyntax number) =>
        number.Unit is null ? new Quantity(number.Value, number.Value == 0 ? Dimension.Any : Dimension.None)
        : evaluator.Model.Symbols.GetValueOrDefault(number.Unit) is UnitSymbol unit && number.Value < 1e300
            ? unit.Unit.Times(number.Value)
        : Arithmetic.Apply(Operator.Multiply, Quantity.Plain(number.Value), Name(number.Unit, null));

    private Value Operation(OperationSyntax operation, Scope? scope)
    {
        var result = Evaluate(operation.Operands[0], scope);
        for (int i = 0; i < operation.Operators.Length; i++)
        {
            var (sign, right) = (operation.Operators[i], Evaluate(operation.Operands[i + 1], scope));
            try
            {
                bool shiftsDate =
                    (result.HasError || right.HasError)
                    && (Arithmetic.HoldsDate(result) || Arithmetic.HoldsDate(right));
                if (sign == Operator.Range || shiftsDate)
                    (result, right) = (
                        Bare(result, operation.Operands[i].At),
                        Bare(right, operation.Operands[i + 1].At)
                    );
                result = sign.Family() switch
                {
                    OperatorFamily.Arithmetic => Arithmetic.Apply(sign, result, right),
                    OperatorFamily.Range => Selection.Through(result, right, operation),
                    OperatorFamily.Comparison => Comparison.Apply(sign, result, right),
                    OperatorFamily.Logic => throw new InvalidOperationException("Conditions joins these."),
                };
                if (result is ListValue made)
                    evaluator.Frame.Steps += Math.Min(
                        made.Weight,
                        Math.Max(0, Limits.EvaluationSteps - evaluator.Frame.Steps)
                    );
            }
            catch (ModelException mistake)
            {
                // In a long sum, the place is the term that does not fit.
                result = evaluator.Report(
                    mistake,
                    operation.Operands[i].At.Line == operation.Operands[i + 1].At.Line
                        ? operation.Operands[i].At.Through(operation.Operands[i + 1].At)
                        : operation.At
                );
            }
        }
        return result;
    }

    /// <summary>For a place that cannot carry a figure's error.</summary>
    private Value Bare(Value value, Location at)
    {
        evaluator.WarnOfLostError(value, at);
        return value is Quantity { HasError: true } figure ? new Quantity(figure.Number, figure.Dimension) : value;
    }

    private Value Record(BodySyntax record, Scope? scope)
    {
        var values = EvaluateAll(record.Entries.Select(entry => entry.Value), scope);
        return values.Contains(Unknown.Value)
            ? Unknown.Value
            : RecordValue.Of([.. record.Entries.Select(entry => entry.Label!.Text)], values);
    }

    private Value Comprehension(ComprehensionSyntax comprehension, Scope? outer)
    {
        var (items, isOpen) = (new ListBuilder(), false);
        bool Run(int index, Scope? scope)
        {
            if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
                throw ModelException.PastLimit("the nesting of this list", Limits.Nesting, "use fewer 'for'");
            var clause = index < comprehension.Clauses.Length ? comprehension.Clauses[index] : null;
            var value = Evaluate(clause?.Source ?? comprehension.Item, scope);
            if (value is Unknown)
                return false;
            if (clause is null)
            {
                items.Add(value);
                return true;
            }
            if (clause.Variable is null)
            {
                var condition = conditions.Decide(value, clause.Source.At);
                return !condition.IsPending && (!condition.IsTrue || Run(index + 1, scope));
            }
            ParameterType.List.Check(value, "in", clause.Source.At);
            var (list, variable) = ((ListValue)value, (LocalSymbol)evaluator.Model.Symbols[clause.Variable]);
            isOpen |= list.IsOpen;
            // The one row of an open list is only a sample, and no mistake can rest on its values.
            if (list.IsOpen)
                return evaluator.Speculate(() => BooleanValue.Of(Run(index + 1, new Scope(variable, list[0], scope))))
                    == BooleanValue.True;
            return list.All(item => Step() && Run(index + 1, new Scope(variable, item, scope)));
        }

        if (!Run(0, outer))
            return Unknown.Value;
        if (items.Count == 0)
            conditions.CheckUntaken(comprehension.Item, outer);
        return isOpen && items.Count == 0 ? Unknown.Value : items.Build(isOpen);
    }

    private Value With(WithSyntax with, Scope? scope)
    {
        var replacements = evaluator.Traced(() => Replacements(with.Replacements, scope), out var read);
        evaluator.Note(read);
        if (replacements is null)
            return Unknown.Value;
        var value = evaluator.With(replacements, () => Evaluate(with.Target, scope), read.Params);
        return !HeldItems.AreIn(value)
            ? value
            : throw new ModelException(
                DiagnosticKind.WrongKind,
                "'with' cannot give an item or a score, because what is later asked of it would not see the replacement",
                "put it after the question: 'unavailability(x) with { ... }'"
            );
    }

    private Value Call(CallSyntax call, Scope? scope)
    {
        var (symbol, matched) = (
            evaluator.Model.Symbols.GetValueOrDefault(call.Function),
            evaluator.Model.Arguments.GetValueOrDefault(call)
        );
        if (matched is null || symbol is DeclarationSymbol { IsBroken: true })
            return Unknown.Value;
        if (symbol is Builtin builtin)
            return
                Arguments.Evaluate(evaluator, builtin.Signature, call, scope, call.At, builtin.TakesPending)
                    is { } arguments
                ? evaluator.Run(builtin, arguments)
                : Unknown.Value;

        var function = (DeclarationSymbol)symbol!;
        Value?[] given = Array.ConvertAll(matched, argument => argument is null ? null : Evaluate(argument, scope));
        if (function.Kind == DeclarationKind.Score)
            return Scores.Call(evaluator, evaluator.ValueOf(function), given!, matched!);
        // While a function is checked on its own, those that it calls have been, or will be.
        if (evaluator.Frame.Symbol?.Kind == DeclarationKind.Function && given.Contains(Unknown.Value))
            return Unknown.Value;
        var (frame, outerCall) = (evaluator.Frame, evaluator.Frame.Call);
        frame.Call ??= call;
        try
        {
            Scope? inner = null;
            for (int i = 0; i < given.Length; i++)
                inner = new Scope(
                    function.Locals[i],
                    given[i] ?? Evaluate(function.Syntax.Parameters[i].Value!, inner),
                    inner
                );
            return Evaluate(function.Syntax.Value!, inner);
        }
        finally
        {
            frame.Call = outerCall;
        }
    }
}
