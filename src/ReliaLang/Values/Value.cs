using System.Globalization;
using ReliaLang.Engines.Distributions;
using ReliaLang.Text;

namespace ReliaLang.Values;

internal abstract class Value
{
    /// <summary>What it is, as in "a time" or "a list".</summary>
    public abstract string Kind { get; }

    /// <summary>Whether it stands in for a result that a check does not work out. Its unit is right; its number is not there.</summary>
    public virtual bool IsPending => false;

    /// <summary>How many values it holds, nested ones included.</summary>
    public virtual long Weight => 1;

    public virtual int Depth => 0;

    public override string ToString() => Kind;
}

/// <summary>What a mistake leaves behind. It passes through everything, so that one mistake gives one message.</summary>
internal sealed class Unknown : Value
{
    public static readonly Unknown Value = new();

    public override string Kind => "unknown";
}

/// <summary>A unit in which a quantity is shown.</summary>
internal sealed record Display(string Symbol, double Size);

/// <summary>A number in base units.</summary>
internal class Quantity(double number, Dimension dimension) : Value
{
    public double Number { get; } = number;

    public Dimension Dimension { get; } = dimension;

    /// <summary>How far it may be off, if it was simulated or bounded; otherwise 0.</summary>
    public virtual double Error => 0;

    public virtual Display? Display => null;

    public override string Kind => Dimension.Description;

    public override bool IsPending => double.IsNaN(Number);

    public static Quantity Plain(double number) => new(number, Dimension.None);

    public static Quantity Hours(double number) => new(number, Dimension.Time);

    public static Quantity Pending(Dimension dimension) => new(double.NaN, dimension);

    public static Quantity Of(double number, Dimension dimension, double error, Display? display = null) =>
        error == 0 && display is null
            ? new Quantity(number, dimension)
            : new Annotated(number, dimension, error, display);

    public override string ToString() =>
        Wording.Number(Number)
        + (
            Dimension.IsPlain
                ? ""
                : " "
                    + (
                        Dimension.Symbol.StartsWith("1/", StringComparison.Ordinal)
                            ? Dimension.Symbol[1..]
                            : Dimension.Symbol
                    )
        );

    private sealed class Annotated(double number, Dimension dimension, double error, Display? display)
        : Quantity(number, dimension)
    {
        public override double Error => error;

        public override Display? Display => display;
    }
}

internal sealed class BooleanValue : Value
{
    public static readonly BooleanValue True = new(true),
        False = new(false),
        Pending = new(false);

    /// <summary>A comparison whose limit lies inside the error of what it compares. It does not count as true.</summary>
    public static readonly BooleanValue Undecided = new(false);

    private BooleanValue(bool isTrue) => IsTrue = isTrue;

    public bool IsTrue { get; }

    public bool IsCertain => this == True || this == False;

    public override string Kind => "a condition";

    public override bool IsPending => this == Pending;

    public static BooleanValue Of(bool isTrue) => isTrue ? True : False;

    public override string ToString() =>
        this == Undecided ? "undecided"
        : IsTrue ? "true"
        : "false";
}

internal class TextValue(string text) : Value
{
    public string Text { get; } = text;

    public override string Kind => "a text";

    public override string ToString() => Text;
}

/// <summary>A cell that was read as text. If a number was wanted, the message can name the cell.</summary>
internal sealed class WordAmongNumbers(string text, string place) : TextValue(text)
{
    public string Place { get; } = place;
}

/// <summary>A level of a scale that is a word. Its spelling says nothing about its rank.</summary>
internal sealed class LevelWord(string text, string scale, int position) : TextValue(text)
{
    public string Scale { get; } = scale;

    public int Position { get; } = position;
}

internal sealed class DateValue(DateTime date) : Value
{
    public DateTime Date { get; } = date;

    public override string Kind => "a date";

    public override string ToString() =>
        Date.ToString(
            Date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss",
            CultureInfo.InvariantCulture
        );
}

/// <summary>An empty cell. Only 'missing' may look at it.</summary>
internal sealed class MissingValue(string place) : Value
{
    public string Place { get; } = place;

    public override string Kind => "an empty cell";

    public override string ToString() => "";
}

/// <summary>The argument that gave a law its dimension, so that a message about the unit can point at it.</summary>
internal sealed record DistributionOrigin(string Label, Location At);

internal sealed class DistributionValue(Distribution law, Dimension dimension, DistributionOrigin? origin = null)
    : Value
{
    public Distribution Distribution { get; } = law;

    public Dimension Dimension { get; } = dimension;

    public DistributionOrigin? Origin { get; } = origin;

    /// <summary>The data, if it is the law of a fit.</summary>
    public Engines.Statistics.Life[]? FittedTo { get; init; }

    public override string Kind => "a law";

    public override string ToString() =>
        string.Join(
            " + ",
            Distribution.Terms.Select(term =>
                term switch
                {
                    ExponentialDistribution each => $"exponential(rate: {new Quantity(each.Rate, Dimension.Inverse)})",
                    WeibullDistribution each =>
                        $"weibull(shape: {Wording.Number(each.Shape)}, scale: {Show(each.Scale)})",
                    LognormalDistribution each =>
                        $"lognormal(median: {Show(each.Median)}, sigma: {Wording.Number(each.Sigma)})",
                    NormalDistribution each => $"normal(mean: {Show(each.Center)}, sd: {Show(each.Deviation)})",
                    GammaDistribution each => $"gamma(shape: {Wording.Number(each.Shape)}, scale: {Show(each.Scale)})",
                    UniformDistribution each => $"uniform(from: {Show(each.From)}, to: {Show(each.To)})",
                    BetaDistribution each => $"beta(a: {Wording.Number(each.A)}, b: {Wording.Number(each.B)})",
                    HistogramDistribution each =>
                        $"histogram(edges: [{string.Join(", ", each.Edges.Select(Show))}], weights: [{string.Join(", ", each.Weights.Select(weight => Wording.Number(weight)))}])",
                    _ => $"fixed({Show(term.Mean)})",
                }
            )
        );

    private Quantity Show(double number) => new(number, Dimension);
}

/// <summary>warm(f).</summary>
internal sealed class WarmValue(double factor) : Value
{
    public double Factor { get; } = factor;

    public override string Kind => "a kind of standby";

    public override string ToString() => $"warm({Wording.Number(Factor)})";
}

/// <summary>A common-cause model, which gives the share of each size of event once the size of the group is known.</summary>
internal sealed class CcfModelValue(string name, Func<int, double[]> shares, bool assumesStaggering = false) : Value
{
    public Func<int, double[]> Shares { get; } = shares;

    public bool AssumesStaggering { get; } = assumesStaggering;

    public override string Kind => "a common-cause model";

    public override string ToString() => name;
}
