using ReliaLang.Engines.Diagrams;

namespace ReliaLang.Engines.Gates;

/// <summary>A vote, of which "and", "or" and every block are special cases. With no inputs it is a constant.</summary>
internal sealed record AtLeastGate(int Threshold) : GateLogic
{
    public static AtLeastGate Any { get; } = new(1);

    public override bool IsCoherent => true;

    public static AtLeastGate Constant(bool isDown) => new(isDown ? 0 : 1);

    /// <summary>The gate of a block that is up while some of its members are.</summary>
    public static AtLeastGate Needing(int needed, int members) => new(members - needed + 1);

    /// <summary>How many members must be up.</summary>
    public int Needed(int members) => members - Threshold + 1;

    public override bool IsDown(int inputsDown) => inputsDown >= Threshold;

    public override string Caption(int inputs)
    {
        if (Threshold <= 0)
            return "TRUE";
        if (Threshold > inputs)
            return "FALSE";
        if (Threshold == 1)
            return "OR";
        return Threshold == inputs ? "AND" : $"{Threshold} OF {inputs}";
    }

    public override int Encode(Logic formula, int[] inputs) => formula.AtLeast(Threshold, inputs);
}
