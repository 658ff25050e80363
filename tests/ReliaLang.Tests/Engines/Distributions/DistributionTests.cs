using ReliaLang.Engines;
using ReliaLang.Engines.Distributions;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Distributions;

/// <summary>The long constants are from mpmath at 30 digits.</summary>
public class DistributionTests
{
    [Theory]
    [InlineData("exponential(rate: 1e-15 / h)", 1, 1e-15, 1e-15)]
    [InlineData("weibull(shape: 2.5, scale: 100 h)", 1.0e-40, 1.0e-105, 2.5e-65)]
    [InlineData("weibull(shape: 2.5, scale: 100 h)", 80.0, 0.435849039163, 0.01788854382)]
    [InlineData("weibull(shape: 2.5, scale: 100 h)", 5000.0, 1.0, 8.83883476483)]
    [InlineData("lognormal(median: 100 h, sigma: 0.8)", 1.0e-6, 1.28417563064e-117, 3.70309990669e-110)]
    [InlineData("lognormal(median: 100 h, sigma: 0.8)", 150.0, 0.693863433597, 0.00955065709297)]
    [InlineData("lognormal(median: 100 h, sigma: 0.8)", 1.0e+12, 1.0, 3.60212173048e-11)]
    [InlineData("gamma(shape: 0.3, scale: 100 h)", 1.0e-200, 2.79885063863e-61, 8.39655191589e+138)]
    [InlineData("gamma(shape: 0.3, scale: 100 h)", 20.0, 0.65750672427, 0.0246529579499)]
    [InlineData("gamma(shape: 0.3, scale: 100 h)", 1.0e+6, 1.0, 0.01000069993)]
    [InlineData("gamma(shape: 400, scale: 2 h)", 100.0, 1.33253562665e-211, 4.66577135892e-211)]
    [InlineData("gamma(shape: 400, scale: 2 h)", 800.0, 0.506649129839, 0.020211739769)]
    [InlineData("gamma(shape: 400, scale: 2 h)", 5000.0, 1.0, 0.420237938972)]
    [InlineData("normal(mean: 100 h, sd: 10 h)", -200.0, 4.90671392715e-198, 1.47364613488e-197)]
    [InlineData("normal(mean: 100 h, sd: 10 h)", 95.0, 0.308537538726, 0.0509160433837)]
    [InlineData("normal(mean: 100 h, sd: 10 h)", 700.0, 1.0, 6.00166574202)]
    [InlineData("uniform(from: 2 h, to: 10 h)", 2.5, 0.0625, 0.133333333333)]
    [InlineData("uniform(from: 2 h, to: 10 h)", 9.75, 0.96875, 4.0)]
    public void A_distribution_is_exact_far_into_both_tails(string life, double time, double cdf, double hazard)
    {
        Near.Equal(cdf, Rel.Number($"cdf({life}, {time} h)"), 1e-9);
        Near.Equal(hazard, Rel.Number($"hazard({life}, {time} h)"), 1e-9);
        if (cdf < 1)
            Near.Equal(time, Rel.Number($"quantile({life}, {cdf})"), 1e-9);
    }

    [Theory]
    [InlineData("mean(weibull(shape: 0.1, scale: 2 h))", 2 * 3628800.0)]
    [InlineData("mean(lognormal(median: 10 h, sigma: 2))", 73.8905609893065)]
    [InlineData("mean(gamma(shape: 3, scale: 7 h))", 21)]
    [InlineData("mean(uniform(from: 1 h, to: 4 h))", 2.5)]
    [InlineData("mean(beta(a: 2, b: 6))", 0.25)]
    [InlineData("mean(fixed(3 h))", 3)]
    [InlineData("mean(exponential(mttf: 1000 h) + weibull(shape: 2, scale: 500 h))", 341.350926264394)]
    [InlineData("mean(exponential(mttf: 1 h) + fixed(1 h))", 1 - 1 / Math.E)]
    [InlineData("mean(weibull(shape: 0.1, scale: 1 h) + weibull(shape: 0.1, scale: 1 h))", 3628800.0 / 1024)]
    [InlineData("mean(normal(mean: 0, sd: 1) + normal(mean: 0, sd: 1))", -0.564189583547756)]
    [InlineData("quantile(lognormal(median: 2, error_factor: 3), 95 %)", 6)]
    [InlineData("cdf(beta(a: 2, b: 5), 1e-20)", 1.5e-39)]
    [InlineData("quantile(beta(a: 2, b: 5), 1.5e-39)", 1e-20)]
    [InlineData("hazard(beta(a: 1, b: 3), 0.5)", 6)]
    [InlineData("cdf(fixed(3 h), 3 h)", 1)]
    [InlineData("cdf(fixed(3 h), 2.9 h)", 0)]
    public void A_distribution_gives_its_known_values(string expression, double expected) =>
        Near.Equal(expected, Rel.Number(expression), 1e-9);

    [Fact]
    public void A_normal_life_is_cut_off_at_zero()
    {
        const string Item = "component c { failure: normal(mean: 100 h, sd: 200 h) }";
        Near.Equal(201.832086767407, Rel.Number("mttf(c)", Item));
        // The hazard at 0, φ(0.5) / Φ(0.5) / sd, is that mean's excess over 100 h, divided by sd².
        Near.Equal(101.832086767407 / 40000 * 1e-12, Rel.Number("unreliability(c, at: 1e-12 h)", Item));
    }

    [Fact]
    public void A_gamma_tail_whose_expansion_does_not_end_is_refused()
    {
        var distribution = new GammaDistribution(Shape: 1e18, Scale: 1);
        Assert.Throws<RefusalException>(() => distribution.CumulativeHazard(1e18 - 1e3));
        Assert.Throws<RefusalException>(() => distribution.CumulativeHazard(1e18 + 1e3));
    }

    [Fact]
    public void A_sum_of_very_many_distributions_needs_no_large_stack()
    {
        const int Terms = 200_000;
        static Distribution Sum() =>
            Enumerable
                .Repeat<Distribution>(new ExponentialDistribution(1), Terms)
                .Aggregate((sum, term) => new CompetingDistribution(sum, term));

        var sum = Sum();
        Assert.Equal(Terms, sum.Hazard(1));
        Assert.Equal(2 * Terms, sum.CumulativeHazard(2));
        Assert.Equal(2 * Terms, sum.HazardSinceZero(2));
        Assert.Equal(Terms, sum.Terms.Count());
        Assert.True(sum.Equals(Sum()));
    }
}
