using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// A chain can hold an age only as the time since a date that renewed it. This gives each ageing group its clock, and
/// notices when an age would come apart from it.
/// </summary>
internal sealed class AgeClocks
{
    private readonly ModuleState state;
    private readonly int[] clockOf;
    private readonly int[] ageingOnlyInService;

    public AgeClocks(ModuleState state)
    {
        this.state = state;
        var clocks = Array.ConvertAll(state.Lumps, lump =>
            lump.Behaviour.Ageing is { } ageing ? new Clock(ageing, lump.RenewedBy) : null
        );
        Clocks = [.. clocks.OfType<Clock>().Distinct()];
        var numbers = Clocks.Index().ToDictionary(each => each.Item, each => each.Index);
        clockOf = Array.ConvertAll(clocks, clock => clock is null ? -1 : numbers[clock]);
        ageingOnlyInService = [.. Enumerable.Range(0, clocks.Length).Where(AgesOnlyRunning)];
    }

    public Clock[] Clocks { get; }

    public int ClockOf(int lump) => clockOf[lump];

    public Refusal? ObstacleInState()
    {
        foreach (int lump in ageingOnlyInService)
        {
            if (state.IsIdle(lump))
                return new Refusal(RefusalKind.AgeDependsOnRunning);
        }
        return null;
    }

    public Refusal? ObstacleAfter(EventKind kind)
    {
        if (state.Renewed.Count > 0 && kind != EventKind.Date)
            return new Refusal(RefusalKind.RepairResetsAge);
        foreach (int lump in state.Restored)
        {
            // Its age stood still while it was down.
            if (AgesOnlyRunning(lump) && !state.Renewed.Contains(lump))
                return new Refusal(RefusalKind.AgeDependsOnRunning);
        }
        return null;
    }

    private bool AgesOnlyRunning(int lump) =>
        state.Lumps[lump].Behaviour is { Ageing: not null, AgesOnlyRunning: true };
}
