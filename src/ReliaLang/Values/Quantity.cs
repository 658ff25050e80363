using ReliaLang.Engines;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>A unit in which a quantity is shown.</summary>
internal sealed record Display(string Symbol, double Size);

/// <summary>A number in base units.</summary>
internal class Quantity(double number, Dimension dimension) : Value
{
    public double Number { get; } = number;

    public Dimension Dimension { get; } = dimension;

    /// <summary>How far it may be off, if it was simulated or bounded; otherwise 0.</summary>
    public virtual double Error => 0;

    /// <summary>What the error means. It is exact if, and only if, the error is 0.</summary>
    public virtual IntervalKind ErrorKind => IntervalKind.Exact;

    public virtual Display? Display => null;

    public override string Kind => Dimension.Description;

    public override bool IsPending => double.IsNaN(Number);

    public override bool HasError => Error > 0;

    public static Quantity Plain(double number) => new(number, Dimension.None);

    public static Quantity Hours(double number) => new(number, Dimension.Time);

    public static Quantity Pending(Dimension dimension) => new(double.NaN, dimension);

    public static Quantity Of(
        double number,
        Dimension dimension,
        double error,
        IntervalKind kind,
        Display? display = null
    )
    {
        if (error == 0 && display is null)
            return new Quantity(number, dimension);
        if (error > 0 && kind == IntervalKind.Exact)
            throw new ArgumentException("A figure with an error is not exact.", nameof(kind));
        return new Annotated(number, dimension, error, error == 0 ? IntervalKind.Exact : kind, display);
    }

    public override string ToString()
    {
        string number = Wording.Number(Number);
        if (Dimension.IsPlain)
            return number;
        string symbol = Dimension.Symbol;
        return symbol.StartsWith("1/", StringComparison.Ordinal) ? $"{number} {symbol[1..]}" : $"{number} {symbol}";
    }

    private sealed class Annotated(
        double number,
        Dimension dimension,
        double error,
        IntervalKind kind,
        Display? display
    ) : Quantity(number, dimension)
    {
        public override double Error => error;

        public override IntervalKind ErrorKind => kind;

        public override Display? Display => display;
    }
}
