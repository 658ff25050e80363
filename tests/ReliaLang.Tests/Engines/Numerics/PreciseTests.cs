using ReliaLang.Engines.Numerics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Numerics;

public class PreciseTests
{
    [Fact]
    public void The_exponential_and_the_logarithm_keep_every_digit_at_every_size()
    {
        for (double x = 1e-300; x < 0.99; x *= 1.1)
        {
            Near.Equal(Formulas.Failed(x), Precise.OneMinusExp(x), 1e-14);
            Near.Equal(2 * Math.Atanh(x / (2 - x)), Precise.MinusLogComplement(x), 1e-14);
        }
    }

    /// <summary>An error in one item's probability is multiplied by the number of items.</summary>
    [Fact]
    public void Many_items_in_parallel_keep_the_promised_accuracy() =>
        Near.Equal(
            Math.Pow(1 - Math.Exp(-0.0645), 200),
            Rel.Number(
                "unreliability(parallel(c), at: 1 h)",
                "component c[i in 1..200] { failure: exponential(rate: 0.0645 * (1 + i * 1e-14) / 1 h) }"
            )
        );
}
