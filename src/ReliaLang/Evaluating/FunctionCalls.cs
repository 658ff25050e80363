using ReliaLang.Binding;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Calls built-in functions, scores and the model's own functions.</summary>
internal sealed class FunctionCalls(Evaluator evaluator)
{
    public Value Call(CallSyntax call, Scope? scope)
    {
        var symbol = evaluator.Model.Symbols.GetValueOrDefault(call.Function);
        if (evaluator.Model.Arguments.GetValueOrDefault(call) is not { } matched)
            return Unknown.Value;
        return symbol switch
        {
            Builtin { IsMeasure: true } measure => CallMeasure(measure, call, scope),
            Builtin builtin => CallBuiltin(builtin, call, scope),
            DeclarationSymbol { IsBroken: true } => Unknown.Value,
            DeclarationSymbol { Kind: DeclarationKind.Score } score => CallScore(score, matched!, scope),
            DeclarationSymbol function => CallFunction(function, call, matched, scope),
            _ => throw new System.Diagnostics.UnreachableException($"'{call.Function.Text}' is no function."),
        };
    }

    private Value CallBuiltin(Builtin builtin, CallSyntax call, Scope? scope)
    {
        var arguments = Arguments.Evaluate(evaluator, builtin.Signature, call, scope, call.At, builtin.TakesPending);
        return arguments is null ? Unknown.Value : evaluator.Run(builtin, arguments);
    }

    /// <summary>A measure turns items into a number, which so comes from all the params that those read.</summary>
    private Value CallMeasure(Builtin measure, CallSyntax call, Scope? scope)
    {
        var (value, trace) = evaluator.Traced(() =>
            evaluator.Guarded(call.At, () => CallBuiltin(measure, call, scope))
        );
        evaluator.Note(trace with { Sources = trace.Sources | trace.Params });
        return value;
    }

    private Value CallScore(DeclarationSymbol score, ExpressionSyntax[] inputs, Scope? scope)
    {
        var given = Array.ConvertAll(inputs, input => evaluator.Expressions.Evaluate(input, scope));
        return Scores.Call(evaluator, evaluator.ValueOf(score), given, inputs);
    }

    private Value CallFunction(DeclarationSymbol function, CallSyntax call, ExpressionSyntax?[] matched, Scope? scope)
    {
        var given = Array.ConvertAll(matched, argument => argument is null ? null : Argument(argument, scope));

        // While a function is checked on its own, those that it calls have been, or will be.
        var frame = evaluator.Frame;
        if (
            frame.Symbol?.Kind == DeclarationKind.Function
            && Array.Exists(given, argument => argument?.Value is Unknown)
        )
            return Unknown.Value;

        var outerCall = frame.Call;
        frame.Call ??= call;
        try
        {
            var inner = Scope.Entering(call, scope);
            for (int index = 0; index < given.Length; index++)
            {
                var (value, trace) = given[index] ?? Argument(function.Syntax.Parameters[index].Value!, inner);
                inner = new Scope(function.Locals[index], value, inner)
                {
                    Environment = evaluator.Environment,
                    Trace = trace,
                };
            }
            return evaluator.Expressions.Evaluate(function.Syntax.Value!, inner);
        }
        finally
        {
            frame.Call = outerCall;
        }
    }

    private Evaluated Argument(ExpressionSyntax expression, Scope? scope)
    {
        var argument = evaluator.Traced(() => evaluator.Following.EvaluateToHold(expression, scope));
        evaluator.Note(argument.Trace);
        return argument;
    }
}
