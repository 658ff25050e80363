namespace ReliaLang.Engines.Diagrams;

/// <summary>A literal is twice a node's index, plus 1 if it is negated.</summary>
internal static class Literals
{
    public static bool IsNegated(int literal) => (literal & 1) == 1;

    /// <summary>What a literal becomes, given the literal that each node has become.</summary>
    public static int Translate(int literal, int[] ofNodes) => ofNodes[literal >> 1] ^ (literal & 1);

    public static int[] Translate(int[] literals, int[] ofNodes) =>
        Array.ConvertAll(literals, literal => Translate(literal, ofNodes));
}
