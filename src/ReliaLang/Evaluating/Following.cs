using ReliaLang.Binding;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>
/// Makes items follow the params. One that comes through an argument, a 'for' or a replaced param is read as if the
/// expression that gave it stood in its place. A number that comes that way was worked out before, and stays.
/// </summary>
internal sealed class Following(Evaluator evaluator)
{
    /// <summary>
    /// Whether a value can be different under other params. An empty list may turn out to be one of items.
    /// </summary>
    public static bool Applies(Value value) =>
        value.Contents != Contents.Data
        && (value.Contents != Contents.None || value is Describable { Description: not null });

    /// <summary>
    /// Evaluates what goes into a list, a record, a variable or a param, and notes how it was written.
    /// </summary>
    public Value EvaluateToHold(ExpressionSyntax expression, Scope? scope)
    {
        var value = evaluator.Expressions.Evaluate(expression, scope);
        if (value is not Describable held || held.Contents.HasFlag(Contents.Data) || IsDescribedAs(held, expression))
            return value;
        return held.DescribedBy(new ExpressionOrigin(evaluator, expression, scope));
    }

    public Value Read(Scope variable)
    {
        var environment = evaluator.Environment;
        var value = variable.Value;
        if (value.Contents.HasFlag(Contents.Data) && !variable.Trace.Sources.IsZero)
            NoteSources(variable);
        if (variable.Environment is null || !Applies(value))
            return value;
        if (variable.Environment == environment && evaluator.Mode != Mode.Outline)
        {
            evaluator.Note(new Trace(variable.Trace.Params, default, Mode.Solve));
            return value;
        }

        if (
            variable.Followed is not var (lastEnvironment, lastMode, result)
            || lastEnvironment != environment
            || lastMode != evaluator.Mode
        )
        {
            result = evaluator.Traced(() => Follow(value));
            variable.Followed = (environment, evaluator.Mode, result);
        }
        evaluator.Note(result.Trace);
        return result.Value;
    }

    /// <summary>
    /// The value of a replaced param. What was written for it cannot mean the items that replace it and its like.
    /// </summary>
    public Value Read(Replacement replacement, ParameterEnvironment level)
    {
        if (replacement.Value.Contents.HasFlag(Contents.Data))
            evaluator.Note(replacement.Trace with { Params = 0, Sources = 0 });
        return evaluator.Under(evaluator.Environment.WithoutItemsOf(level), () => Follow(replacement.Value));
    }

    private static Value Follow(Value value)
    {
        if (!Applies(value))
            return value;
        if (value is Describable { Description: { } description })
        {
            var now = description.Resolve();
            bool wasDataAfterAll =
                value.Contents == Contents.None && now.Contents.HasFlag(Contents.Data) && now is not Unknown;
            if (wasDataAfterAll)
                return value;
            return now is Describable described && !now.Contents.HasFlag(Contents.Data)
                ? described.DescribedBy(description)
                : now;
        }

        return value switch
        {
            ListValue list => list.Map(Follow),
            RecordValue record => Pending.RecordOf([.. record.Names.Select(name => (name, Follow(record[name])))]),
            _ => throw new System.Diagnostics.UnreachableException($"'{value}' does not know how it was written."),
        };
    }

    /// <summary>
    /// Whether the description that a value has already means the same as an expression that gave it.
    /// </summary>
    private bool IsDescribedAs(Describable value, ExpressionSyntax expression)
    {
        if (expression is not NameSyntax name)
            return value.Description is ExpressionOrigin made && ReferenceEquals(made.Syntax, expression);
        var symbol = evaluator.Model.Symbols.GetValueOrDefault(name);
        return symbol is LocalSymbol || (value.Description is DeclaredOrigin declared && declared.Symbol == symbol);
    }

    private void NoteSources(Scope variable)
    {
        evaluator.Note(new Trace { Sources = variable.Trace.Sources });
        if (evaluator.Environment.Draws is { } draws && draws != variable.Environment?.Draws)
            draws.Frozen |= variable.Trace.Sources;
    }
}
