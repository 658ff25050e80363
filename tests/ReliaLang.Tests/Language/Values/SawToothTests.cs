using ReliaLang.Engines.Numerics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language.Values;

public class SawToothTests
{
    private const int Seeds = 60;
    private const int BruteForceSteps = 200_000;

    private static readonly Dictionary<string, (Func<double, double> Cost, double From, double To)> Smooth = new()
    {
        ["balance"] = (x => 400 / x + x, 1e-3, 1e6),
        ["balance from 0"] = (x => 400 / x + x, 0, 100),
        ["parabola"] = (x => (x - 2) * (x - 2), -10, 10),
        ["quartic"] = (x => Math.Pow(x - 2, 4) + 1, 0, 10),
        ["wear"] = (x => 500 / x + 200 * (1 - Math.Exp(-Math.Pow(x / 5000, 3))), 100, 8760),
        ["two dips"] = (x => Math.Cos(x) + x / 50, 0, 12),
        ["falling"] = (x => 1 / x, 1, 4),
        ["narrow"] = (x => 1e6 / x + x, 999, 1002),
    };

    public static TheoryData<string> SmoothCosts() => [.. Smooth.Keys];

    [Theory]
    [MemberData(nameof(SmoothCosts))]
    public void A_smooth_cost_needs_no_fine_search(string name)
    {
        const int Scan = 49;
        const int Checks = 25;
        var (cost, from, to) = Smooth[name];
        int evaluations = 0;
        double Counted(double x)
        {
            evaluations++;
            return cost(x);
        }

        Assert.True(Minimizer.Search(Counted, from, to).IsCertain);
        int dips = name == "two dips" ? 2 : 1;
        Assert.InRange(evaluations, Scan, Scan + dips * (45 + Checks));
    }

    [Theory]
    [InlineData("ceil")]
    [InlineData("floor")]
    [InlineData("mod")]
    [InlineData("aliased")]
    [InlineData("steps")]
    [InlineData("tests")]
    [InlineData("ripple")]
    public void A_saw_toothed_cost_is_right_or_not_certain(string shape)
    {
        int certain = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            var (cost, from, to) = RandomCost(shape, new Random(seed));
            var found = Minimizer.Search(cost, from, to);
            if (!found.IsCertain)
                found = ToothSearch.Improve(cost, from, to, found);
            if (!found.IsCertain)
                continue;
            certain++;
            double least = Enumerable
                .Range(0, BruteForceSteps + 1)
                .Min(step => cost(Minimizer.PointAt(from, to, step, BruteForceSteps)));
            Assert.True(found.Value <= least * (1 + 1e-6), $"Seed {seed}: {found}, but {least} exists.");
        }
        Assert.InRange(certain, Seeds * 0.8, Seeds);
    }

    [Fact]
    public void Minimize_finds_the_lowest_tooth()
    {
        // The least cost of k visits is 37 k + 8760 / k, at k = 15.
        var run = Rel.Run("param p = 1\nreport best = minimize(37 * ceil(8760 / p) + p, vary: p, from: 50, to: 8000)");
        Near.Equal(584, run["best"]["at"].Number);
        Near.Equal(1139, run["best"]["value"].Number);
        Assert.Empty(run.Diagnostics);
    }

    [Fact]
    public void Minimize_warns_of_more_teeth_than_it_can_resolve()
    {
        var run = Rel.Run("param p = 1\nreport best = minimize(p / 1e4 + mod(p, 1e-4) * 1e4, vary: p, from: 1, to: 9)");
        Assert.Contains(run.Diagnostics, each => each.Code == "REL0353" && each.Message.Contains("more jumps"));
    }

    private static (Func<double, double> Cost, double From, double To) RandomCost(string shape, Random random)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        double from = Between(10, 300);
        double to = from * Between(5, 200);
        double best = Between(1.5 * from, to / 1.5);
        double span = best * Between(2, 300);
        double pitch = best / Between(1, 100);
        double height = Between(1e-4, 1);
        double Balance(double x) => best / x + x / best;
        double MeanAge(double x) => (Math.Floor(span / x) * x * x + Math.Pow(span % x, 2)) / span;
        return shape switch
        {
            "ceil" => (x => Math.Ceiling(span / x) * best / span + x / best, from, to),
            "floor" => (x => best / x + Math.Floor(x / pitch) * pitch / best, from, to),
            "mod" => (x => Balance(x) + height * (x % pitch) / pitch, from, to),
            "aliased" => (x => Balance(x * best / 20) + height * ((x + pitch) % 1), 10, 58),
            "steps" => (x => Math.Ceiling(span / x) * best / span + Math.Ceiling(x / pitch) * pitch / best, from, to),
            "tests" => (x => best / x + MeanAge(x) / best, from, to),
            "ripple" => (x => Balance(x) + height * Math.Sin(2 * Math.PI * x / pitch), from, to),
            _ => throw new ArgumentOutOfRangeException(nameof(shape)),
        };
    }
}
