using ReliaLang.Engines.Diagrams;

namespace ReliaLang.Engines.Gates;

/// <summary>
/// When a gate is down. It may depend only on how many of its inputs are, because like inputs are counted together.
/// </summary>
internal abstract record GateLogic
{
    /// <summary>Whether one more input going down can never bring the gate back up.</summary>
    public virtual bool IsCoherent => false;

    public abstract bool IsDown(int inputsDown);

    /// <summary>What a drawing writes on the gate.</summary>
    public abstract string Caption(int inputs);

    /// <summary>The gate as a formula over literals. An override is only a shorter way to write the same.</summary>
    public virtual int Encode(Logic formula, int[] inputs)
    {
        var counts = new List<int>();
        for (int count = 0; count <= inputs.Length; count++)
        {
            if (!IsDown(count))
                continue;
            int atLeast = formula.AtLeast(count, inputs);
            int atMost = formula.AtLeast(count + 1, inputs) ^ 1;
            counts.Add(formula.And([atLeast, atMost]));
        }
        return formula.AtLeast(1, [.. counts]);
    }
}
