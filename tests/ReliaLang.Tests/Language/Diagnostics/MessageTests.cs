using System.Text.RegularExpressions;
using ReliaLang.Diagnostics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language.Diagnostics;

public class MessageTests
{
    private const string Pump = "component pump { failure: exponential(mttf: 90 h), repair: exponential(mttr: 1 h) }\n";

    private static readonly Dictionary<string, string[]> Mistakes = new()
    {
        ["syntax"] =
        [
            "param share = 0,5",
            "let a = 10 000 h",
            "let a = (1 + 2\nreport b = a",
            "let a = 1 + 2)",
            "let a = \"open",
            "let a = 1 +",
            "let a = 2 ** 3",
            "let a = 1 // why",
            "let a = 1;",
            "let a = 3 − 1",
            "let a = 1 < 2 < 3",
            "let a = if true then 1",
            "let a = 2023-02-30",
            "let if = 1",
            "a = 1\nreport b = a",
            "<<<<<<< HEAD",
            "compnent pump { probability: 0.1 }\nreport u = probability(pump)",
            "component PUMP-01 { probability: 0.1 }",
            "component pump { probability = 0.1 }\nreport u = probability(pump)",
            "component pump { failure: exponential(mttf: 9 h) repair: exponential(mttr: 1 h) }",
            "component pump {\n  failure: exponential(mttf: 9 h)\nreport u = mttf(pump)",
            "component pump { failure: exponential(rate: 1,5e-5 / h) }",
        ],
        ["names"] =
        [
            Pump + "report u = unavailability(pmup)",
            Pump + "report u = unavailabilty(pump)",
            Pump + "report u = unavailability(pump, att: 1 h)",
            Pump + "report u = reliability(pump)",
            "let a = 1\nlet a = 2",
            "let a = b\nlet b = a\nreport c = a",
            "let f(x) = f(x)",
            "let day = 1",
            "let a = 3 hour5",
            "let a = 1\nscenario s { a: 2 }",
            "report a = {cost: 1}.cots",
            "component pump { failur: exponential(mttf: 9 h) }",
        ],
        ["values"] =
        [
            "component pump { failure: exponential(rate: 87600 h) }",
            "component pump { failure: exponential(mttf: 87600) }",
            "component pump { failure: exponential(rate: -1 / h) }\nreport u = mttf(pump)",
            "component pump { failure: 1e-5 / h }",
            "event flood = 1.5",
            "let a = 1 h + 2\nlet b = a * 2\nreport c = [a, b]",
            "param n = 1\nreport a = 0 / n\nscenario none { n: 0 }",
            "require 3",
        ],
        ["systems"] =
        [
            Pump + "block b = 4 of 3 pump\nreport u = unavailability(b)",
            Pump + "block b = 1 of 2 pump { standby: cool }",
            Pump + "block b = 1 of 2 pump { crews: 0 }",
            Pump + "block b = 1 of 2 pump\nreport u = unavailability(series(b, pump))",
            Pump + "block b = parallel(series(pump), series(pump)) { standby: cold }\nreport u = unavailability(b)",
            Pump + "maintenance m { of: [pump], every: 1 month, effect: renew }\nreport u = unavailability(pump)",
            Pump + "report u = unavailability(pump, from: 2 h, to: 1 h)",
            "component seal { failure: weibull(shape: 2, scale: 1 year), repair: exponential(mttr: 8 h) }",
            "component seal { failure: exponential(mttf: 1 year), repair: fixed(1 h) + fixed(2 h) }",
            "chain c { start: a, down: [lots], a -> lost: 1 / h }",
        ],
        ["warnings"] =
        [
            "component pump { failure: exponential(mttf: 8 h), repair: exponential(mttr: "
                + "1 year) }\nreport u = unavailability(pump)",
            Pump + "event idle = 0.1\nreport u = unavailability(pump)",
            "component pump { failure: exponential(mttf: 8 h) }\nreport u = unavailability(pump)",
            Pump
                + "event valve = 0.1\nblock b = parallel(valve, pump) { standby: "
                + "cold }\nreport u = unavailability(pump)",
        ],
    };

    public static TheoryData<string> Groups => [.. Mistakes.Keys];

    public static TheoryData<string> Models => [.. Mistakes.Values.SelectMany(models => models)];

    [Theory]
    [MemberData(nameof(Models))]
    public void One_mistake_gives_one_message_in_the_users_words(string model)
    {
        var message = Assert.Single(Model.Parse(model).Run().Diagnostics);
        Assert.NotEmpty(message.Help);
        Assert.DoesNotMatch(
            new Regex("mismatched|extraneous|viable|<EOF>|token|Exception|ReliaLang"),
            message.ToString()
        );
    }

    [Theory]
    [MemberData(nameof(Groups))]
    public Task Wording(string group) =>
        Verify(string.Join('\n', Mistakes[group].SelectMany(model => Model.Parse(model).Run().Diagnostics)))
            .UseTextForParameters(group);

    [Fact]
    public void Independent_mistakes_are_all_reported_in_order() =>
        Assert.Equal(
            [1, 2, 4, 5, 7, 8],
            Rel.Errors(
                    """
                    let a = 1 h + 2
                    let b = (1
                    component c {
                      failure exponential(mttf: 1 h)
                      repair: exponential(mttr: )
                    }
                    let d = nowhere
                    event e = 2
                    report f = a + b + d + probability(series(c, e))
                    """
                )
                .Select(error => error.Line)
        );

    [Fact]
    public void Codes_are_unique() => Assert.Distinct(DiagnosticKind.All.Select(problem => problem.Code));

    [Fact]
    public void A_message_cannot_steer_the_terminal() =>
        Assert.DoesNotContain('\e', Rel.Error("let a = `\e[2J`").ToString());
}
