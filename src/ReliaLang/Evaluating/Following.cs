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
        if (value is not Describable held || held.Contents == Contents.Data || IsDescribedAs(held, expression))
            return value;
        return held.DescribedBy(new ExpressionOrigin(evaluator, expression, scope));
    }

    /// <summary>One item of the list that a 'for' goes through.</summary>
    public Value Picked(Value element, ExpressionSyntax source, Scope? scope)
    {
        if (element is not Describable { Description: not DeclaredOrigin } held || !Applies(held))
            return element;
        return held.DescribedBy(new PickedDescription(this, element, new ExpressionOrigin(evaluator, source, scope)));
    }

    public Value Read(Scope variable)
    {
        var environment = evaluator.Environment;
        var value = variable.Value;
        if (value.Contents.HasFlag(Contents.Data) && !variable.Trace.Sources.IsZero)
            NoteSources(variable);
        if (variable.Environment is null || !Applies(value))
            return value;
        bool isUntouched = (environment.ReplacedBetween(variable.Environment) & variable.Trace.Params).IsZero;
        if (isUntouched && evaluator.Mode != Mode.Outline)
        {
            evaluator.Note(new Trace(variable.Trace.Params, default, Mode.Solve) { Named = variable.Trace.Named });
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

    /// <summary>The value of a replaced param.</summary>
    public Value Read(Replacement replacement, ParameterEnvironment level)
    {
        if (replacement.Value.Contents.HasFlag(Contents.Data))
            evaluator.Note(replacement.Trace with { Params = 0, Sources = 0, Named = 0 });
        return evaluator.Under(evaluator.Environment.AsWrittenFor(replacement, level), () => Follow(replacement.Value));
    }

    private static bool HoldSameItems(Value first, Value second) =>
        Outlines.ItemsIn(first).SequenceEqual(Outlines.ItemsIn(second));

    /// <summary>The items of a value as they are now, beside the data that it had.</summary>
    private static Value WithOldData(Value old, Value now) =>
        (old, now) switch
        {
            ({ Contents: Contents.Data }, _) => old,
            (ListValue before, ListValue { IsOpen: false } after) when before.Count == after.Count => ListValue.Of([
                .. before.Zip(after, WithOldData),
            ]),
            (RecordValue before, RecordValue after) when before.Names.SequenceEqual(after.Names) => Pending.RecordOf([
                .. before.Names.Select(name => (name, WithOldData(before[name], after[name]))),
            ]),
            _ => now,
        };

    private Value Follow(Value value)
    {
        if (!Applies(value))
            return value;
        if (value is not Describable { Description: { } description })
            return FollowParts(value);

        var now = description is PickedDescription ? description.Resolve() : FollowWhole(value, description);
        return now is Describable { Contents: not Contents.Data } described ? described.DescribedBy(description) : now;
    }

    private Value FollowWhole(Value value, Description description)
    {
        if (value.Contents == Contents.None)
            return Outline(description) is { Contents: Contents.Data or Contents.None } ? value : description.Resolve();
        return value.Contents.HasFlag(Contents.Data) ? FollowMixed(value, description) : description.Resolve();
    }

    /// <summary>
    /// A record or a table keeps its data for as long as it holds the same items, and is otherwise worked out anew.
    /// Its data may have cost many measures, so the outline is asked first.
    /// </summary>
    private Value FollowMixed(Value value, Description description)
    {
        if (HoldSameItems(value, Outline(description)))
        {
            var parts = evaluator.Traced(() => FollowParts(value));
            evaluator.Note(parts.Trace);
            if (!MayRestOnOldNumber(parts))
                return parts.Value;
        }

        var now = description.Resolve();
        return HoldSameItems(value, now) ? WithOldData(value, now) : now;
    }

    private Value FollowParts(Value value) =>
        value switch
        {
            ListValue list => list.Map(Follow),
            RecordValue record => Pending.RecordOf([.. record.Names.Select(name => (name, Follow(record[name])))]),
            _ => throw new System.Diagnostics.UnreachableException($"'{value}' does not know how it was written."),
        };

    /// <summary>The same item, even if its list now has another order.</summary>
    public Value FollowPicked(Value element, Description source)
    {
        var alone = evaluator.Traced(() => Follow(element));
        evaluator.Note(alone.Trace);
        if (!MayRestOnOldNumber(alone) || source.Resolve() is not ListValue list)
            return alone.Value;
        return list.FirstOrDefault(each => HoldSameItems(each, element)) is { } same
            ? WithOldData(element, same)
            : alone.Value;
    }

    /// <summary>An item that was made from a variable's number follows in full only if its maker runs again.</summary>
    private bool MayRestOnOldNumber(Evaluated followed) =>
        !(followed.Trace.Sources & evaluator.Environment.Replaced).IsZero;

    private Value Outline(Description description) =>
        evaluator.Preview(Mode.Outline, () => evaluator.Guarded(default, description.Resolve));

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
