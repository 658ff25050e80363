using MathNet.Numerics.LinearAlgebra;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Statistics;

/// <summary>
/// Some units that were observed from one age until they failed, or were last seen working, at another.
/// </summary>
internal readonly record struct Life(double Time, bool Failed, double Count, double Entry)
{
    /// <summary>
    /// The last age at which they were seen working. A failure lies between this and <see cref="Time"/>.
    /// </summary>
    public double After { get; init; } = Time;

    /// <summary>What the logarithm of the scale is linear in, measured from the stress of use.</summary>
    public double Stress { get; init; }

    public bool IsInterval => Failed && After < Time;

    /// <summary>Whether it bears on a likelihood.</summary>
    public bool IsTelling => Count > 0 && Time > 0 && (Failed || Time > Entry);
}

internal enum LifeFamily
{
    Exponential,
    Weibull,
    Lognormal,
}

/// <summary>The logarithm of a life is Location + Slope × stress + Spread × a standard variable.</summary>
/// <param name="Covariance">Of the location, the logarithm of the spread, and the slope; 0 for what is not
/// fitted.</param>
internal sealed record Fit(LifeFamily Family, double Location, double Spread, double Slope, Matrix<double> Covariance)
{
    public required double LogLikelihood { get; init; }

    public required Life[] Lives { get; init; }

    public bool HasStress => Covariance[2, 2] > 0;

    public int Parameters => (Family == LifeFamily.Exponential ? 1 : 2) + (HasStress ? 1 : 0);

    public Distribution Distribution =>
        Family switch
        {
            LifeFamily.Exponential => new ExponentialDistribution(Math.Exp(-Location)),
            LifeFamily.Weibull => new WeibullDistribution(1 / Spread, Math.Exp(Location)),
            LifeFamily.Lognormal => new LognormalDistribution(Math.Exp(Location), Spread),
        };

    /// <summary>The standard variable at which a share has failed.</summary>
    public double ScoreOf(double failed) =>
        Family == LifeFamily.Lognormal ? StandardNormal.Quantile(failed) : Math.Log(Precise.MinusLogComplement(failed));

    public double SurvivalAt(double score) =>
        Math.Exp(-(Family == LifeFamily.Lognormal ? StandardNormal.CumulativeHazard(score) : Math.Exp(score)));

    /// <summary>
    /// The standard error of the logarithm of the life at a score and the stress of use, by the delta method.
    /// </summary>
    public double LogError(double score)
    {
        double lever = Spread * score;
        return Math.Sqrt(
            Math.Max(0, Covariance[0, 0] + 2 * lever * Covariance[0, 1] + lever * lever * Covariance[1, 1])
        );
    }
}

/// <summary>
/// Maximum likelihood with censoring of every kind, left truncation and a stress. Where there is no maximum, it says
/// why.
/// </summary>
internal static class LifeFits
{
    public static Fit Of(LifeFamily family, Life[] lives, bool hasStress)
    {
        double failures = lives.Where(life => life.Failed).Sum(life => life.Count);
        if (!(failures > 0))
            throw new RefusalException(RefusalKind.NoFailures);
        bool isPlain = !hasStress && !Array.Exists(lives, life => life is { IsInterval: true, Count: > 0 });
        if (isPlain && family == LifeFamily.Exponential)
            return Exponential(lives, failures);
        if (Array.Exists(lives, life => life is { Failed: true, Time: 0, Count: > 0 }))
            throw new RefusalException(RefusalKind.FailureAtTimeZero);
        var telling = Array.FindAll(lives, life => life.IsTelling);
        if (Array.TrueForAll(telling, life => life.Time == life.Entry))
            throw new RefusalException(RefusalKind.NoTimeObserved);
        if (hasStress)
            CheckSlopeIsFixed(telling);
        // Given that it reached its entry, a unit may be likelier to fail in its interval under a wider distribution.
        bool mayGainByWidth =
            Array.Exists(telling, life => life.Entry > 0)
            && Array.TrueForAll(telling, life => !life.Failed || life.IsInterval);
        if (family != LifeFamily.Exponential && !hasStress && !mayGainByWidth)
            CheckSpreadIsFixed(telling, isPlain, failures);

        var likelihood = new LifeLikelihood(family, telling, hasStress);
        var fit = LikelihoodClimb.ToTop(likelihood, likelihood.FirstGuess());
        if (isPlain && family == LifeFamily.Weibull && (fit is null || !WeibullProfile.Allows(1 / fit.Spread)))
            fit = LikelihoodClimb.ToTop(likelihood, new WeibullProfile(telling, failures).Top());
        if (fit is not null)
            return fit with { Lives = lives };
        throw new RefusalException(
            isPlain && family == LifeFamily.Lognormal ? RefusalKind.NoLognormalMaximum : RefusalKind.NoMaximum
        );
    }

    private static Fit Exponential(Life[] lives, double failures)
    {
        double exposure = lives.Sum(life => life.Count * (life.Time - life.Entry));
        if (exposure == 0)
            throw new RefusalException(RefusalKind.NoTimeObserved);
        double location = Math.Log(exposure / failures);
        var covariance = Matrix<double>.Build.DenseOfDiagonalArray([1 / failures, 0, 0]);
        return new Fit(LifeFamily.Exponential, location, 1, 0, covariance)
        {
            LogLikelihood = -failures * (location + 1),
            Lives = lives,
        };
    }

    /// <summary>
    /// If every failure may have come at one age that no unit outlasts, a narrower distribution always fits better.
    /// </summary>
    private static void CheckSpreadIsFixed(Life[] telling, bool isPlain, double failures)
    {
        double latestSound = telling.Max(life => life.Failed ? life.After : life.Time);
        double earliestFailed = telling.Where(life => life.Failed).Min(life => life.Time);
        if (latestSound <= earliestFailed || Precise.Coincide(latestSound, earliestFailed))
            throw new RefusalException(
                isPlain ? RefusalKind.AllFailuresAtLatestTime : RefusalKind.FailuresInOneInterval,
                failures
            );
    }

    private static void CheckSlopeIsFixed(Life[] telling)
    {
        double least = telling.Min(life => life.Stress);
        double most = telling.Max(life => life.Stress);
        if (least == most)
            throw new RefusalException(RefusalKind.OneStressLevel);
        bool AreAllFailuresAt(double stress) =>
            Array.TrueForAll(telling, life => !life.Failed || life.Stress == stress);
        if (AreAllFailuresAt(least) || AreAllFailuresAt(most))
            throw new RefusalException(RefusalKind.FailuresAtOneStress);
    }
}
