using MathNet.Numerics.LinearAlgebra;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Cli;

public class CompileCommandTests
{
    private const string Plant = """
        component pump { failure: exponential(mttf: 100 h), repair: exponential(mttr: 5 h) }
        block feed = 1 of 2 pump { standby: cold, crews: 1 }
        component valve { failure: exponential(mttf: 1000 h), repair: exponential(mttr: 2 h) }
        block line = series(feed, valve)
        component seal { failure: weibull(shape: 2, scale: 1 year) }
        maintenance overhaul { of: [seal], every: 1 month, effect: renew }
        block plant = series(line, seal)
        """;

    [Theory]
    [InlineData("plant", "text")]
    [InlineData("plant", "dot")]
    [InlineData("seal", "json")]
    [InlineData("feed", "json")]
    [InlineData("feed", "mtx")]
    [InlineData("feed", "prism")]
    public Task Format(string target, string format) =>
        Verify(Relia.On(Plant, "compile", "--target", target, "--format", format).ToString())
            .UseTextForParameters($"{target}_{format}");

    [Fact]
    public void The_exported_chain_solves_to_the_closed_form()
    {
        var chain = Relia.On(Plant, "compile", "--target", "line", "--format", "json").Json;
        bool[] isUp =
        [
            .. chain.GetProperty("states").EnumerateArray().Select(state => state.GetProperty("up").GetBoolean()),
        ];
        var balance = Matrix<double>.Build.Dense(isUp.Length, isUp.Length);
        foreach (var move in chain.GetProperty("transitions").EnumerateArray())
        {
            var (from, to, rate) = (
                move.GetProperty("from").GetInt32(),
                move.GetProperty("to").GetInt32(),
                move.GetProperty("rate").GetDouble()
            );
            balance[to, from] += rate;
            balance[from, from] -= rate;
        }
        balance.SetRow(0, Vector<double>.Build.Dense(isUp.Length, 1));
        var steady = balance.Solve(Vector<double>.Build.Dense(isUp.Length, row => row == 0 ? 1 : 0));
        Near.Equal(1.05 / 1.0525 * 1000 / 1002, steady.Where((_, state) => isUp[state]).Sum(), 1e-12);
    }

    [Theory]
    [InlineData("plant", "prism", "only constant rates")]
    [InlineData("plant", "mtx", "only constant rates")]
    [InlineData("plnat", "text", "did you mean 'plant'?")]
    [InlineData("1 + 1", "text", "not compiled")]
    public void What_cannot_be_exported_is_refused_with_no_output(string target, string format, string expected)
    {
        var outcome = Relia.On(Plant, "compile", "--target", target, "--format", format);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(expected, outcome.Errors);
    }
}
