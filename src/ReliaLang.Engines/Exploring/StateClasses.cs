using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// Sorts states by which outputs are down, since that is all that the rest of the plant can see of them.
/// </summary>
internal sealed class StateClasses(Module module)
{
    private const int WordBits = 64;

    private readonly Dictionary<SequenceKey, int> numbers = [];
    private readonly long[] signature = new long[module.Outputs.Count / WordBits + 1];
    private readonly int width = module.Outputs.Count + (module.Watches ? 1 : 0);

    /// <summary>For each class, which outputs are down.</summary>
    public List<bool[]> Found { get; } = [];

    /// <summary>The class of a settled state.</summary>
    public int Classify(ModuleDynamics dynamics)
    {
        Array.Clear(signature);
        int outputs = module.Outputs.Count;
        for (int output = 0; output < outputs; output++)
        {
            if (dynamics.State.Signals.IsDown(module.Outputs[output]))
                Mark(output);
        }
        if (module.Watches && dynamics.State.IsDegraded)
            Mark(outputs);
        return NumberOfSignature();
    }

    /// <summary>The class in which no output is down, as is every state of a first passage.</summary>
    public int Alive() => Number([]);

    public int Number(ReadOnlySpan<bool> outputsDown)
    {
        Array.Clear(signature);
        for (int output = 0; output < outputsDown.Length; output++)
        {
            if (outputsDown[output])
                Mark(output);
        }
        return NumberOfSignature();
    }

    private int NumberOfSignature()
    {
        if (numbers.TryGetValue(new SequenceKey(signature), out int known))
            return known;
        numbers[new SequenceKey([.. signature])] = Found.Count;
        Found.Add([.. Enumerable.Range(0, width).Select(IsMarked)]);
        return Found.Count - 1;
    }

    private void Mark(int output) => signature[output / WordBits] |= 1L << (output % WordBits);

    private bool IsMarked(int output) => (signature[output / WordBits] >> (output % WordBits) & 1) != 0;
}
