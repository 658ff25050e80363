using MathNet.Numerics;
using ReliaLang.Engines.Distributions;

namespace ReliaLang.Engines.Statistics;

/// <summary>
/// Newton's method on the centre and the logarithm of sigma, with Levenberg's damping wherever a step would not climb.
/// </summary>
internal static class LognormalFit
{
    private const int MostSteps = 2000;
    private const double Tolerance = 1e-9;
    private const double FirstDamping = 1e-4;
    private const double LeastDamping = 1e-6;
    private const double MostDamping = 1e15;

    /// <summary>A centre beyond this is on its way to infinity.</summary>
    private const double FarthestCentre = 600;

    public static Fit Find(LogLives lives)
    {
        double failures = lives.Failures;
        double centre = lives.MeanFailure;
        double logSigma = Math.Log(FirstSigma(lives));
        double damping = 0;
        var here = Surface.At(lives.Points, centre, logSigma);
        for (int step = 0; step < MostSteps && damping < MostDamping; step++)
        {
            Work.Check();
            double centreCurvature = here.CentreCentre + damping * failures;
            double sigmaCurvature = here.SigmaSigma + damping * failures;
            double determinant = centreCurvature * sigmaCurvature - here.CentreSigma * here.CentreSigma;
            double centreStep = (sigmaCurvature * here.Centre - here.CentreSigma * here.Sigma) / determinant;
            double sigmaStep = (centreCurvature * here.Sigma - here.CentreSigma * here.Centre) / determinant;
            bool isConcave = centreCurvature > 0 && determinant > 0;
            if (isConcave && damping == 0 && Math.Abs(centreStep) + Math.Abs(sigmaStep) < Tolerance)
                return Result(lives, centre, logSigma, here);

            double nextCentre = centre + centreStep * Math.Exp(logSigma);
            double nextLogSigma = logSigma + sigmaStep;
            var next = Surface.At(lives.Points, nextCentre, nextLogSigma);
            double rounding = 1e-12 * (Math.Abs(here.Height) + failures);
            if (isConcave && next.Height >= here.Height - rounding)
            {
                centre = nextCentre;
                logSigma = nextLogSigma;
                here = next;
                damping = damping < LeastDamping ? 0 : damping / 8;
            }
            else
            {
                damping = Math.Max(FirstDamping, damping * 4);
            }
            if (Math.Abs(centre) > FarthestCentre)
                break;
        }
        throw new RefusalException(RefusalKind.NoLognormalMaximum);
    }

    private static double FirstSigma(LogLives lives)
    {
        var telling = lives.Points.Where(point => point.Failed || point.Time > lives.MeanFailure);
        return Math.Sqrt(telling.Average(point => Math.Pow(point.Time - lives.MeanFailure, 2)));
    }

    private static Fit Result(LogLives lives, double centre, double logSigma, Surface top)
    {
        var (centreError, sigmaError) = LifeFits.Errors(top.CentreCentre, top.CentreSigma, top.SigmaSigma);
        double median = lives.Longest * Math.Exp(centre);
        double sigma = Math.Exp(logSigma);
        double constantPerFailure = lives.MeanFailure + Math.Log(lives.Longest) + Constants.LogSqrt2Pi;
        return new Fit(
            new LognormalDistribution(median, sigma),
            top.Height - lives.Failures * constantPerFailure,
            new Estimate("median", median, centreError * sigma),
            new Estimate("sigma", sigma, sigmaError)
        );
    }

    /// <summary>The log-likelihood, its slopes and its negated curvatures, with the centre in sigmas.</summary>
    private sealed class Surface
    {
        public double Height { get; private set; }

        public double Centre { get; private set; }

        public double Sigma { get; private set; }

        public double CentreCentre { get; private set; }

        public double CentreSigma { get; private set; }

        public double SigmaSigma { get; private set; }

        public static Surface At(Life[] points, double centre, double logSigma)
        {
            var surface = new Surface();
            double sigma = Math.Exp(logSigma);
            foreach (var point in points)
            {
                if (double.IsFinite(point.Entry))
                    surface.AddSurvival(-point.Count, (point.Entry - centre) / sigma);
                double z = (point.Time - centre) / sigma;
                if (point.Failed)
                    surface.AddDensity(point.Count, z, logSigma);
                else
                    surface.AddSurvival(point.Count, z);
            }
            return surface;
        }

        private void AddDensity(double weight, double z, double logSigma)
        {
            Add(weight, z, value: -z * z / 2 - logSigma, slope: -z, bend: -1);
            Sigma -= weight;
        }

        private void AddSurvival(double weight, double z)
        {
            double hazard = StandardNormal.Hazard(z);
            Add(weight, z, value: -StandardNormal.CumulativeHazard(z), slope: -hazard, bend: -hazard * (hazard - z));
        }

        /// <summary>Adds a function of the standard score z, given with its first two derivatives.</summary>
        private void Add(double weight, double z, double value, double slope, double bend)
        {
            Height += weight * value;
            Centre -= weight * slope;
            Sigma -= weight * z * slope;
            CentreCentre -= weight * bend;
            CentreSigma -= weight * (z * bend + slope);
            SigmaSigma -= weight * z * (slope + z * bend);
        }
    }
}
