using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>The places of a lone item's readings. The two flows are read only where there is room for them.</summary>
file static class Reading
{
    public const int Up = 0;
    public const int Down = 1;
    public const int Failures = 2;
    public const int Repairs = 3;
}

/// <summary>A lone item with constant rates. Its readings are up, down, and the flows from each to the other.</summary>
internal sealed class TwoStateTrajectory(double failure, double repair, double failedAtStart) : Trajectory
{
    private const double Settled = 1e-14;

    /// <summary>A little over −ln <see cref="Settled"/>.</summary>
    private const double SettledExponent = 33;

    public override Methods Method => Methods.ClosedForm;

    public override double Pace => failure == 0 ? 0 : failure + repair;

    public override bool HasSettledBy(double time)
    {
        if (failure == 0)
            return true;
        bool upHasSettled = repair > 0 && Math.Exp(-Pace * time) * failure < Settled * repair;
        bool downHasSettled = Pace * time > SettledExponent;
        return upHasSettled && downHasSettled;
    }

    public override double? SteadyDecayFrom(double time) => failure;

    public override void Sample(double time, double horizon, Span<double> readings)
    {
        double sound = 1 - failedAtStart;
        double up = failure == 0 ? 1 : (repair + failure * Math.Exp(-Pace * time)) / Pace;
        double down = failure == 0 ? 0 : failure / Pace * Precise.OneMinusExp(Pace * time);
        readings[Reading.Up] = sound * up;
        readings[Reading.Down] = failedAtStart + sound * down;
        if (readings.Length <= Reading.Failures)
            return;
        readings[Reading.Failures] = sound * up * failure;
        readings[Reading.Repairs] = sound * down * repair;
    }
}

/// <summary>
/// A lone item with any failure distribution, which nothing restores. Its readings are those of
/// <see cref="TwoStateTrajectory"/>.
/// </summary>
internal sealed class LifeTrajectory(double rate, Distribution ageing, double failedAtStart) : Trajectory
{
    /// <summary>Near enough to ln 2.</summary>
    private const double HazardAtMedian = 0.7;

    private readonly double beforeTimeZero = ageing.Least < 0 ? ageing.CumulativeHazard(0) : 0;
    private double? median;

    public override Methods Method => Methods.ClosedForm;

    public override double Pace => rate + 1 / Median;

    public override IEnumerable<Landmark> Landmarks => field ??= [.. ageing.Landmarks()];

    private double Median =>
        median ??= Math.Max(ageing.InverseCumulativeHazard(beforeTimeZero + HazardAtMedian), 1e-300);

    public override void Sample(double time, double horizon, Span<double> readings)
    {
        double exposure = rate * time + ageing.HazardSinceZero(time);
        double sound = 1 - failedAtStart;
        double up = sound * Math.Exp(-exposure);
        readings[Reading.Up] = up;
        readings[Reading.Down] = failedAtStart + sound * Precise.OneMinusExp(exposure);
        if (readings.Length <= Reading.Failures)
            return;
        // The hazard may be infinite where nothing is left.
        readings[Reading.Failures] = up == 0 ? 0 : up * (rate + ageing.Hazard(time));
        readings[Reading.Repairs] = 0;
    }
}
