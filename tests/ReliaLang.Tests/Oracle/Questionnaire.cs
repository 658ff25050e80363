namespace ReliaLang.Tests.Oracle;

/// <summary>Asks every measure that applies to a node, and answers it with the naive solver.</summary>
internal static class Questionnaire
{
    // The first lies on many of the random maintenance dates, and the others on none.
    private static readonly int[] Instants = [600, 617, 937];

    // This mttf takes one integration for each state.
    private const int MostStatesForPeriodicMttf = 16;

    public static List<Question> About(
        Layout layout,
        string target,
        string? within,
        string namePrefix,
        int holdStages = 1
    )
    {
        var solver = new NaiveSolver(layout, target, within, holdStages);
        var scope = within is null ? "" : $", within: {within}";
        return
        [
            .. OverTime(solver)
                .Concat(InTheLongRun(solver))
                .Select(
                    (asked, i) =>
                        new Question(
                            $"{namePrefix}{i + 1}",
                            $"{asked.Measure}({target}{asked.Time}{scope})",
                            asked.Answer
                        )
                ),
        ];
    }

    public static IEnumerable<Question> AboutCapacity(Layout layout, string target, int holdStages)
    {
        const double Demand = 20;
        var solver = new NaiveSolver(layout, target, null, holdStages);
        foreach (int? hour in solver.HasSteadyState ? [617, null] : new int?[] { 617 })
        {
            string time = hour is null ? "" : $", at: {hour} h";
            yield return new($"mean{hour}", $"capacity({target}{time})", solver.Delivered(hour, level => level));
            yield return new(
                $"missing{hour}",
                $"shortfall({target}, demand: {Demand}{time}).mean",
                solver.Delivered(hour, level => Math.Max(0, Demand - level))
            );
        }

        var lacking = new Fault("lacking", Gate.ShortOf, [target]) { Demand = Demand };
        var both = new Fault("both", Gate.Or, [layout.Plant.Top, "lacking"]);
        var wider = new Layout(
            layout.Plant with
            {
                Top = "both",
                Structure = [.. layout.Plant.Structure, lacking, both],
            }
        );
        double downTime = new NaiveSolver(wider, "lacking", null, holdStages).Life().AdvanceTo(Instants[^1]).DownTime;
        yield return new(
            "lacking",
            $"shortfall({target}, demand: {Demand}, to: {Instants[^1]} h).probability",
            downTime / Instants[^1]
        );
    }

    private static IEnumerable<(string Measure, string Time, double Answer)> OverTime(NaiveSolver solver)
    {
        var (life, mission) = (solver.Life(), solver.Mission());
        var (first, last) = (Instants[0], Instants[^1]);
        var downTimeAtFirst = life.AdvanceTo(first).DownTime;
        foreach (var hour in Instants)
        {
            life.AdvanceTo(hour);
            yield return ("unavailability", $", at: {hour} h", life.Unavailability);
            yield return ("unreliability", $", at: {hour} h", mission.AdvanceTo(hour).Lost);
        }

        yield return ("degraded", $", at: {last} h", life.Degraded);
        yield return ("failure_frequency", $", at: {last} h", life.Frequency);
        yield return ("unavailability", $", to: {last} h", life.DownTime / last);
        yield return ("degraded", $", to: {last} h", life.DegradedTime / last);
        yield return ("expected_failures", $", to: {last} h", life.Failures);

        // A difference keeps its digits only while it is a fair share of the whole.
        var laterDownTime = life.DownTime - downTimeAtFirst;
        if (laterDownTime > 1e-3 * life.DownTime)
            yield return ("unavailability", $", from: {first} h, to: {last} h", laterDownTime / (last - first));
    }

    private static IEnumerable<(string Measure, string Time, double Answer)> InTheLongRun(NaiveSolver solver)
    {
        if (solver.HasSteadyState || (solver.IsPeriodic && solver.States <= MostStatesForPeriodicMttf))
            yield return ("mttf", "", solver.Mttf());
        if (!solver.HasSteadyState)
            yield break;

        var steady = solver.SteadyState();
        yield return ("unavailability", "", steady.Down);
        yield return ("degraded", "", steady.Degraded);
        yield return ("failure_frequency", "", steady.Frequency);
        if (steady.Frequency == 0)
            yield break;

        yield return ("mut", "", steady.Up / steady.Frequency);
        yield return ("mdt", "", steady.Down / steady.Frequency);
    }
}
