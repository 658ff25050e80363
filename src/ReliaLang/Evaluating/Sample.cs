using System.Numerics;

namespace ReliaLang.Evaluating;

/// <summary>One sample of an 'uncertainty'.</summary>
/// <param name="drawn">The params that have drawn values in it.</param>
internal sealed class Sample(BigInteger drawn)
{
    public BigInteger Drawn { get; } = drawn;

    public bool HasCapped { get; private set; }

    public double Cap(double probability)
    {
        HasCapped |= probability is < 0 or > 1;
        return Math.Clamp(probability, 0, 1);
    }
}
