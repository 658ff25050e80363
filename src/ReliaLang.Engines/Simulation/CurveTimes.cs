using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Simulation;

/// <summary>The times at which a curve is sampled.</summary>
internal static class CurveTimes
{
    private const int Steps = 200;
    private const double Growth = 1.02;

    /// <summary>The earliest peak that is looked for, as a share of the span.</summary>
    private const double Earliest = 1e-7;

    public static bool HasTooManyDates(Plant plant, double to) =>
        plant.Timings.Any(plan => (to - plan.First) / plan.Every >= Limits.SimulatedCurveDates);

    /// <summary>Even steps, and both sides of each date.</summary>
    public static double[] Even(Plant plant, double to)
    {
        List<double> times = [.. Enumerable.Range(0, Steps + 1).Select(step => to * step / Steps)];
        foreach (var plan in plant.Timings)
        {
            for (int round = 0; plan.StartOf(round) <= to; round++)
            {
                double start = plan.StartOf(round);
                foreach (double date in new[] { start, start + plan.Duration }.Where(date => date <= to))
                    times.AddRange([date * (1 - 1e-10), date]);
            }
        }
        return [.. times.Distinct().Order()];
    }

    /// <summary>Items that start new together fail together, in peaks that are as narrow as they are early.</summary>
    public static double[] WithEarlyPeaks(Plant plant, double to)
    {
        var items = plant.Nodes.Select(node => node.Behaviour).OfType<Behaviour>().Distinct().ToList();
        var durations = items.SelectMany(item => new[] { item.Ageing, item.Repair, item.Delay }).OfType<Distribution>();
        double first = Math.Max(
            to * Earliest,
            durations.Select(duration => duration.Quantile(0.5) / 4).DefaultIfEmpty(to).Min()
        );

        var times = new List<double>();
        for (double time = first; time > 0 && time < to; time *= Growth)
            times.Add(time);
        times.AddRange(
            items.Select(item => item.Ageing).OfType<Distribution>().Select(life => life.Quantile(0.5) * (1 + 1e-9))
        );
        return [.. Even(plant, to).Concat(times.Where(time => time > 0 && time < to)).Distinct().Order()];
    }
}
