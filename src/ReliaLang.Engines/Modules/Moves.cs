using System.Numerics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Modules;

/// <summary>Receives a move while the cursor stands on its target. Clock −1 is a constant rate.</summary>
internal interface IMoveSink
{
    void Move(int clock, double rate);
}

/// <summary>The ways out of a state: failures, common causes, repairs, and what maintenance does.</summary>
internal sealed class Moves
{
    private readonly Module module;
    private readonly Cursor cursor;
    private readonly IMoveSink sink;
    private readonly SpareStarts starts;
    private readonly (double Rate, int Clock, (int Field, double Share)[] Kinds)[] failures;
    private readonly (int[] Slots, (double Coverage, double Share)[] Kinds, double Rate)[] groups;
    private bool[] away = [];

    public Moves(Module module, Cursor cursor, IMoveSink sink)
    {
        (this.module, this.cursor, this.sink) = (module, cursor, sink);
        (State, starts) = (new ModuleState(module), new SpareStarts(module, cursor));
        Clocks = [.. module.Slots.Select(ClockOf).OfType<Clock>().Distinct()];
        failures =
        [
            .. module.Slots.Select(slot =>
                (
                    slot.Behaviour.Rate * (slot.Group < 0 ? 1 : module.Groups[slot.Group][0]),
                    Array.IndexOf(Clocks, ClockOf(slot)),
                    Kinds(slot.Behaviour.Detected, slot.HiddenKinds)
                        .Select(kind => (slot.FieldFor(kind.Coverage), kind.Share))
                        .ToArray()
                )
            ),
        ];
        groups =
        [
            .. Enumerable
                .Range(0, module.Groups.Length)
                .Select(group =>
                {
                    int[] members =
                    [
                        .. Enumerable.Range(0, module.Slots.Length).Where(slot => module.Slots[slot].Group == group),
                    ];
                    var behaviour = module.Slots[members[0]].Behaviour;
                    return (
                        members,
                        Kinds(
                            behaviour.Detected,
                            [.. members.SelectMany(slot => module.Slots[slot].HiddenKinds).Distinct().Order()]
                        ),
                        behaviour.Rate
                    );
                }),
        ];
    }

    public ModuleState State { get; }

    public Clock[] Clocks { get; }

    /// <summary>The rate of all shared events that hit one given set of members, while some others cannot be hit.</summary>
    public static double HitRate(ReadOnlySpan<double> eventRates, int hit, int unreachable, int leastSize)
    {
        double rate = 0;
        for (int size = Math.Max(hit, leastSize); size <= hit + unreachable; size++)
        {
            if (eventRates[size - 1] > 0)
                rate += eventRates[size - 1] * Precise.Binomial(unreachable, size - hit);
        }
        return rate;
    }

    /// <summary>Works out <see cref="State"/> for the cursor's state.</summary>
    public void Enter(bool[] slotsAway)
    {
        away = slotsAway;
        State.FindDown(cursor.Fields, away);
        State.FindLoads();
        starts.Remember(State);
    }

    public void ListTransitions()
    {
        for (int slot = 0; slot < module.Slots.Length; slot++)
        {
            if (module.Slots[slot].Chain is { } chain)
                ListChainMoves(module.Slots[slot].Revealed, chain);
            else
                ListOwnFailures(slot);
        }
        for (int group = 0; group < groups.Length; group++)
            ListSharedFailures(group);

        State.FindRepairs(cursor.Fields, away);
        foreach (int slot in module.RepairOrder)
        {
            if (State.InRepair[slot] == 0)
                continue;
            double rate = RepairRate(module.Slots[slot].Behaviour);
            cursor.Add(module.Slots[slot].Revealed, -1);
            if (rate > 0)
                sink.Move(-1, State.InRepair[slot] * rate);
            cursor.Add(module.Slots[slot].Revealed, 1);
        }
    }

    /// <summary>Moves the cursor across a maintenance date, up to the point where spares are called.</summary>
    public void ApplyEffects(MaintenanceEvent occasion)
    {
        starts.ExcuseReturning(State);
        foreach (var slot in module.Slots)
        {
            var plans = slot
                .Plans.Where(plan => !((occasion.Ending >> plan) & 1).IsZero)
                .Select(plan => module.Plans[plan])
                .ToList();
            if (plans.Count == 0)
                continue;
            int failed = ModuleState.Failed(slot, cursor.Fields);
            foreach (var plan in plans)
                Apply(plan, slot, cursor);
            bool keptItsAge =
                ModuleState.Failed(slot, cursor.Fields) < failed && !plans.Exists(plan => plan.Effect == Effect.Renew);
            if (keptItsAge && HasOwnClock(slot.Behaviour))
                throw OwnClock();
        }
    }

    /// <summary>What one plan does to one slot's faults. Plans at one date may be applied in any order.</summary>
    public static void Apply(MaintenancePlan plan, Slot slot, Cursor cursor)
    {
        for (int kind = 0; kind < slot.HiddenKinds.Length && slot.HiddenKinds[kind] <= plan.Coverage; kind++)
        {
            cursor.Add(slot.Revealed, cursor.Fields[slot.Revealed + 1 + kind]);
            cursor.Set(slot.Revealed + 1 + kind, 0);
        }
        if (plan.Effect != Effect.Test || slot.Behaviour.Repair is null)
            cursor.Set(slot.Revealed, 0);
    }

    /// <summary>Whatever runs at time 0 needs no start.</summary>
    public void CallSpares(MaintenanceEvent occasion, bool[] slotsAway, Action<double> outcome)
    {
        if (occasion.IsAtTimeZero)
            outcome(1);
        else
            starts.Branch(slotsAway, 1, outcome);
    }

    private static bool HasOwnClock(Behaviour behaviour) => behaviour is { Ageing: not null, AgesOnlyRunning: true };

    private static RefusalException OwnClock() => new(RefusalKind.AgeDependsOnRunning);

    private static double RepairRate(Behaviour behaviour) =>
        behaviour switch
        {
            { Ageing: not null, RepairRenews: true } => throw new RefusalException(RefusalKind.RepairResetsAge),
            { Ageing: not null, AgesOnlyRunning: true } => throw OwnClock(),
            { Repair: ExponentialDistribution law } => law.Rate,
            _ => throw new RefusalException(RefusalKind.RepairNotExponential),
        };

    private static (double Coverage, double Share)[] Kinds(double detected, double[] hidden) =>
        [
            .. hidden
                .Select(
                    (coverage, kind) =>
                        (Coverage: coverage, Share: (1 - detected) * (coverage - (kind == 0 ? 0 : hidden[kind - 1])))
                )
                .Prepend((Coverage: 0, Share: detected))
                .Where(kind => kind.Share > 0),
        ];

    private Clock? ClockOf(Slot slot) =>
        slot.Behaviour.Ageing is not { } law
            ? null
            : new Clock(
                law,
                slot.Plans.Where(plan => module.Plans[plan].Effect == Effect.Renew)
                    .Aggregate(BigInteger.Zero, (set, plan) => set | (BigInteger.One << plan))
            );

    private void ListChainMoves(int field, HandChain chain)
    {
        int state = cursor.Fields[field];
        foreach (var move in chain.From(state))
        {
            cursor.Set(field, move.To);
            sink.Move(-1, move.Rate);
        }
        cursor.Set(field, state);
    }

    private void ListOwnFailures(int slot)
    {
        int up = State.Up(slot);
        var (spares, spareFactor) = State.Spares[slot];
        double factor = State.Factor[slot];
        if (
            failures[slot].Clock >= 0
            && HasOwnClock(module.Slots[slot].Behaviour)
            && (away[slot] || (up > 0 && factor != 1) || (spares > 0 && spareFactor != 1))
        )
        {
            throw OwnClock();
        }
        if (up == 0)
            return;
        if (!starts.CanFail)
        {
            Fail(slot, factor * (up - spares + spares * spareFactor));
            return;
        }
        Fail(slot, factor * spares * spareFactor);
        starts.LoseRunning(slot, 1);
        Fail(slot, factor * (up - spares));
        starts.LoseRunning(slot, -1);
    }

    private void Fail(int slot, double load)
    {
        if (load == 0)
            return;
        var (rate, clock, kinds) = failures[slot];
        foreach (var (field, share) in kinds)
        {
            cursor.Add(field, 1);
            if (rate > 0)
                AfterFailure(-1, load * share * rate);
            if (clock >= 0)
                AfterFailure(clock, load * share);
            cursor.Add(field, -1);
        }
    }

    private void AfterFailure(int clock, double rate)
    {
        if (starts.CanFail)
            BranchOnStarts(clock, rate);
        else
            sink.Move(clock, rate);
    }

    private void BranchOnStarts(int clock, double rate) => starts.Branch(away, rate, share => sink.Move(clock, share));

    private void ListSharedFailures(int group)
    {
        var (members, kinds, rate) = groups[group];
        if (rate == 0)
            return;
        // Only a spare's start tells a lump's running items from its waiting ones.
        var exposed = members
            .Where(slot => !State.IsStopped[slot])
            .SelectMany(slot =>
            {
                int spares = starts.CanFail ? State.Spares[slot].Count : 0;
                return new[]
                {
                    (Slot: slot, Count: State.Up(slot) - spares, Runs: true),
                    (Slot: slot, Count: spares, Runs: false),
                };
            })
            .Where(part => part.Count > 0)
            .ToArray();
        int total = exposed.Sum(part => part.Count);
        double[] shares = module.Groups[group];
        double[] rates =
        [
            0,
            .. Enumerable.Range(1, total).Select(hit => rate * HitRate(shares, hit, shares.Length - total, 2)),
        ];
        int least = Array.FindIndex(rates, value => value > 0),
            most = Array.FindLastIndex(rates, value => value > 0);

        void Choose(int index, int hit, int left, double ways, double coverage)
        {
            if (hit + left < least || hit > most)
                return;
            if (index == exposed.Length)
            {
                if (rates[hit] > 0)
                    AfterFailure(-1, ways * rates[hit]);
                return;
            }
            var (slot, count, runs) = exposed[index];
            int field = module.Slots[slot].FieldFor(coverage);
            for (int taken = Math.Max(0, least - hit - left + count); taken <= count; taken++)
            {
                cursor.Add(field, taken);
                if (runs)
                    starts.LoseRunning(slot, taken);
                Choose(index + 1, hit + taken, left - count, ways * Precise.Binomial(count, taken), coverage);
                if (runs)
                    starts.LoseRunning(slot, -taken);
                cursor.Add(field, -taken);
            }
        }

        foreach (var (coverage, share) in kinds)
            Choose(0, 0, total, share, coverage);
    }
}
