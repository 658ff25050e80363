using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Statistics;

/// <summary>Some units that were watched from one age until they failed, or were last seen working, at another.</summary>
internal readonly record struct Life(double Time, bool Failed, double Count, double Entry);

/// <summary>A parameter, with the standard error of its logarithm from the observed information.</summary>
internal readonly record struct Estimate(string Name, double Value, double LogError);

internal sealed record Fit(Distribution Distribution, double LogLikelihood, params Estimate[] Parameters);

/// <summary>Maximum likelihood with right censoring and left truncation. Where there is no maximum, it says why.</summary>
internal static class LifeFits
{
    public static Fit Exponential(Life[] lives)
    {
        double failures = Failures(lives),
            exposure = lives.Sum(life => life.Count * (life.Time - life.Entry));
        if (exposure == 0)
            throw new RefusalException(RefusalKind.NoTimeObserved);
        double rate = failures / exposure;
        return new Fit(
            new ExponentialDistribution(rate),
            failures * (Math.Log(rate) - 1),
            new Estimate("rate", rate, 1 / Math.Sqrt(failures))
        );
    }

    /// <summary>The scale follows from the shape in closed form, and what is left is concave, so bisection cannot miss.</summary>
    public static Fit Weibull(Life[] lives)
    {
        var (points, longest, failures) = Logarithms(lives);
        double meanFailure = points.Where(point => point.Failed).Sum(point => point.Count * point.Time) / failures;
        (double Sum, double Slope) Exposure(double shape)
        {
            Work.Check();
            double sum = 0,
                slope = 0;
            foreach (var point in points)
            {
                double weight = point.Count * Math.Exp(shape * point.Time),
                    span = point.Time - point.Entry,
                    watched = Precise.OneMinusExp(shape * span);
                sum += weight * watched;
                slope += weight * (point.Time * watched + (double.IsFinite(span) ? span * (1 - watched) : 0));
            }
            return (sum, slope);
        }
        double Score(double shape) => Exposure(shape) is var (sum, slope) ? 1 / shape + meanFailure - slope / sum : 0;

        if (!(Score(0.01) > 0))
            throw new RefusalException(RefusalKind.FailuresTooEarly);
        if (!(Score(1e7) < 0))
            throw new RefusalException(RefusalKind.FailureTimesEqual);
        double shape = MathNet.Numerics.RootFinding.Brent.TryFindRoot(
            log => Score(Math.Exp(log)),
            Math.Log(0.01),
            Math.Log(1e7),
            1e-13,
            60,
            out double root
        )
            ? Math.Exp(root)
            : Precise.FirstPassing(0.01, 1e7, each => Score(each) <= 0);
        double logScale = Math.Log(Exposure(shape).Sum / failures) / shape,
            first = 0,
            second = 0;
        foreach (var point in points)
        {
            foreach (var (time, sign) in (ReadOnlySpan<(double, int)>)[(point.Time, 1), (point.Entry, -1)])
            {
                if (!double.IsFinite(time))
                    continue;
                double z = shape * (time - logScale),
                    weight = sign * point.Count * Math.Exp(z);
                (first, second) = (first + weight * z, second + weight * z * z);
            }
        }
        var (shapeError, scaleError) = Errors(failures + second, -shape * first, shape * shape * failures);
        double scale = longest * Math.Exp(logScale);
        double likelihood =
            failures * (Math.Log(shape) + shape * (meanFailure - logScale) - meanFailure - Math.Log(longest) - 1);
        return new Fit(
            new WeibullDistribution(shape, scale),
            likelihood,
            new Estimate("shape", shape, shapeError),
            new Estimate("scale", scale, scaleError)
        );
    }

    /// <summary>Newton's method on the centre and the logarithm of sigma, damped wherever a step would not climb.</summary>
    public static Fit Lognormal(Life[] lives)
    {
        var (points, longest, failures) = Logarithms(lives);
        double meanFailure = points.Where(point => point.Failed).Sum(point => point.Count * point.Time) / failures;
        double spread = Math.Sqrt(
            points
                .Where(point => point.Failed || point.Time > meanFailure)
                .Average(point => Math.Pow(point.Time - meanFailure, 2))
        );
        var (centre, logSigma, damping) = (meanFailure, Math.Log(spread), 0.0);
        var here = LognormalSurface.At(points, centre, logSigma);
        for (int step = 0; step < 2000 && damping < 1e15; step++)
        {
            Work.Check();
            var (a, b, c) = (
                here.CentreCentre + damping * failures,
                here.CentreSigma,
                here.SigmaSigma + damping * failures
            );
            double determinant = a * c - b * b,
                along = (c * here.Centre - b * here.Sigma) / determinant,
                wider = (a * here.Sigma - b * here.Centre) / determinant;
            bool isSound = a > 0 && determinant > 0;
            if (isSound && damping == 0 && Math.Abs(along) + Math.Abs(wider) < 1e-9)
            {
                var (centreError, sigmaError) = Errors(a, b, c);
                var (median, sigma) = (longest * Math.Exp(centre), Math.Exp(logSigma));
                double likelihood =
                    here.Height - failures * (meanFailure + Math.Log(longest) + MathNet.Numerics.Constants.LogSqrt2Pi);
                return new Fit(
                    new LognormalDistribution(median, sigma),
                    likelihood,
                    new Estimate("median", median, centreError * sigma),
                    new Estimate("sigma", sigma, sigmaError)
                );
            }
            var (nextCentre, nextSigma) = (centre + along * Math.Exp(logSigma), logSigma + wider);
            var next = LognormalSurface.At(points, nextCentre, nextSigma);
            if (isSound && next.Height >= here.Height - 1e-12 * (Math.Abs(here.Height) + failures))
                (centre, logSigma, here, damping) = (nextCentre, nextSigma, next, damping < 1e-6 ? 0 : damping / 8);
            else
                damping = Math.Max(1e-4, damping * 4);
            if (Math.Abs(centre) > 600)
                break;
        }
        throw new RefusalException(RefusalKind.NoLognormalMaximum);
    }

    private static double Failures(Life[] lives) =>
        lives.Where(life => life.Failed).Sum(life => life.Count) is > 0 and var failures
            ? failures
            : throw new RefusalException(RefusalKind.NoFailures);

    /// <summary>The lives with ln(time / longest) for their times, which keeps every power of them at most 1.</summary>
    private static (Life[] Points, double Longest, double Failures) Logarithms(Life[] lives)
    {
        double failures = Failures(lives);
        if (Array.Exists(lives, life => life is { Failed: true, Time: 0, Count: > 0 }))
            throw new RefusalException(RefusalKind.FailureAtTimeZero);
        lives = Array.FindAll(lives, life =>
            life.Count > 0 && life.Time > 0 && (life.Failed || life.Time > life.Entry)
        );
        if (Array.TrueForAll(lives, life => life.Time == life.Entry))
            throw new RefusalException(RefusalKind.NoTimeObserved);
        double longest = lives.Max(life => life.Time);
        if (Array.TrueForAll(lives, life => !life.Failed || Precise.Coincide(life.Time, longest)))
        {
            throw new RefusalException(RefusalKind.AllFailuresAtLatestTime, failures);
        }
        return (
            [
                .. lives.Select(life =>
                    life with
                    {
                        Time = Math.Log(life.Time / longest),
                        Entry = Math.Log(life.Entry / longest),
                    }
                ),
            ],
            longest,
            failures
        );
    }

    /// <summary>The standard errors from a symmetric 2 × 2 information matrix.</summary>
    private static (double First, double Second) Errors(double first, double both, double second) =>
        first * second - both * both is var determinant
            ? (Math.Sqrt(second / determinant), Math.Sqrt(first / determinant))
            : default;

    /// <summary>The log-likelihood, its slopes and its negated curvatures, with the centre measured in sigmas.</summary>
    private readonly record struct LognormalSurface(
        double Height,
        double Centre,
        double Sigma,
        double CentreCentre,
        double CentreSigma,
        double SigmaSigma
    )
    {
        public static LognormalSurface At(Life[] points, double centre, double logSigma)
        {
            var (sum, sigma) = (default(LognormalSurface), Math.Exp(logSigma));
            void Add(double weight, double z, double value, double slope, double bend) =>
                sum = new(
                    sum.Height + weight * value,
                    sum.Centre - weight * slope,
                    sum.Sigma - weight * z * slope,
                    sum.CentreCentre - weight * bend,
                    sum.CentreSigma - weight * (z * bend + slope),
                    sum.SigmaSigma - weight * z * (slope + z * bend)
                );
            void AddSurvival(double weight, double z)
            {
                double hazard = StandardNormal.Hazard(z);
                Add(weight, z, -StandardNormal.CumulativeHazard(z), -hazard, -hazard * (hazard - z));
            }

            foreach (var point in points)
            {
                double z = (point.Time - centre) / sigma;
                if (double.IsFinite(point.Entry))
                    AddSurvival(-point.Count, (point.Entry - centre) / sigma);
                if (!point.Failed)
                {
                    AddSurvival(point.Count, z);
                    continue;
                }
                Add(point.Count, z, -z * z / 2 - logSigma, -z, -1);
                sum = sum with { Sigma = sum.Sigma - point.Count };
            }
            return sum;
        }
    }
}
