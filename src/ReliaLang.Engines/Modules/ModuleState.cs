using System.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Modules;

/// <summary>What follows from one state of a module: what is down, what runs, what waits and what is stopped.</summary>
internal sealed class ModuleState(Module module)
{
    private readonly Slot[] slots = module.Slots;
    private readonly int[] crewsFree = new int[module.CrewSizes.Length];

    /// <summary>For a slot, how many of its items are down; for a gate, 1 if it is down.</summary>
    public int[] Down { get; } = new int[module.Slots.Length + module.Gates.Length];

    /// <summary>What multiplies the hazard of a slot's items.</summary>
    public double[] Factor { get; } = new double[module.Slots.Length];

    /// <summary>In a lump that stands directly in a standby block: how many of its items are spares, and their further factor.</summary>
    public (int Count, double Factor)[] Spares { get; } = new (int, double)[module.Slots.Length];

    public bool[] IsStopped { get; } = new bool[module.Slots.Length];

    /// <summary>For each standby block and member, how many of its items run.</summary>
    public int[][] Running { get; } = [.. module.Standbys.Select(block => new int[block.Members.Length])];

    public int[] InRepair { get; } = new int[module.Slots.Length];

    /// <summary>Which slots are out while some plans are.</summary>
    public static bool[] Away(Module module, BigInteger plans) =>
        [.. module.Slots.Select(slot => Array.Exists(slot.Plans, plan => !((plans >> plan) & 1).IsZero))];

    public static int Failed(Slot slot, int[] fields)
    {
        if (slot.Chain is { } chain)
            return chain.Down[fields[slot.Revealed]] ? 1 : 0;
        int failed = 0;
        for (int field = slot.Revealed, end = field + slot.Fields; field < end; field++)
            failed += fields[field];
        return failed;
    }

    public bool IsDown(Output output) => Down[output.Signal] > output.Beyond;

    public int Up(int signal) => (signal < slots.Length ? slots[signal].Count : 1) - Down[signal];

    public void FindDown(int[] fields, bool[] away)
    {
        int[] down = Down;
        for (int slot = 0; slot < slots.Length; slot++)
            down[slot] = away[slot] ? slots[slot].Count : Failed(slots[slot], fields);
        FindGatesDown();
    }

    /// <summary>Works out the gates from what <see cref="Down"/> says of the slots.</summary>
    public void FindGatesDown()
    {
        var (down, signal) = (Down, slots.Length);
        foreach (var gate in module.Gates)
        {
            int count = 0;
            foreach (int child in gate.Children)
                count += down[child];
            down[signal++] =
                gate.Kind == NodeKind.AtLeast ? (count >= gate.Threshold ? 1 : 0)
                : gate.Kind == NodeKind.Xor ? count & 1
                : 1 - count;
        }
    }

    /// <summary>Applies the standby and stop rules to what <see cref="FindDown"/> found.</summary>
    public void FindLoads()
    {
        Array.Fill(Factor, 1);
        if (module.Standbys.Length > 0)
            Array.Clear(Spares);
        if (module.Stops.Length > 0)
            Array.Clear(IsStopped);
        for (int index = 0; index < module.Standbys.Length; index++)
            AssignSpares(module.Standbys[index], Running[index]);
        foreach (var stop in module.Stops)
        {
            if (Down[stop.Signal] == 0)
                continue;
            foreach (int slot in stop.Under)
                (IsStopped[slot], Factor[slot]) = (true, 0);
        }
    }

    public void FindRepairs(int[] fields, bool[] away)
    {
        module.CrewSizes.CopyTo(crewsFree, 0);
        foreach (int slot in module.RepairOrder)
        {
            int served = away[slot] ? 0 : fields[slots[slot].Revealed];
            if (served > 0)
            {
                foreach (int crew in slots[slot].Crews)
                    served = Math.Min(served, crewsFree[crew]);
                foreach (int crew in slots[slot].Crews)
                    crewsFree[crew] -= served;
            }
            InRepair[slot] = served;
        }
    }

    private void AssignSpares(Standby block, int[] running)
    {
        int wanted = block.Needed;
        for (int place = 0; place < block.Members.Length; place++)
        {
            int member = block.Members[place],
                up = Up(member);
            wanted -= running[place] = Math.Min(up, wanted);
            if (up == running[place])
                continue;
            if (member < slots.Length && slots[member].Count > 1)
                Spares[member] = (up - running[place], block.SpareFactor);
            else
                foreach (int slot in block.Under[place])
                    Factor[slot] *= block.SpareFactor;
        }
    }
}
