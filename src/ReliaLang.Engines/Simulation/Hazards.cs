using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// The activities of one history that come at a hazard: their constant rates, and the ageing of their items.
/// </summary>
internal sealed class Hazards
{
    private const int NoWear = -1;

    private readonly ModuleState state;
    private readonly Activity[] activities;
    private readonly RandomChooser chooser;

    /// <summary>For each activity, and for each item, its place among <see cref="Wears"/>.</summary>
    private readonly int[] wearOfActivity;
    private readonly int[] wearOfItem;
    private readonly Timers? wearOut;
    private readonly List<int> changed = [];

    /// <param name="isBiased">
    /// If not, each ageing item keeps the time of its next failure, and is left alone till then.
    /// </param>
    public Hazards(ModuleDynamics dynamics, RandomChooser chooser, bool isBiased)
    {
        state = dynamics.State;
        activities = dynamics.Activities;
        this.chooser = chooser;
        int count = Array.FindLastIndex(activities, activity => activity.Duration is null) + 1;
        Rates = new SumTree(count);
        Possible = isBiased && count > FailureSampler.MostWeighedOneByOne ? new SumTree(count) : null;

        WearActivities =
        [
            .. Enumerable.Range(0, count).Where(index => activities[index].AgeingLump != Activity.NoAgeing),
        ];
        Wears = Array.ConvertAll(WearActivities, index => new Wear(
            state.Lumps[activities[index].AgeingLump].Behaviour.Ageing!
        ));
        wearOfActivity = [.. activities.Select(_ => NoWear)];
        wearOfItem = [.. state.Lumps.Select(_ => NoWear)];
        foreach (var (wear, index) in WearActivities.Index())
        {
            wearOfActivity[index] = wear;
            wearOfItem[activities[index].AgeingLump] = wear;
        }
        wearOut = isBiased ? null : new Timers(Wears.Length);
    }

    /// <summary>By the activities' indexes.</summary>
    public SumTree Rates { get; }

    /// <summary>1 for each of those that is not 0; null unless there are many, and some will be favoured.</summary>
    public SumTree? Possible { get; }

    public Wear[] Wears { get; }

    public int[] WearActivities { get; }

    /// <summary>The first ageing item to fail, in a history that is not biased.</summary>
    public (double Time, int Wear) FirstWornOut => wearOut!.First;

    /// <summary>Makes every item new, at time 0.</summary>
    public void Clear()
    {
        for (int wear = 0; wear < Wears.Length; wear++)
        {
            Wears[wear].Renew(0);
            changed.Add(wear);
        }
    }

    public void CopyFrom(Hazards other) => other.Wears.CopyTo(Wears, 0);

    public void Renew(int item, double now)
    {
        Wears[wearOfItem[item]].Renew(now);
        changed.Add(wearOfItem[item]);
    }

    /// <summary>Looks at an activity whose intensity may have changed.</summary>
    public void Review(int index, double now)
    {
        var activity = activities[index];
        double intensity = activity.Intensity();
        double rate = activity.Rate == 0 ? 0 : activity.Rate * intensity;
        Rates.Set(index, rate);
        Possible?.Set(index, rate > 0 ? 1 : 0);

        int wear = wearOfActivity[index];
        if (wear != NoWear && Wears[wear].Set(now, intensity, AgeingSpeed(activity.AgeingLump)))
            changed.Add(wear);
    }

    /// <summary>Draws anew when each changed item will fail, in an order that depends on nothing earlier.</summary>
    public void Schedule(double now)
    {
        if (changed.Count == 0)
            return;
        changed.Sort();
        for (int place = 0; place < changed.Count && wearOut is not null; place++)
        {
            int wear = changed[place];
            if (place > 0 && wear == changed[place - 1])
                continue;
            if (wearOut.IsSet(wear))
                wearOut.Remove(wear);
            if (Wears[wear].Intensity > 0)
                wearOut.Add(wear, now + Wears[wear].TimeToReach(now, chooser.Exponential()));
        }
        changed.Clear();
    }

    private double AgeingSpeed(int item)
    {
        if (!state.Lumps[item].Behaviour.AgesOnlyRunning)
            return 1;
        return state.Up(item) > 0 ? state.Exposures[item].AgeingSpeed : 0;
    }
}
