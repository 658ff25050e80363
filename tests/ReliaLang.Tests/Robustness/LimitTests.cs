using ReliaLang.Engines;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Robustness;

public class LimitTests
{
    private const string Item =
        "component c { failure: weibull(shape: 2, scale: 1 year), repair: exponential(mttr: 10 h), "
        + "after_repair: as_old }\n";

    private static readonly Dictionary<string, (Func<string> Model, long Limit)> TooMuch = new()
    {
        ["brackets"] = (() => $"report x = {Times("(", 50_000)}1{Times(")", 50_000)}", Limits.Nesting),
        ["records"] = (() => $"report x = {Times("{a: ", 5000)}1{Times("}", 5000)}", Limits.Nesting),
        ["signs"] = (() => $"report x = {Times("-", 50_000)}1", Limits.Nesting),
        ["powers"] = (() => $"report x = {Times("1 ^ ", 50_000)}1", Limits.Nesting),
        ["choices"] = (() => $"report x = {Times("if false then 1 else ", 10_000)}1", Limits.Nesting),
        ["indexes"] = (() => $"report x = [1]{Times("[1]", 5000)}", Limits.Nesting),
        ["replacements"] = (() => $"param p = 1\nreport x = p{Times(" with {p: 2}", 5000)}", Limits.Nesting),
        ["clauses"] = (() => $"report x = [1{Times(" for i in [1]", 5000)}]", Limits.Nesting),
        ["nested values"] = (() => "let a0 = 1\n" + Lines(1000, i => $"let a{i + 1} = [a{i}]"), Limits.Nesting),
        ["tokens"] = (() => Times(",", Limits.Tokens + 1), Limits.Tokens),
        ["list"] = (() => "report x = 1..1e12", Limits.ListLength),
        ["range"] = (() => "report x = range(0 h, 1000 year, 1 second)", Limits.ListLength),
        ["lists in a list"] = (() => "report x = [1..1000000 for i in 1..1000000]", Limits.ValuesInOne),
        ["steps"] = (() => "report x = [1 for i in 1..1000000 for j in 1..1000000 if i < 0]", Limits.EvaluationSteps),
        ["copies"] = (() => Item + "block b = 1 of 1e9 c", Limits.Items),
        ["copies of copies"] = (
            () => Item + "block b = 1 of 1000 c\nblock d = 1 of 1000 b\nreport x = unavailability(d, at: 1 h)",
            Limits.Items
        ),
        ["family"] = (() => "event e[i in 1..1000000] = 0.1", Limits.Items),
        ["states"] = (
            () =>
                """
                    component c[i in 1..60] { failure: exponential(rate: i * 1e-5 / h), repair: exponential(mttr: 1 h) }
                    block b = 20 of (c) { crews: 1 }
                    report x = unavailability(b, method: exact)
                    """,
            Limits.States
        ),
        ["dates"] = (
            () =>
                Item
                + "maintenance m { of: [c], every: 1 second, effect: renew }\n"
                + "report x = unavailability(c, to: 40 year)",
            Limits.MaintenanceDates
        ),
    };

    public static TheoryData<string> Kinds => [.. TooMuch.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Too_much_is_refused_once_and_the_limit_is_named(string kind)
    {
        var error = Rel.Error(TooMuch[kind].Model());
        Assert.Equal("REL0004", error.Code);
        Assert.Contains($"limit of {TooMuch[kind].Limit:N0}", error.Message);
    }

    [Fact]
    public void A_file_that_is_too_large_is_refused()
    {
        using var folder = new TempFolder();
        using (var file = File.Create(folder.PathOf("model.rel")))
            file.SetLength(Limits.FileBytes + 1);
        Assert.Equal("REL0004", Assert.Single(Model.Load(folder.PathOf("model.rel")).Check()).Code);
    }

    [Fact]
    public void Messages_stop_at_their_limit_and_say_so()
    {
        var messages = Model.Parse(Lines(500, i => $"let a{i} = 1 h + 1")).Check();
        Assert.Equal(201, messages.Count);
        Assert.StartsWith("300 more", messages[^1].Message);
    }

    [Fact]
    public void Nesting_up_to_the_limit_works() =>
        Assert.Equal(1, Rel.Number($"{Times("(", Limits.Nesting)}1{Times(")", Limits.Nesting)}"));

    [Fact]
    public void A_long_sum_is_no_nesting() => Assert.Equal(20_001, Rel.Number($"1{Times(" + 1", 20_000)}"));

    [Fact]
    public void Ten_thousand_values_may_rest_on_one_another() =>
        Assert.Equal(10_000, Rel.Number("a0", Lines(10_000, i => $"let a{i} = a{i + 1} + 1") + "let a10000 = 0"));

    [Fact]
    public void Ten_thousand_blocks_may_hold_one_another() =>
        Near.Equal(
            0.25,
            Rel.Number("probability(b0)", Lines(10_000, i => $"block b{i} = series(b{i + 1})") + "event b10000 = 0.25")
        );

    [Fact]
    public void A_cycle_through_ten_thousand_values_gives_one_short_message()
    {
        var error = Rel.Error(Lines(10_000, i => $"let a{i} = a{(i + 1) % 10_000}"));
        Assert.Equal(("REL0203", 1), (error.Code, error.Line));
        Assert.InRange(error.Message.Length, 1, 500);
    }

    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(index => line(index) + "\n"));
}
