namespace ReliaLang.Tests.Oracle;

/// <summary>
/// Measures a node with one state for each situation that it can reach.
/// It shares no code with the product, and must stay that way to be worth comparing with.
/// </summary>
internal sealed class NaiveSolver(Layout layout, string target, string? within = null, int holdStages = 1)
{
    private readonly Chain chain = new(
        new Rules(layout, new Scope(layout, layout[within ?? target], layout[target]), holdStages),
        layout[target]
    );

    public int States => chain.Count;

    public bool HasSteadyState => Schedule.IsEmpty && !chain.Rules.WearingItems.Any();

    /// <summary>Whether maintenance makes the rates repeat, which it does if it renews all that ages.</summary>
    public bool IsPeriodic =>
        !Schedule.IsEmpty
        && chain.Rules.WearingItems.All(item => Schedule.PlansFor(item).Any(plan => plan.Effect == Effect.Renew));

    public Schedule Schedule => chain.Rules.Schedule;

    public Timeline Life() => Timeline.FromStart(chain, isMission: false);

    public Timeline Mission() => Timeline.FromStart(chain, isMission: true);

    /// <summary>The mean of a function of what the target delivers.</summary>
    /// <param name="hour">Null for the steady state.</param>
    public double Delivered(int? hour, Func<double, double> function) =>
        (hour is null ? Limit() : Life().AdvanceTo(hour.Value).Chances)
            .Select(
                (chance, state) =>
                    chance == 0
                        ? 0
                        : chance * function(chain.Delivered(state, hour is null ? 0 : Schedule.OutAt(hour.Value)))
            )
            .Sum();

    private double[] Limit()
    {
        var rates = Elimination.NoRates(States);
        foreach (var move in chain.Between(0))
            rates[move.From][move.To] += move.Size;

        return new Elimination(rates, chain.Start(), new double[States]).Limit();
    }

    public (double Up, double Down, double Degraded, double Frequency) SteadyState()
    {
        var limit = Limit();
        var settled = new Timeline(chain, isMission: false, 0, limit);
        return (
            limit.Where((_, state) => !chain.IsDown(state, 0)).Sum(),
            settled.Unavailability,
            settled.Degraded,
            settled.Frequency
        );
    }

    public double Mttf() => HasSteadyState ? ConstantRateMttf() : PeriodicMttf();

    private double ConstantRateMttf()
    {
        var lost = States;
        var rates = Elimination.NoRates(States + 1);
        foreach (var move in chain.Between(0))
            rates[move.From][move.Loses ? lost : move.To] += move.Size;

        return new Elimination(rates, [.. Mission().Chances, 0], [.. Enumerable.Repeat(1.0, States + 1)]).MeanTimeTo(
            lost
        );
    }

    // One period is one step of a discrete chain, and its chances serve as rates.
    private double PeriodicMttf()
    {
        var lost = States;
        var settled = Mission().AdvanceTo(Schedule.Settled);
        var steps = Elimination.NoRates(States + 1);
        var survivedTimes = new double[States + 1];
        for (var state = 0; state < States; state++)
        {
            var certain = new double[States];
            certain[state] = 1;
            var period = new Timeline(chain, isMission: true, Schedule.Settled, certain).AdvanceTo(
                Schedule.Settled + Schedule.Period
            );
            steps[state] = [.. period.Chances, period.Lost];
            survivedTimes[state] = period.SurvivedTime;
        }
        return settled.SurvivedTime + new Elimination(steps, [.. settled.Chances, 0], survivedTimes).MeanTimeTo(lost);
    }
}
