using Xunit.Abstractions;

namespace ReliaLang.Tests.Simulation;

/// <summary>How one simulated figure did.</summary>
/// <param name="Intervals">How far off it is, in half-widths.</param>
internal sealed record Trial(double Intervals, bool Warns, string Story)
{
    public static Trial Of(RunResult run, string name, double exact, string story)
    {
        var found = run[name];
        double off = Math.Abs(found.Number - exact);
        return new Trial(
            off <= 1e-6 * exact ? 0 : off / (found.Error ?? 0),
            run.Diagnostics.Any(each => each.Code == "REL0357"),
            $"{found.Number} ± {found.Error}, not {exact}\n{story}"
        );
    }
}

/// <summary>Judges many trials together. Those that warn count as well, so that a warning is no way out.</summary>
internal static class Coverage
{
    /// <param name="leastHeld">The share of all the intervals that must hold the exact answer.</param>
    /// <param name="mostWarning">The share that may warn.</param>
    /// <returns>The share that holds it.</returns>
    public static double Check(List<Trial> trials, double leastHeld, double mostWarning, ITestOutputHelper log)
    {
        double Share(Func<Trial, bool> test) => trials.Count(test) / (double)trials.Count;
        double held = Share(each => each.Intervals <= 1);
        double warning = Share(each => each.Warns);
        double silentMisses = Share(each => each.Intervals > 1 && !each.Warns);
        var far = trials.FindAll(each => each.Intervals > 3 && !each.Warns);
        log.WriteLine(
            $"Of {trials.Count} intervals, {held:P1} hold, {warning:P1} warn, {silentMisses:P1} miss in silence."
        );
        log.WriteLine(string.Join('\n', far.Select(each => each.Story)));

        Assert.InRange(held, leastHeld, 1);
        Assert.InRange(warning, 0, mostWarning);
        Assert.InRange(silentMisses, 0, 0.09);

        // Weighted samples have a long tail, so a short run is now and then far off. A wrong rule would be so often.
        Assert.InRange(far.Count, 0, trials.Count / 80);
        return held;
    }
}
