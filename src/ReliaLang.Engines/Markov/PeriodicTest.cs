using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// The periodically tested component of the Open-PSA format. At the very date of a test, it is as just before it.
/// </summary>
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
    private const int Working = 0;
    private const int Failed = 1;
    private const int InRepair = 2;
    private const int InTest = 3;
    private const int FailedInTest = 4;
    private const int States = 5;

    public double Unavailability(double time)
    {
        if ((time - First) / Every > Limits.MaintenanceDates)
            throw Schedule.TooManyDates();
        var advance = Propagator();
        var state = new double[States];
        state[Working] = 1;
        state = advance(state, Math.Min(time, First));
        for (int round = 0; ; round++)
        {
            double start = First + round * Every;
            if (!(start < time) || Precise.Coincide(start, time))
                break;
            state = advance(AtStartOfTest(state), Math.Min(Duration, time - start));
            if (time - start <= Duration || Precise.Coincide(start + Duration, time))
                break;
            state = advance(AtEndOfTest(state), Math.Min(Every, time - start) - Duration);
        }
        double outForTest = IsAvailableInTest ? 0 : state[InTest];
        return Math.Min(1, state[Failed] + state[InRepair] + state[FailedInTest] + outForTest);
    }

    private double[] AtStartOfTest(double[] before)
    {
        var after = new double[States];
        after[InRepair] = before[InRepair];
        after[InTest] = (1 - Damage) * before[Working];
        after[FailedInTest] = Damage * before[Working] + before[Failed];
        return after;
    }

    private double[] AtEndOfTest(double[] before)
    {
        double found = Coverage * before[FailedInTest];
        double restarted = double.IsPositiveInfinity(Repair) ? found : 0;
        var after = new double[States];
        after[Working] = before[Working] + before[InTest] + (1 - BadRestart) * restarted;
        after[Failed] = before[Failed] + (1 - Coverage) * before[FailedInTest] + BadRestart * restarted;
        after[InRepair] = before[InRepair] + found - restarted;
        return after;
    }

    /// <summary>Carries a distribution over the states across a time in which no test starts or ends.</summary>
    private Func<double[], double, double[]> Propagator()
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
