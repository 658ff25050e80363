using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language.Values;

public class UnitTests
{
    private const string Money = "unit CZK\nunit MCZK = 1e6 CZK\nunit EUR";

    [Theory]
    [InlineData("90 seconds + 1 minute", 2.5 / 60, "h")]
    [InlineData("1 week + 2 days", 216, "h")]
    [InlineData("1 year - 1 month", 8030, "h")]
    [InlineData("1 / 87600 h", 1 / 87600.0, "1/h")]
    [InlineData("500 FIT", 5e-7, "1/h")]
    [InlineData("5 % * 200", 10, "")]
    [InlineData("2 MCZK / 1 day", 2e6 / 24, "CZK/h")]
    [InlineData("3e6 CZK as MCZK", 3, "MCZK")]
    [InlineData("0.25 as %", 25, "%")]
    [InlineData("0 + 3 h", 3, "h")]
    [InlineData("sqrt(4 h * 9 h)", 6, "h")]
    [InlineData("1 day / 1 h", 24, "")]
    [InlineData("2024-03-01 - 2024-02-28", 48, "h")]
    [InlineData("([1 h, 2 h] * [3, 4])[2]", 8, "h")]
    [InlineData("count(range(0.1 h, 0.3 h, 0.1 h))", 3, "")]
    [InlineData("round(-2.5)", -3, "")]
    [InlineData("geomean([1 h, 100 h])", 10, "h")]
    public void A_quantity_comes_out_in_base_units_unless_as_names_another(
        string expression,
        double number,
        string unit
    )
    {
        var value = Rel.Evaluate(expression, Money).Value;
        Near.Equal(number, value.Number, 1e-14);
        Assert.Equal(unit, value.Unit);
    }

    [Theory]
    [InlineData("1 h + 2")]
    [InlineData("1 CZK + 1 EUR")]
    [InlineData("1 h < 1 FIT")]
    [InlineData("exp(1 h)")]
    [InlineData("2 ^ 1 h")]
    [InlineData("1 h as CZK")]
    [InlineData("sum([1 h, 1 CZK])")]
    [InlineData("cdf(exponential(mttf: 1 h), 3)")]
    [InlineData("weibull(shape: 2 h, scale: 1 h)")]
    public void Unlike_units_do_not_mix(string expression) =>
        Assert.Equal("REL0212", Rel.Error($"{Money}\nreport x = {expression}").Code);

    [Theory]
    [InlineData("0 / 0")]
    [InlineData("sqrt(-1)")]
    [InlineData("ln(-1)")]
    [InlineData("(-8) ^ 0.5")]
    [InlineData("1e999")]
    [InlineData("1e-999")]
    [InlineData("[1, 2][0]")]
    [InlineData("[1, 2][1.5]")]
    [InlineData("[1, 2] + [1, 2, 3]")]
    [InlineData("mean([])")]
    [InlineData("range(1, 2, 0)")]
    public void What_has_no_value_is_an_error_at_its_place(string expression) =>
        Assert.Equal(2, Rel.Error($"\nreport x = {expression}").Line);
}
