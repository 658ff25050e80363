using System.Collections.Concurrent;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>A product of powers of base units. Equal dimensions are the same object.</summary>
internal sealed class Dimension
{
    /// <summary>A power this near a whole number is that number, so that a cube root can be cubed.</summary>
    private const double PowerTolerance = 1e-9;

    private const int PowerDigits = 10;

    private static readonly ConcurrentDictionary<string, Dimension> Known = new();

    private readonly (string Unit, double Power)[] factors;
    private readonly ConcurrentDictionary<Dimension, Dimension> products = new();

    private Dimension((string Unit, double Power)[] factors, string symbol)
    {
        this.factors = factors;
        Symbol = symbol;
    }

    public static Dimension None { get; } = Of([]);

    /// <summary>That of a literal 0, which fits any other.</summary>
    public static Dimension Any { get; } = new([], "");

    public static Dimension Time { get; } = Base("h");

    public static Dimension Rate { get; } = Time.Inverse;

    /// <summary>As in "CZK/h"; empty for a plain number.</summary>
    public string Symbol { get; }

    public IReadOnlyList<(string Unit, double Power)> Factors => factors;

    public Dimension Inverse => field ??= Power(-1);

    public bool IsPlain => factors.Length == 0;

    public string Description
    {
        get
        {
            if (IsPlain)
                return "a plain number";
            if (this == Time)
                return "a time";
            return this == Rate ? "a rate" : $"a quantity in {Symbol}";
        }
    }

    public static Dimension Base(string unit) => Of([(unit, 1)]);

    /// <summary>The dimension that both fit, if there is one.</summary>
    public Dimension? Meet(Dimension other)
    {
        if (this == Any)
            return other;
        return other == Any || other == this ? this : null;
    }

    public bool Fits(Dimension wanted) => Meet(wanted) is not null;

    public Dimension Times(Dimension other)
    {
        if (this == Any || other == Any)
            return Any;
        if (other == None)
            return this;
        if (this == None)
            return other;
        return products.GetOrAdd(other, static (right, left) => Of([.. left.factors, .. right.factors]), this);
    }

    public Dimension Power(double power) =>
        this == Any ? Any : Of([.. factors.Select(factor => (factor.Unit, factor.Power * power))]);

    public static Dimension Of((string Unit, double Power)[] raw)
    {
        (string Unit, double Power)[] factors =
        [
            .. raw.GroupBy(factor => factor.Unit)
                .Select(same => (Unit: same.Key, Power: Snapped(same.Sum(factor => factor.Power))))
                .Where(factor => factor.Power != 0)
                .OrderBy(factor => factor.Unit, StringComparer.Ordinal),
        ];
        return Known.GetOrAdd(string.Join('\n', factors), _ => new Dimension(factors, SymbolOf(factors)));
    }

    private static double Snapped(double power) =>
        Math.Abs(power - Math.Round(power)) < PowerTolerance ? Math.Round(power) : power;

    private static string SymbolOf((string Unit, double Power)[] factors)
    {
        string[] over = [.. factors.Where(each => each.Power > 0).Select(each => Written(each.Unit, each.Power))];
        string[] under = [.. factors.Where(each => each.Power < 0).Select(each => Written(each.Unit, -each.Power))];
        if (under.Length == 0)
            return string.Join('*', over);
        string numerator = over.Length == 0 ? "1" : string.Join('*', over);
        string denominator = under.Length == 1 ? under[0] : $"({string.Join('*', under)})";
        return $"{numerator}/{denominator}";
    }

    private static string Written(string unit, double power) =>
        power == 1 ? unit : $"{unit}^{Wording.Number(power, PowerDigits)}";
}
