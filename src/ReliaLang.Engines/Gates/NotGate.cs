using ReliaLang.Engines.Diagrams;

namespace ReliaLang.Engines.Gates;

/// <summary>Down while its one input is up.</summary>
internal sealed record NotGate : GateLogic
{
    public override bool IsDown(int inputsDown) => inputsDown == 0;

    public override string Caption(int inputs) => "NOT";

    public override int Encode(Logic formula, int[] inputs) => inputs[0] ^ 1;
}
