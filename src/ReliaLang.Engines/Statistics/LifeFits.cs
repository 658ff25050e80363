using ReliaLang.Engines.Distributions;

namespace ReliaLang.Engines.Statistics;

/// <summary>
/// Some units that were watched from one age until they failed, or were last seen working, at another.
/// </summary>
internal readonly record struct Life(double Time, bool Failed, double Count, double Entry);

/// <summary>A parameter, with the standard error of its logarithm from the observed information.</summary>
internal readonly record struct Estimate(string Name, double Value, double LogError);

internal sealed record Fit(Distribution Distribution, double LogLikelihood, params Estimate[] Parameters);

/// <summary>
/// Maximum likelihood with right censoring and left truncation. Where there is no maximum, it says why.
/// </summary>
internal static class LifeFits
{
    public static Fit Exponential(Life[] lives)
    {
        double failures = Failures(lives);
        double exposure = lives.Sum(life => life.Count * (life.Time - life.Entry));
        if (exposure == 0)
            throw new RefusalException(RefusalKind.NoTimeObserved);
        double rate = failures / exposure;
        return new Fit(
            new ExponentialDistribution(rate),
            failures * (Math.Log(rate) - 1),
            new Estimate("rate", rate, 1 / Math.Sqrt(failures))
        );
    }

    public static Fit Weibull(Life[] lives) => new WeibullFit(LogLives.Of(lives)).Find();

    public static Fit Lognormal(Life[] lives) => LognormalFit.Find(LogLives.Of(lives));

    /// <summary>The number of failures. With none, nothing can be fitted.</summary>
    public static double Failures(Life[] lives)
    {
        double failures = lives.Where(life => life.Failed).Sum(life => life.Count);
        if (!(failures > 0))
            throw new RefusalException(RefusalKind.NoFailures);
        return failures;
    }

    /// <summary>The standard errors from a symmetric 2 × 2 information matrix.</summary>
    public static (double First, double Second) Errors(double first, double both, double second)
    {
        double determinant = first * second - both * both;
        return (Math.Sqrt(second / determinant), Math.Sqrt(first / determinant));
    }
}
