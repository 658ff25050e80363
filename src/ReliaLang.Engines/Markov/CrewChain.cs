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

    private const int LowBits = 3;
    private const int Block = 1 << LowBits;
    private const int BlocksInPiece = 1 << 13;

    private readonly double[] failure;
    private readonly double[] repair;
    private readonly int crews;

    /// <summary>For each number of crews left for the last three items, the rate at which they leave a state.</summary>
    private readonly double[][] lowExit = new double[LowBits + 1][];

    /// <summary>Likewise, the rates at which they enter each state, by the bit that changes.</summary>
    private readonly double[][] lowInflow = new double[LowBits + 1][];

    /// <param name="failure">By bit, as is <paramref name="repair"/>.</param>
    public CrewChain(double[] failure, double[] repair, int crews)
        : base(1 << failure.Length, RateMargin * FastestExit(failure, repair, crews))
    {
        this.failure = failure;
        this.repair = repair;
        this.crews = crews;
        for (int free = 0; free <= LowBits; free++)
        {
            lowExit[free] = new double[Block];
            lowInflow[free] = new double[Block * LowBits];
            for (int state = 0; state < Block; state++)
            {
                for (int bit = 0; bit < LowBits; bit++)
                {
                    lowExit[free][state] += RateOf(state, bit, free);
                    lowInflow[free][LowBits * state + bit] = RateOf(state ^ (1 << bit), bit, free);
                }
            }
        }
    }

    public override double StepCost => 4.0 * Size;

    private int Blocks => Size / Block;

    /// <summary>The rate at which a state changes one bit.</summary>
    public double RateOf(int state, int bit) => RateOf(state, bit, crews);

    public override void Step(double[] from, double[] to)
    {
        int pieces = Math.Max(1, Blocks / BlocksInPiece);
        Cores.Each(pieces, () => piece => StepPiece(piece, from, to));
    }

    public double[] SteadyState()
    {
        var vector = new double[Size];
        vector[0] = 1;
        return GaussSeidel.Settle(vector, StepCost, isFirst => Sweep(vector, isFirst));
    }

    private void StepPiece(int piece, double[] from, double[] to)
    {
        Span<double> inflow = stackalloc double[Block];
        double step = 1 / Rate;
        int end = Math.Min(Blocks, (piece + 1) * BlocksInPiece);
        for (int high = piece * BlocksInPiece; high < end; high++)
        {
            var (exit, free) = Gather(from, high, inflow);
            ReadOnlySpan<double> own = from.AsSpan(high * Block, Block);
            ReadOnlySpan<double> exits = lowExit[free];
            ReadOnlySpan<double> rates = lowInflow[free];
            for (int low = 0; low < Block; low++)
            {
                double staying = own[low] * (1 - (exit + exits[low]) * step);
                double arriving = (inflow[low] + Within(own, rates, low)) * step;
                to[high * Block + low] = staying + arriving;
            }
        }
    }

    private void Sweep(double[] vector, bool isFirst)
    {
        Span<double> inflow = stackalloc double[Block];
        for (int high = 0; high < Blocks; high++)
        {
            var (exit, free) = Gather(vector, high, inflow);
            Span<double> own = vector.AsSpan(high * Block, Block);
            ReadOnlySpan<double> exits = lowExit[free];
            ReadOnlySpan<double> rates = lowInflow[free];
            // At first nothing flows into the state that holds all the probability, so it is left as it is.
            int firstLow = isFirst && high == 0 ? 1 : 0;
            for (int low = firstLow; low < Block; low++)
                own[low] = (inflow[low] + Within(own, rates, low)) * (1 / (exit + exits[low]));
        }
    }

    private double RateOf(int state, int bit, int free)
    {
        bool isUp = (state >> bit & 1) == 0;
        if (isUp)
            return failure[bit];
        int servedBefore = BitOperations.PopCount((uint)state >> (bit + 1));
        return servedBefore < free ? repair[bit] : 0;
    }

    private static double FastestExit(double[] failure, double[] repair, int crews)
    {
        var gainsWhenDown = repair.Zip(failure, (back, away) => Math.Max(0, back - away));
        return failure.Sum() + gainsWhenDown.OrderDescending().Take(crews).Sum();
    }

    /// <summary>The flow into a state from the others of its block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Within(ReadOnlySpan<double> own, ReadOnlySpan<double> rates, int low) =>
        own[low ^ 4] * rates[LowBits * low + 2]
        + own[low ^ 2] * rates[LowBits * low + 1]
        + own[low ^ 1] * rates[LowBits * low];

    /// <summary>Adds up the flows into a block from other blocks.</summary>
    /// <returns>The rate at which it is left for them, and the crews that its own items have.</returns>
    private (double Exit, int Free) Gather(double[] vector, int high, Span<double> inflow)
    {
        var states01 = Vector128<double>.Zero;
        var states23 = Vector128<double>.Zero;
        var states45 = Vector128<double>.Zero;
        var states67 = Vector128<double>.Zero;
        ref double first = ref MemoryMarshal.GetArrayDataReference(vector);
        double exit = 0;
        int free = crews;
        for (int bit = failure.Length - 1; bit >= LowBits; bit--)
        {
            double rateIn;
            bool isDown = (high >> (bit - LowBits) & 1) != 0;
            if (isDown)
            {
                rateIn = failure[bit];
                if (free > 0)
                {
                    exit += repair[bit];
                    free--;
                }
            }
            else
            {
                exit += failure[bit];
                if (free == 0)
                    continue;
                rateIn = repair[bit];
            }
            var factor = Vector128.Create(rateIn);
            var neighbour = (nuint)((high * Block) ^ (1 << bit));
            states01 += factor * Vector128.LoadUnsafe(ref first, neighbour);
            states23 += factor * Vector128.LoadUnsafe(ref first, neighbour + 2);
            states45 += factor * Vector128.LoadUnsafe(ref first, neighbour + 4);
            states67 += factor * Vector128.LoadUnsafe(ref first, neighbour + 6);
        }
        states01.CopyTo(inflow);
        states23.CopyTo(inflow[2..]);
        states45.CopyTo(inflow[4..]);
        states67.CopyTo(inflow[6..]);
        return (exit, Math.Min(free, LowBits));
    }
}
