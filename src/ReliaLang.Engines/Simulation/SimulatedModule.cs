using System.Numerics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// One history of a module in which no items are lumped: the state that the exact solvers have, with each item's age and
/// remaining repair beside it. The rules for standby, crews, stops and starts are theirs too.
/// </summary>
internal sealed class SimulatedModule
{
    private readonly Module module;
    private readonly Cursor cursor;
    private readonly SpareStarts starts;
    private readonly Schedule schedule;
    private readonly ModuleState probe;
    private readonly bool[] nothingAway;
    private readonly Dictionary<BigInteger, bool[]> outages = [];
    private readonly double[] repairLeft;
    private readonly int[] chosen;
    private bool[] away;
    private int nextDate;

    public SimulatedModule(Module module, Schedule schedule)
    {
        (this.module, this.schedule, cursor, State, probe) = (
            module,
            schedule,
            new Cursor(module),
            new ModuleState(module),
            new ModuleState(module)
        );
        (starts, away, chosen) = (
            new SpareStarts(module, cursor),
            nothingAway = new bool[module.Slots.Length],
            new int[module.Fields]
        );
        (Ages, repairLeft, FailureCounts) = (
            new double[module.Slots.Length],
            new double[module.Slots.Length],
            new int[module.Slots.Length]
        );
    }

    public ModuleState State { get; }

    public double[] Ages { get; }

    public int[] FailureCounts { get; }

    public double Time { get; private set; }

    public double Weight { get; set; }

    /// <summary>Whether unlikely outcomes are drawn more often than they should be, with <see cref="Weight"/> making up for it.</summary>
    public bool IsBiased { get; set; }

    public int Signature { get; private set; }

    /// <summary>Whether anything has failed that was not failed from the start.</summary>
    public bool HasFault => Faults != 0;

    /// <summary>Those items as bits. Beyond 64, several share one.</summary>
    public ulong Faults { get; private set; }

    /// <summary>0 for a true path, and one more for each copy of a copy.</summary>
    public int Depth { get; init; }

    /// <summary>For each depth from 1, the unlikely faults that keep its excursion going. A fault leaves once it is mended.</summary>
    public ulong[] Unlikely { get; } = new ulong[Simulator.Deepest + 1];

    /// <summary>Those that have come since the latest excursion began.</summary>
    public ulong NewlyUnlikely { get; set; }

    /// <summary>Whether the latest spares to be called brought the output down by not starting.</summary>
    public bool FailedToStart { get; private set; }

    public double NextDate => schedule[nextDate].Time;

    public int ChainState(int slot) => cursor.Fields[module.Slots[slot].Revealed];

    public bool IsUp(int slot) => State.Down[slot] == 0;

    public bool IsBeyondRepair(int slot) =>
        !IsUp(slot) && (module.Slots[slot].Behaviour.Repair is null || cursor.Fields[module.Slots[slot].Revealed] == 0);

    /// <summary>How fast an item's age runs.</summary>
    public double AgeingSpeed(int slot) =>
        !module.Slots[slot].Behaviour.AgesOnlyRunning ? 1
        : IsUp(slot) ? State.Factor[slot]
        : 0;

    /// <summary>Whether the output would be down even with nothing out for maintenance.</summary>
    public bool IsFailed() => away == nothingAway ? (Signature & 1) != 0 : IsDown(nothingAway);

    public bool HoldsUnlikely(int depth) => !Unlikely.AsSpan(1, depth).Contains(0UL);

    public void Reset(IEnumerable<int> dead)
    {
        foreach (var slot in module.Slots)
        {
            for (int field = slot.Revealed; field < slot.Revealed + slot.Fields; field++)
                cursor.Set(field, slot.Chain?.Start ?? 0);
        }
        foreach (int slot in dead)
            cursor.Set(module.Slots[slot].Dead, 1);
        Array.Clear(Ages);
        Array.Fill(repairLeft, -1);
        (Time, nextDate, away, IsBiased) = (0, 0, nothingAway, false);
    }

    public void CopyFrom(SimulatedModule other)
    {
        cursor.Load(other.cursor.Words);
        other.Ages.CopyTo(Ages, 0);
        other.Unlikely.CopyTo(Unlikely, 0);
        NewlyUnlikely = other.NewlyUnlikely;
        other.repairLeft.CopyTo(repairLeft, 0);
        (Time, Weight, nextDate, away) = (
            other.Time,
            other.Weight,
            other.nextDate,
            other.away == other.nothingAway ? nothingAway : other.away
        );
    }

    /// <summary>Applies the rules to the state, and draws the length of each repair that has just begun.</summary>
    public void Settle(ref RandomStream random)
    {
        State.FindDown(cursor.Fields, away);
        State.FindLoads();
        State.FindRepairs(cursor.Fields, away);
        starts.Remember(State);
        var (signature, faults, isWatchedFailed) = (0, 0UL, false);
        for (int index = 0; index < module.Slots.Length; index++)
        {
            var slot = module.Slots[index];
            if (slot.Chain is { } chain)
            {
                faults |= ChainState(index) != chain.Start ? 1UL << index : 0;
                continue;
            }
            if (State.Down[index] == 0)
                continue;
            int failed = ModuleState.Failed(slot, cursor.Fields);
            faults |= failed > (slot.Behaviour.Probability > 0 ? cursor.Fields[slot.Dead] : 0) ? 1UL << index : 0;
            isWatchedFailed |= slot.IsWatched && failed > 0;
            if (State.InRepair[index] > 0 && repairLeft[index] < 0 && slot.Behaviour.Repair is { } law)
                repairLeft[index] = Math.Max(
                    0,
                    law.InverseCumulativeHazard((law.Least < 0 ? law.CumulativeHazard(0) : 0) - Math.Log(random.Next()))
                );
        }
        for (int output = 0; output < module.Outputs.Length; output++)
            signature |= State.IsDown(module.Outputs[output]) ? 1 << output : 0;
        (Signature, Faults, NewlyUnlikely) = (
            signature | (isWatchedFailed ? 1 << module.Outputs.Length : 0),
            faults,
            NewlyUnlikely & faults
        );
        foreach (ref ulong lasting in Unlikely.AsSpan())
            lasting &= faults;
    }

    /// <summary>The repair that ends first, and how long it still takes; −1 if there is none.</summary>
    public (int Slot, double Left) NextRepair()
    {
        var next = (Slot: -1, Left: double.PositiveInfinity);
        foreach (int slot in module.RepairOrder)
        {
            if (State.InRepair[slot] > 0 && repairLeft[slot] < next.Left)
                next = (slot, repairLeft[slot]);
        }
        return next;
    }

    public void Pass(double elapsed, double now)
    {
        Time = now;
        for (int slot = 0; slot < Ages.Length; slot++)
        {
            Ages[slot] += AgeingSpeed(slot) * elapsed;
            if (State.InRepair[slot] > 0)
                repairLeft[slot] = Math.Max(0, repairLeft[slot] - elapsed);
        }
    }

    public void Repair(int slot)
    {
        cursor.Set(module.Slots[slot].Revealed, 0);
        repairLeft[slot] = -1;
        if (module.Slots[slot].Behaviour.RepairRenews)
            Ages[slot] = 0;
    }

    public void Move(int slot, int state) => cursor.Set(module.Slots[slot].Revealed, state);

    /// <param name="luck">Uniform from 0 to 1. It decides whether the failure is revealed, and else what coverage finds it.</param>
    public void Fail(int index, double luck)
    {
        var (slot, detected) = (module.Slots[index], module.Slots[index].Behaviour.Detected);
        cursor.Add(slot.FieldFor(luck <= detected ? 0 : (luck - detected) / (1 - detected)), 1);
        FailureCounts[index]++;
    }

    public void CrossDate(ref RandomStream random)
    {
        var occasion = schedule[nextDate++].MaintenanceEvent;
        starts.ExcuseReturning(State);
        for (int index = 0; index < module.Slots.Length; index++)
        {
            var slot = module.Slots[index];
            foreach (int plan in slot.Plans)
            {
                if (((occasion.Ending >> plan) & 1).IsZero)
                    continue;
                Moves.Apply(module.Plans[plan], slot, cursor);
                if (module.Plans[plan].Effect == Effect.Renew)
                    Ages[index] = 0;
                if (cursor.Fields[slot.Revealed] == 0)
                    repairLeft[index] = -1;
            }
        }
        away =
            occasion.OutAfter.IsZero ? nothingAway
            : outages.TryGetValue(occasion.OutAfter, out bool[]? known) ? known
            : outages[occasion.OutAfter] = ModuleState.Away(module, occasion.OutAfter);
        FailedToStart = false;
        if (!occasion.IsAtTimeZero)
            CallSpares(ref random);
    }

    /// <returns>The true chance of the way that the starts went.</returns>
    public double CallSpares(ref RandomStream random)
    {
        double chance = 1;
        if (starts.CanFail)
            (random, chance) = ChooseStarts(random);
        return chance;
    }

    private bool IsDown(bool[] during)
    {
        probe.FindDown(cursor.Fields, during);
        return probe.IsDown(module.Outputs[0]);
    }

    /// <summary>Picks one of the ways the starts can go, in one pass over them.</summary>
    private (RandomStream, double) ChooseStarts(RandomStream random)
    {
        var (total, ratio, chance, wasDown) = (0.0, 1.0, 1.0, IsDown(away));
        starts.Branch(away, 1, probability =>
        {
            double share = IsBiased ? Math.Max(probability, 0.1) : probability;
            if (random.Next() * (total += share) >= share)
                return;
            cursor.Fields.CopyTo(chosen, 0);
            (ratio, chance) = (probability / share, probability);
        });
        for (int field = 0; field < chosen.Length; field++)
            cursor.Set(field, chosen[field]);
        (Weight, FailedToStart) = (IsBiased ? Weight * ratio * total : Weight, !wasDown && IsDown(away));
        return (random, chance);
    }
}
