using System.Collections.Concurrent;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>A product of powers of base units. Equal dimensions are the same object.</summary>
internal sealed class Dimension
{
    private static readonly ConcurrentDictionary<string, Dimension> Known = new();

    private readonly (string Unit, double Power)[] factors;
    private readonly ConcurrentDictionary<Dimension, Dimension> products = new();

    private Dimension((string Unit, double Power)[] factors, string symbol) =>
        (this.factors, Symbol) = (factors, symbol);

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

    public string Description =>
        IsPlain ? "a plain number"
        : this == Time ? "a time"
        : this == Rate ? "a rate"
        : $"a quantity in {Symbol}";

    public static Dimension Base(string unit) => Of([(unit, 1)]);

    /// <summary>The dimension that both fit, if there is one.</summary>
    public Dimension? Meet(Dimension other) =>
        this == Any ? other
        : other == Any || other == this ? this
        : null;

    public bool Fits(Dimension wanted) => Meet(wanted) is not null;

    public Dimension Times(Dimension other) =>
        this == Any || other == Any ? Any
        : other == None ? this
        : this == None ? other
        : products.TryGetValue(other, out var known) ? known
        : products[other] = Of([.. factors, .. other.factors]);

    public Dimension Power(double power) =>
        this == Any ? Any : Of([.. factors.Select(factor => (factor.Unit, factor.Power * power))]);

    public static Dimension Of((string Unit, double Power)[] raw)
    {
        (string Unit, double Power)[] factors =
        [
            .. raw.GroupBy(factor => factor.Unit)
                .Select(same => (Unit: same.Key, Power: same.Sum(factor => factor.Power)))
                .Select(factor =>
                    Math.Abs(factor.Power - Math.Round(factor.Power)) < 1e-9
                        ? factor with
                        {
                            Power = Math.Round(factor.Power),
                        }
                        : factor
                )
                .Where(factor => factor.Power != 0)
                .OrderBy(factor => factor.Unit, StringComparer.Ordinal),
        ];
        string[] Side(int sign) =>
            [
                .. factors
                    .Where(factor => factor.Power * sign > 0)
                    .Select(factor =>
                        factor.Power * sign == 1
                            ? factor.Unit
                            : $"{factor.Unit}^{Wording.Number(factor.Power * sign, 10)}"
                    ),
            ];
        var (over, under) = (string.Join('*', Side(1)), Side(-1));
        string symbol =
            under.Length == 0
                ? over
                : $"{(over.Length == 0 ? "1" : over)}/{(under.Length == 1 ? under[0] : $"({string.Join('*', under)})")}";
        return Known.GetOrAdd(string.Join('\n', factors), _ => new Dimension(factors, symbol));
    }
}
