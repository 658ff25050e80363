using ReliaLang.Diagnostics;
using ReliaLang.Engines.Scoring;

namespace ReliaLang.Values;

/// <summary>
/// A pending quantity that remembers how it was made. Evaluating a score's formula once on these checks its units
/// and compiles it, through any functions and comprehensions that it uses.
/// </summary>
internal class Traced(Formula formula, Dimension dimension) : Quantity(double.NaN, dimension)
{
    public Formula Formula { get; } = formula;

    /// <summary>The pending result of an operator, which keeps the trace if both sides can be traced.</summary>
    public static Quantity Join(BinaryOperation operation, Quantity a, Quantity b, Dimension dimension) =>
        (a is Traced || b is Traced) && Of(a) is { } left && Of(b) is { } right
            ? new Traced(new Formula.Binary(operation, left, right), dimension)
            : Pending(dimension);

    /// <summary>Null for a quantity that a formula cannot hold: one that is pending, or has an error.</summary>
    public static Formula? Of(Quantity quantity)
    {
        if (quantity is Traced traced)
            return traced.Formula;
        if (quantity.IsPending || quantity.HasError)
            return null;
        return new Formula.Constant(quantity.Number, quantity.ToString());
    }
}

/// <summary>An input of a score, whose points 'points' can ask for.</summary>
internal interface IRated
{
    Quantity Points { get; }
}

internal sealed class TracedInput(int input, Dimension dimension)
    : Traced(new Formula.Column(Formula.Column.ValueOf(input)), dimension),
        IRated
{
    public Quantity Points { get; } = new Traced(new Formula.Column(Formula.Column.PointsOf(input)), Dimension.None);
}

internal sealed class RatedQuantity(double number, Dimension dimension, double points)
    : Quantity(number, dimension),
        IRated
{
    public Quantity Points =>
        !double.IsNaN(points)
            ? Plain(points)
            : throw new ModelException(
                DiagnosticKind.BadRating,
                $"{this} lies in no level of its scale, so it has no points",
                "give a level, or give the scale edges that hold it"
            );
}
