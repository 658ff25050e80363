using ReliaLang.Engines.Gates;

namespace ReliaLang.Engines.Dynamics;

/// <summary>What is down in one state: for a lumped group, how many of its items; for a gate, 1 or 0.</summary>
internal sealed class Signals(Module module)
{
    private readonly int lumpCount = module.Lumps.Count;
    private readonly (GateLogic Logic, int[] Inputs)[] gates =
    [
        .. module.Gates.Select(gate => (gate.Logic, gate.Inputs.ToArray())),
    ];

    public int[] Down { get; } = new int[module.SignalCount];

    public bool IsDown(Output output) => Down[output.Signal] > output.Beyond;

    /// <summary>Works out the gates from what <see cref="Down"/> says of the lumped groups.</summary>
    public void UpdateGates()
    {
        int[] down = Down;
        int signal = lumpCount;
        foreach (var (logic, inputs) in gates)
        {
            int inputsDown = 0;
            foreach (int input in inputs)
                inputsDown += down[input];
            down[signal++] = logic.IsDown(inputsDown) ? 1 : 0;
        }
    }
}
