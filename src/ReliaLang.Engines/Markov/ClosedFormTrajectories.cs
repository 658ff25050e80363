using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>A lone item with constant rates. Its readings are up, down, and the flows from each to the other.</summary>
internal sealed class TwoStateTrajectory(double failure, double repair, double failedAtStart) : Trajectory
{
    public override Methods Method => Methods.ClosedForm;

    public override double Pace => failure == 0 ? 0 : failure + repair;

    public override bool HasSettledBy(double time) =>
        failure == 0 || (repair > 0 && Math.Exp(-Pace * time) * failure < 1e-14 * repair && Pace * time > 33);

    public override double? SteadyDecayFrom(double time) => failure;

    public override void Sample(double time, double horizon, Span<double> readings)
    {
        double sound = 1 - failedAtStart;
        double up = failure == 0 ? 1 : (repair + failure * Math.Exp(-Pace * time)) / Pace;
        double down = failure == 0 ? 0 : failure / Pace * Precise.OneMinusExp(Pace * time);
        (readings[0], readings[1]) = (sound * up, failedAtStart + sound * down);
        if (readings.Length > 2)
            (readings[2], readings[3]) = (sound * up * failure, sound * down * repair);
    }
}

/// <summary>A lone item with any failure law, which nothing restores. Its readings are those of <see cref="TwoStateTrajectory"/>.</summary>
internal sealed class LifeTrajectory(double rate, Distribution ageing, double failedAtStart) : Trajectory
{
    private readonly double beforeTimeZero = ageing.Least < 0 ? ageing.CumulativeHazard(0) : 0;

    public override Methods Method => Methods.ClosedForm;

    public override double Pace => rate + 1 / Median;

    public override IEnumerable<Landmark> Landmarks => field ??= [.. ageing.Landmarks()];

    private double Median =>
        field > 0 ? field : field = Math.Max(ageing.InverseCumulativeHazard(beforeTimeZero + 0.7), 1e-300);

    public override void Sample(double time, double horizon, Span<double> readings)
    {
        double exposure = rate * time + ageing.HazardSinceZero(time),
            sound = 1 - failedAtStart;
        (readings[0], readings[1]) = (
            sound * Math.Exp(-exposure),
            failedAtStart + sound * Precise.OneMinusExp(exposure)
        );
        if (readings.Length == 2)
            return;
        (readings[2], readings[3]) = (readings[0] == 0 ? 0 : readings[0] * (rate + ageing.Hazard(time)), 0);
    }
}
