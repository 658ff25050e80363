using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// Unlike items that share crews, with no matrix: a state is a set of bits, and its neighbours differ in one.
/// The items that are served first have the highest bits. Eight states that differ only in the last three items
/// then get the same flows from all the others, which vector instructions add up at once.
/// </summary>
internal sealed class CrewChain : Uniformizer
{
    public const int FewestItems = 12;

    private const int LowBits = 3,
        Block = 1 << LowBits,
        BlocksInPiece = 1 << 13;

    private readonly double[] failure,
        repair;
    private readonly int crews;

    /// <summary>For each number of crews that are left for the last three items: each state's rate out of it, and the rates into it, by bit.</summary>
    private readonly double[][] lowExit,
        lowInflow;

    /// <param name="failure">By bit, as is <paramref name="repair"/>.</param>
    public CrewChain(double[] failure, double[] repair, int crews)
        : base(1 << failure.Length, 1.02 * FastestExit(failure, repair, crews))
    {
        (this.failure, this.repair, this.crews) = (failure, repair, crews);
        lowExit =
        [
            .. Enumerable
                .Range(0, LowBits + 1)
                .Select(free =>
                    Enumerable
                        .Range(0, Block)
                        .Select(state => Enumerable.Range(0, LowBits).Sum(bit => RateOf(state, bit, free)))
                        .ToArray()
                ),
        ];
        lowInflow =
        [
            .. Enumerable
                .Range(0, LowBits + 1)
                .Select(free =>
                    Enumerable
                        .Range(0, Block)
                        .SelectMany(state =>
                            Enumerable.Range(0, LowBits).Select(bit => RateOf(state ^ (1 << bit), bit, free))
                        )
                        .ToArray()
                ),
        ];
    }

    public override double StepCost => 4.0 * Size;

    /// <summary>The rate at which a state changes one bit.</summary>
    public double RateOf(int state, int bit) => RateOf(state, bit, crews);

    public override void Step(double[] from, double[] to) =>
        Cores.Each(Math.Max(1, Size / Block / BlocksInPiece), () => piece =>
            {
                Span<double> inflow = stackalloc double[Block];
                double step = 1 / Rate;
                for (
                    int high = piece * BlocksInPiece;
                    high < Math.Min(Size / Block, (piece + 1) * BlocksInPiece);
                    high++
                )
                {
                    var (exit, free) = Gather(from, high, inflow);
                    ReadOnlySpan<double> own = from.AsSpan(high * Block, Block),
                        exits = lowExit[free],
                        rates = lowInflow[free];
                    for (int low = 0; low < Block; low++)
                        to[high * Block + low] =
                            own[low] * (1 - (exit + exits[low]) * step)
                            + (inflow[low] + Within(own, rates, low)) * step;
                }
            });

    public double[] SteadyState()
    {
        var vector = new double[Size];
        vector[0] = 1;
        return GaussSeidel.Settle(vector, StepCost, isFirst =>
        {
            Span<double> inflow = stackalloc double[Block];
            for (int high = 0; high < Size / Block; high++)
            {
                var (exit, free) = Gather(vector, high, inflow);
                Span<double> own = vector.AsSpan(high * Block, Block),
                    exits = lowExit[free],
                    rates = lowInflow[free];
                for (int low = isFirst && high == 0 ? 1 : 0; low < Block; low++)
                    own[low] = (inflow[low] + Within(own, rates, low)) * (1 / (exit + exits[low]));
            }
        });
    }

    private double RateOf(int state, int bit, int free) =>
        (state >> bit & 1) == 0 ? failure[bit]
        : BitOperations.PopCount((uint)state >> (bit + 1)) < free ? repair[bit]
        : 0;

    private static double FastestExit(double[] failure, double[] repair, int crews) =>
        failure.Sum()
        + repair.Zip(failure, (back, away) => Math.Max(0, back - away)).OrderDescending().Take(crews).Sum();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Within(ReadOnlySpan<double> own, ReadOnlySpan<double> rates, int low) =>
        own[low ^ 4] * rates[LowBits * low + 2]
        + own[low ^ 2] * rates[LowBits * low + 1]
        + own[low ^ 1] * rates[LowBits * low];

    /// <summary>The flows into a block from other blocks, the rate at which it is left for them, and the crews that its own items have.</summary>
    private (double Exit, int Free) Gather(double[] vector, int high, Span<double> inflow)
    {
        Vector128<double> a = default,
            b = default,
            c = default,
            d = default;
        ref double first = ref MemoryMarshal.GetArrayDataReference(vector);
        var (exit, free) = (0.0, crews);
        for (int bit = failure.Length - 1; bit >= LowBits; bit--)
        {
            double rate;
            if ((high >> (bit - LowBits) & 1) != 0)
            {
                rate = failure[bit];
                if (free > 0)
                    (exit, free) = (exit + repair[bit], free - 1);
            }
            else
            {
                exit += failure[bit];
                if (free == 0)
                    continue;
                rate = repair[bit];
            }
            var (factor, at) = (Vector128.Create(rate), (nuint)((high * Block) ^ (1 << bit)));
            a += factor * Vector128.LoadUnsafe(ref first, at);
            b += factor * Vector128.LoadUnsafe(ref first, at + 2);
            c += factor * Vector128.LoadUnsafe(ref first, at + 4);
            d += factor * Vector128.LoadUnsafe(ref first, at + 6);
        }
        a.CopyTo(inflow);
        b.CopyTo(inflow[2..]);
        c.CopyTo(inflow[4..]);
        d.CopyTo(inflow[6..]);
        return (exit, Math.Min(free, LowBits));
    }
}
