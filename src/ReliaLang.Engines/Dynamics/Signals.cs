using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>
/// What is down in one state: for a lumped group, how many of its items; for a gate, 1 or 0. A change visits only the
/// gates that it reaches.
/// </summary>
internal sealed class Signals
{
    /// <summary>In a truth table, for a gate that must look at its inputs one by one.</summary>
    private const byte Ask = 2;

    private readonly Module module;
    private readonly Lists<int> parents;

    /// <summary>The truth table of each gate in turn, by the number of its inputs that are down.</summary>
    private readonly byte[] tables;

    /// <summary>For each gate, its present row in <see cref="tables"/>.</summary>
    private readonly int[] rows;

    /// <summary>Gates that may have turned, the lowest first, so that each is worked out after its inputs.</summary>
    private readonly PriorityQueue<int, int> stale = new();

    public Signals(Module module)
    {
        this.module = module;
        Down = new int[module.SignalCount];
        rows = new int[module.SignalCount];
        var links = new List<(int Input, int Gate)>();
        var truths = new List<byte>();
        for (int signal = module.Lumps.Count; signal < Down.Length; signal++)
        {
            var gate = module.GateOf(signal);
            rows[signal] = truths.Count;
            int mostDown = 0;
            foreach (int input in gate.Inputs.AsSpan())
            {
                links.Add((input, signal));
                rows[signal] += Down[input];
                mostDown += input < module.Lumps.Count ? module.Lumps[input].Count : 1;
            }
            for (int inputsDown = 0; inputsDown <= mostDown; inputsDown++)
                truths.Add(gate.Logic.CountsInputs ? Convert.ToByte(gate.Logic.IsDown(inputsDown)) : Ask);
            Down[signal] = gate.Logic.CountsInputs ? truths[rows[signal]] : Asked(signal);
        }
        tables = [.. truths];
        parents = new Lists<int>(Down.Length, links);
    }

    public int[] Down { get; }

    public bool IsDown(Output output) => Down[output.Signal] > output.Beyond;

    /// <summary>The gates that read a signal.</summary>
    public ReadOnlySpan<int> ParentsOf(int signal) => parents[signal];

    /// <summary>
    /// Says how many items of a lumped group are down. The gates follow at <see cref="UpdateGates"/>.
    /// </summary>
    public void Set(int signal, int down)
    {
        int change = down - Down[signal];
        if (change == 0)
            return;
        Down[signal] = down;
        foreach (int gate in parents[signal])
        {
            rows[gate] += change;
            if (tables[rows[gate]] != Down[gate])
                stale.Enqueue(gate, gate);
        }
    }

    /// <summary>Whether a change in how many items of a lumped group are down might turn a gate.</summary>
    public bool MayTurn(int lump, int change)
    {
        int previous = -1;
        foreach (int gate in parents[lump])
        {
            // A gate that lists the group twice moves further.
            if (gate == previous || tables[rows[gate] + change] != Down[gate])
                return true;
            previous = gate;
        }
        return false;
    }

    /// <param name="turned">Gets the gates that change.</param>
    public void UpdateGates(IndexSet? turned = null)
    {
        while (stale.Count > 0)
        {
            int gate = stale.Dequeue();
            // A gate is queued once for each input that has changed.
            if (stale.TryPeek(out int next, out _) && next == gate)
                continue;
            int down = tables[rows[gate]] == Ask ? Asked(gate) : tables[rows[gate]];
            if (down == Down[gate])
                continue;
            turned?.Add(gate);
            Set(gate, down);
        }
    }

    private int Asked(int signal)
    {
        var (logic, inputs) = module.GateOf(signal);
        return logic.IsDown(inputs.AsSpan(), Down) ? 1 : 0;
    }
}
