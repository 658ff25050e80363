using ReliaLang.Engines.Diagrams;

namespace ReliaLang.Engines.Gates;

/// <summary>Down while an odd number of its inputs are.</summary>
internal sealed record XorGate : GateLogic
{
    public override bool IsDown(int inputsDown) => int.IsOddInteger(inputsDown);

    public override string Caption(int inputs) => "XOR";

    public override int Encode(Logic formula, int[] inputs) => formula.Xor(inputs);
}
