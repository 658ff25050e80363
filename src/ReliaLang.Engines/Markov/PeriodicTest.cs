using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>The periodically tested component of the Open-PSA format. At the very date of a test, it is as just before it.</summary>
/// <param name="Repair">Infinite for a repair that takes no time.</param>
internal sealed record PeriodicTest(
    double Rate,
    double Every,
    double First,
    double Repair,
    double RateInTest,
    double Damage,
    double Duration,
    bool IsAvailableInTest,
    double Coverage,
    double BadRestart
)
{
    private const int Working = 0,
        Failed = 1,
        InRepair = 2,
        InTest = 3,
        FailedInTest = 4,
        States = 5;

    public double Unavailability(double time)
    {
        if ((time - First) / Every > Limits.MaintenanceDates)
            throw Schedule.TooManyDates();
        var advance = Rates();
        double[] state = advance([1, 0, 0, 0, 0], Math.Min(time, First));
        for (
            int round = 0;
            First + round * Every is var start && start < time && !Precise.Coincide(start, time);
            round++
        )
        {
            (state[InTest], state[FailedInTest]) = (
                (1 - Damage) * state[Working],
                Damage * state[Working] + state[Failed]
            );
            state[Working] = state[Failed] = 0;
            state = advance(state, Math.Min(Duration, time - start));
            if (time - start <= Duration || Precise.Coincide(start + Duration, time))
                break;

            double found = Coverage * state[FailedInTest],
                restarted = double.IsPositiveInfinity(Repair) ? found : 0;
            state =
            [
                state[Working] + state[InTest] + (1 - BadRestart) * restarted,
                state[Failed] + (1 - Coverage) * state[FailedInTest] + BadRestart * restarted,
                state[InRepair] + found - restarted,
                0,
                0,
            ];
            state = advance(state, Math.Min(Every, time - start) - Duration);
        }
        return Math.Min(
            1,
            state[Failed] + state[InRepair] + state[FailedInTest] + (IsAvailableInTest ? 0 : state[InTest])
        );
    }

    private Func<double[], double, double[]> Rates()
    {
        double repair = double.IsPositiveInfinity(Repair) ? 0 : Repair;
        (int From, int To, double Rate)[] moves =
        [
            (Working, Failed, Rate),
            (InRepair, Working, repair * (1 - BadRestart)),
            (InRepair, Failed, repair * BadRestart),
            (InTest, FailedInTest, RateInTest),
        ];
        var rates = new SparseMatrixBuilder();
        for (int state = 0; state < States; state++)
        {
            foreach (var move in moves.Where(move => move.From == state && move.Rate > 0))
                rates.Add(move.To, move.Rate);
            rates.EndRow();
        }
        if (rates.Count == 0)
            return (state, _) => state;
        return new MatrixPowers(new Uniformizer(rates.Build())).Propagate;
    }
}
