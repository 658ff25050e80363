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
    public static Quantity Join(char sign, Quantity a, Quantity b, Dimension dimension) =>
        (a is Traced || b is Traced) && Of(a) is { } left && Of(b) is { } right
            ? new Traced(new Formula.Binary(sign, left, right), dimension)
            : Pending(dimension);

    public static Formula? Of(Quantity quantity) =>
        quantity is Traced traced ? traced.Formula
        : quantity.IsPending || quantity.Error > 0 ? null
        : new Formula.Constant(quantity.Number, quantity.ToString());
}

/// <summary>An input of a score, whose points 'points' can ask for.</summary>
internal interface IRated
{
    Quantity Points { get; }
}

internal sealed class TracedInput(int input, Dimension dimension)
    : Traced(new Formula.Column(2 * input), dimension),
        IRated
{
    public Quantity Points { get; } = new Traced(new Formula.Column(2 * input + 1), Dimension.None);
}

internal sealed class RatedQuantity(double number, Dimension dimension, double points)
    : Quantity(number, dimension),
        IRated
{
    public Quantity Points =>
        !double.IsNaN(points)
            ? Plain(points)
            : throw new Diagnostics.ModelException(
                Diagnostics.DiagnosticKind.BadRating,
                $"{this} lies in no level of its scale, so it has no points",
                "give a level, or give the scale edges that hold it"
            );
}
