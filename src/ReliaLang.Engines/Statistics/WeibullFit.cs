using MathNet.Numerics.RootFinding;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Statistics;

/// <summary>
/// The scale follows from the shape in closed form, and the profile likelihood that is left is concave, so bisection
/// cannot miss.
/// </summary>
internal sealed class WeibullFit(LogLives lives)
{
    private const double LeastShape = 0.01;
    private const double GreatestShape = 1e7;

    public Fit Find()
    {
        double failures = lives.Failures;
        double shape = BestShape();
        double logScale = Math.Log(Exposure(shape).Sum / failures) / shape;
        var (first, second) = Moments(shape, logScale);
        var (shapeError, scaleError) = LifeFits.Errors(failures + second, -shape * first, shape * shape * failures);
        double scale = lives.Longest * Math.Exp(logScale);
        double meanFailure = lives.MeanFailure;
        double likelihoodPerFailure =
            Math.Log(shape) + shape * (meanFailure - logScale) - meanFailure - Math.Log(lives.Longest) - 1;
        return new Fit(
            new WeibullDistribution(shape, scale),
            failures * likelihoodPerFailure,
            new Estimate("shape", shape, shapeError),
            new Estimate("scale", scale, scaleError)
        );
    }

    private double BestShape()
    {
        if (!(Score(LeastShape) > 0))
            throw new RefusalException(RefusalKind.FailuresTooEarly);
        if (!(Score(GreatestShape) < 0))
            throw new RefusalException(RefusalKind.FailureTimesEqual);
        bool hasConverged = Brent.TryFindRoot(
            logShape => Score(Math.Exp(logShape)),
            Math.Log(LeastShape),
            Math.Log(GreatestShape),
            accuracy: 1e-13,
            maxIterations: 60,
            out double root
        );
        if (hasConverged)
            return Math.Exp(root);
        return Precise.FirstPassing(LeastShape, GreatestShape, shape => Score(shape) <= 0);
    }

    /// <summary>The slope of the profile log-likelihood, for each failure.</summary>
    private double Score(double shape)
    {
        var (sum, slope) = Exposure(shape);
        return 1 / shape + lives.MeanFailure - slope / sum;
    }

    /// <summary>The sum of time^shape − entry^shape, and its derivative in the shape.</summary>
    private (double Sum, double Slope) Exposure(double shape)
    {
        Work.Check();
        double sum = 0;
        double slope = 0;
        foreach (var point in lives.Points)
        {
            double weight = point.Count * Math.Exp(shape * point.Time);
            double span = point.Time - point.Entry;
            double watched = Precise.OneMinusExp(shape * span);
            double ofLateEntry = double.IsFinite(span) ? span * (1 - watched) : 0;
            sum += weight * watched;
            slope += weight * (point.Time * watched + ofLateEntry);
        }
        return (sum, slope);
    }

    /// <summary>The sums of z exp(z) and z² exp(z) in the observed information, where z is ln H(time).</summary>
    private (double First, double Second) Moments(double shape, double logScale)
    {
        double first = 0;
        double second = 0;

        void Add(double logTime, double count)
        {
            if (!double.IsFinite(logTime))
                return;
            double z = shape * (logTime - logScale);
            double weight = count * Math.Exp(z);
            first += weight * z;
            second += weight * z * z;
        }

        foreach (var point in lives.Points)
        {
            Add(point.Time, point.Count);
            Add(point.Entry, -point.Count);
        }
        return (first, second);
    }
}
