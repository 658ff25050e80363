using ReliaLang.Engines.Diagrams;

namespace ReliaLang.Engines.Gates;

/// <summary>When a gate is down. For most, that depends only on how many of the inputs are.</summary>
internal abstract record GateLogic
{
    /// <summary>Whether one more input going down can never bring the gate back up.</summary>
    public virtual bool IsCoherent => false;

    /// <summary>If not, like inputs are never counted together.</summary>
    public virtual bool CountsInputs => true;

    /// <summary>Whether <see cref="Encode"/> keeps within the limits.</summary>
    public virtual bool CanBeEncoded => true;

    public abstract bool IsDown(int inputsDown);

    /// <param name="inputs">Places in <paramref name="down"/>, which holds 1 for what is down.</param>
    public virtual bool IsDown(ReadOnlySpan<int> inputs, ReadOnlySpan<int> down)
    {
        int count = 0;
        foreach (int input in inputs)
            count += down[input];
        return IsDown(count);
    }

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
