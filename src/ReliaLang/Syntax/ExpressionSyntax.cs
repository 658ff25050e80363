using ReliaLang.Text;

namespace ReliaLang.Syntax;

/// <summary>
/// An expression. Nodes are told apart by reference, so a table keyed by them needs <see
/// cref="ReferenceEqualityComparer"/>.
/// </summary>
internal abstract record ExpressionSyntax(Location At);

/// <param name="IsQuoted">Whether it is written in backticks.</param>
internal sealed record NameSyntax(Location At, string Text, bool IsQuoted = false) : ExpressionSyntax(At);

internal sealed record NumberSyntax(Location At, double Value, NameSyntax? Unit) : ExpressionSyntax(At);

internal sealed record TextSyntax(Location At, string Value) : ExpressionSyntax(At);

internal sealed record DateSyntax(Location At, DateTime Value) : ExpressionSyntax(At);

internal sealed record BooleanSyntax(Location At, bool Value) : ExpressionSyntax(At);

internal sealed record BracketedSyntax(Location At, ExpressionSyntax Inner) : ExpressionSyntax(At);

internal sealed record ListSyntax(Location At, ExpressionSyntax[] Items) : ExpressionSyntax(At);

/// <summary>"for Variable in Source", or "if Source" when there is no variable.</summary>
internal sealed record ClauseSyntax(NameSyntax? Variable, ExpressionSyntax Source);

internal sealed record ComprehensionSyntax(Location At, ExpressionSyntax Item, ClauseSyntax[] Clauses)
    : ExpressionSyntax(At);

/// <summary>An argument, a property or a field; in a chain, "Label -> Target: Value".</summary>
internal sealed record EntrySyntax(Location At, NameSyntax? Label, ExpressionSyntax Value, NameSyntax? Target = null);

/// <summary>What stands in braces: a record, or the properties and table rows of a declaration.</summary>
internal sealed record BodySyntax(Location At, EntrySyntax[] Entries, Location[] Rows) : ExpressionSyntax(At);

internal sealed record CallSyntax(Location At, NameSyntax Function, EntrySyntax[] Arguments) : ExpressionSyntax(At);

internal sealed record IndexSyntax(Location At, ExpressionSyntax Target, ExpressionSyntax Index) : ExpressionSyntax(At);

internal sealed record FieldSyntax(Location At, ExpressionSyntax Target, NameSyntax Field) : ExpressionSyntax(At);

/// <summary>"-" or "not".</summary>
internal sealed record UnarySyntax(Location At, Operator Operator, ExpressionSyntax Operand) : ExpressionSyntax(At);

/// <summary>
/// Operands joined by operators of one precedence. It is flat, so that a long sum makes no deep tree.
/// </summary>
internal sealed record OperationSyntax(Location At, ExpressionSyntax[] Operands, Operator[] Operators)
    : ExpressionSyntax(At);

internal sealed record IfSyntax(Location At, ExpressionSyntax Condition, ExpressionSyntax Then, ExpressionSyntax Else)
    : ExpressionSyntax(At);

internal sealed record WithSyntax(Location At, ExpressionSyntax Target, BodySyntax Replacements) : ExpressionSyntax(At);

internal sealed record AsSyntax(Location At, ExpressionSyntax Target, ExpressionSyntax Unit) : ExpressionSyntax(At);

/// <summary>
/// "Needed of (Members)", or "Needed of Members Pattern", where Members is then the number of copies.
/// </summary>
internal sealed record VoteSyntax(
    Location At,
    ExpressionSyntax Needed,
    ExpressionSyntax Members,
    ExpressionSyntax? Pattern
) : ExpressionSyntax(At);

/// <summary>An unnamed block with properties of its own.</summary>
internal sealed record RuledSyntax(Location At, ExpressionSyntax Block, BodySyntax Rules) : ExpressionSyntax(At);
