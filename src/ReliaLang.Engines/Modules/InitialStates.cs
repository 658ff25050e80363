using MathNet.Numerics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Modules;

/// <summary>The states that a module can start in, when items may be failed from the start.</summary>
internal static class InitialStates
{
    /// <summary>Reports the probability of each, while the cursor stands on it.</summary>
    public static void List(Module module, Cursor cursor, Action<double> outcome)
    {
        foreach (var slot in module.Slots)
            cursor.Set(slot.Revealed, slot.Chain?.Start ?? 0);
        var draws = module
            .Slots.Where(slot => slot.Behaviour.Probability > 0)
            .GroupBy(slot => slot.Group < 0 ? ~slot.Revealed : slot.Group)
            .Select(members =>
                (
                    Slots: members.ToArray(),
                    Counts: FailedCounts(module, members.First(), members.Sum(slot => slot.Count))
                )
            )
            .ToArray();

        // Within one draw, all sets of one size are equally likely.
        void Choose(int draw, int member, int failed, double logWays, double probability)
        {
            if (draw == draws.Length)
            {
                outcome(probability);
                return;
            }
            var (slots, counts) = draws[draw];
            if (member == slots.Length)
            {
                probability *=
                    counts[failed] * Math.Exp(logWays - SpecialFunctions.BinomialLn(counts.Length - 1, failed));
                if (probability > 0)
                    Choose(draw + 1, 0, 0, 0, probability);
                return;
            }
            for (int taken = 0; taken <= slots[member].Count; taken++)
            {
                Work.Check();
                cursor.Set(slots[member].Dead, taken);
                Choose(
                    draw,
                    member + 1,
                    failed + taken,
                    logWays + SpecialFunctions.BinomialLn(slots[member].Count, taken),
                    probability
                );
            }
        }

        Choose(0, 0, 0, 0, 1);
    }

    private static double[] FailedCounts(Module module, Slot first, int items)
    {
        double p = first.Behaviour.Probability;
        if (first.Group < 0)
            return
            [
                .. Enumerable
                    .Range(0, items + 1)
                    .Select(count => MathNet.Numerics.Distributions.Binomial.PMF(p, items, count)),
            ];

        // An event of probability q is a Poisson process of rate −ln(1 − q) that runs for one unit of time.
        // The number of members hit is then a small Markov chain, and no sum has to alternate.
        double[] eventRates =
        [
            .. module.Groups[first.Group].Select(share => Math.Min(800, Precise.MinusLogComplement(share * p))),
        ];
        var growth = new SparseMatrixBuilder();
        for (int failed = 0; failed <= items; failed++)
        {
            for (int sound = items - failed, hit = 1; hit <= sound; hit++)
            {
                double rate = Moves.HitRate(eventRates, hit, eventRates.Length - sound, 1);
                if (rate > 0)
                    growth.Add(failed + hit, rate * Precise.Binomial(sound, hit));
            }
            growth.EndRow();
        }
        var start = new double[items + 1];
        start[0] = 1;
        return new Uniformizer(growth.Build()).Propagate(start, 1);
    }
}
