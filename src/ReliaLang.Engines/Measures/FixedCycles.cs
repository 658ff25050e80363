using System.Numerics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

/// <summary>
/// Items with a fixed life and a fixed repair time keep step for ever, so their steady states are not independent. The
/// long-run mean is then the mean over their common period, with every other module in its own steady state.
/// </summary>
internal sealed class FixedCycles
{
    private readonly Structure structure;
    private readonly List<(int Module, LoneItemSolver Item, int Cycle)> items;
    private readonly Schedule schedule;

    private FixedCycles(SystemSolution solution, int[] cycling, Timing[] cycles)
    {
        structure = solution.Structure;
        schedule = new Schedule(cycles);
        items = [];
        foreach (int module in cycling)
        {
            var item = (LoneItemSolver)solution.Modules[module];
            items.Add((module, item, Array.IndexOf(cycles, item.FixedCycle!.Value)));
        }
    }

    /// <summary>The structure must hold the steady readings of every module.</summary>
    public static double LongRunMean(SystemSolution solution, Reading reading)
    {
        int[] cycling =
        [
            .. Enumerable
                .Range(0, solution.Modules.Count)
                .Where(module => solution.Modules[module].FixedCycle is not null),
        ];
        if (cycling.Length < 2)
            return solution.Structure.Read(reading);

        Timing[] cycles = [.. cycling.Select(module => solution.Modules[module].FixedCycle!.Value).Distinct()];
        double period = Schedule.CommonPeriod(cycles);
        bool hasFewDates = cycles.Sum(cycle => 2 * period / cycle.Every) < Limits.MaintenanceDates;
        if (!hasFewDates || (reading == Reading.Frequency && !solution.Whole.Plant.IsCoherent()))
        {
            solution.Methods |= Methods.TakenAsIndependent;
            return solution.Structure.Read(reading);
        }

        solution.Methods |= Methods.PeriodicSum;
        return new FixedCycles(solution, cycling, cycles).Total(reading, period) / period;
    }

    private double Total(Reading reading, double period)
    {
        double total = 0;
        double now = 0;
        for (int index = 0; !Precise.Coincide(now, period) && now < period; index++)
        {
            Work.Check();
            var (time, date) = schedule[index];
            total += (time - now) * Read(reading, inRepair: date.OutBefore);
            if (reading == Reading.Frequency && !date.Starting.IsZero)
            {
                // As in a simulation, a failure comes before a repair that ends at the same moment.
                double downAfter = Read(Reading.Down, inRepair: date.OutBefore | date.Starting);
                total += downAfter - Read(Reading.Down, inRepair: date.OutBefore);
            }
            now = time;
        }
        return total;
    }

    private double Read(Reading reading, BigInteger inRepair)
    {
        foreach (var (module, item, cycle) in items)
            item.ReadPhase(!(inRepair >> cycle).IsEven, structure.ReadingsOf(module));
        return structure.Read(reading);
    }
}
