using System.Runtime.CompilerServices;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>A declaration, and a place in its family.</summary>
/// <param name="position">From 1; 0 if it is no family.</param>
internal sealed class DeclaredOrigin(Evaluator evaluator, DeclarationSymbol symbol, int position) : Origin
{
    public DeclarationSymbol Symbol { get; } = symbol;

    public int Position { get; } = position;

    public override Location At => Symbol.Syntax.Head;

    public override ItemName? Name => new ItemName(Symbol.Name, Position);

    public override (int, int, int) Precedence => (Symbol.Order, Position, 0);

    public override Value Resolve()
    {
        var declared = evaluator.ValueOf(Symbol);
        if (Position == 0 || declared is not ListValue family)
            return declared;
        if (family.IsOpen)
            return family[0];
        return Position <= family.Count ? family[Position - 1] : throw NoLongerThere($"{Name}");
    }

    public static ModelException NoLongerThere(string item) =>
        new(
            DiagnosticKind.OutOfRange,
            $"'{item}' was picked before some params were replaced or drawn, and under those there is no such item",
            "pick it inside the 'with', 'uncertainty' or 'minimize'"
        );

    public override bool Equals(object? obj) =>
        obj is DeclaredOrigin other && other.Symbol == Symbol && other.Position == Position;

    public override int GetHashCode() => HashCode.Combine(Symbol.Order, Position);
}

/// <summary>
/// One evaluation of an expression: in one call of a function, and in one turn of each loop around it.
/// </summary>
internal sealed class ExpressionOrigin(Evaluator evaluator, ExpressionSyntax syntax, Scope? scope) : Origin
{
    private int? hash;

    public ExpressionSyntax Syntax { get; } = syntax;

    public override Location At => Syntax.At;

    public override ItemName? Name => null;

    public override (int, int, int) Precedence => (Holder?.Order ?? int.MaxValue, 0, At.Start);

    public Scope? Scope { get; } = scope;

    private DeclarationSymbol? Holder =>
        field ??= evaluator.Model.Declarations.FirstOrDefault(symbol => symbol.Syntax.At.Contains(At));

    public override Value Resolve() => evaluator.Expressions.Evaluate(Syntax, Scope);

    public override bool Equals(object? obj) =>
        obj is ExpressionOrigin other
        && ReferenceEquals(other.Syntax, Syntax)
        && Scope.HaveSamePath(other.Scope, Scope);

    public override int GetHashCode() =>
        hash ??= HashCode.Combine(RuntimeHelpers.GetHashCode(Syntax), Scope.HashOfPath(Scope));
}

/// <summary>A copy or a part that is picked from a system.</summary>
/// <param name="step">The way from the whole to the part, as it would be written.</param>
internal sealed class PartDescription(Description whole, string step, Func<Value, Value> pick) : Description
{
    public Description Whole { get; } = whole;

    public string Step { get; } = step;

    public override Value Resolve() => pick(Whole.Resolve());
}

/// <summary>One item of the list that a 'for' goes through.</summary>
internal sealed class PickedDescription(Following following, Value element, Description source) : Description
{
    public Value Element { get; } = element;

    public Description Source { get; } = source;

    public override Value Resolve() => following.FollowPicked(Element, Source);
}
